"""A plan's work as it is shown: numbered by measure, with a drawing of each and its place on the house."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup

from rules.engine import Member
from rules.facts import plan
from rules.planning import Measure, Work
from webapp.paths import STATIC
from webapp.records.model import Survey
from webapp.reports.drawing.plan import plan_svg
from webapp.reports.drawing.shapes import LOOKS, Badge, Shown

# Where the finished work looks like the good half of a self-check drawing, that one serves.
_SHARED = {
    "replace_timber": "rot",
    "tie_to_posts": "wall-ties",
    "gable_anchors": "anchors",
    "ring_beam": "ring",
    "secure_chimney": "chimney",
    "fix_joints": "joints",
    "knee_braces": "braces",
    "cross_bracing": "cross-bracing",
    "eaves_tie": "eaves-tie",
    "post_feet": "post-base",
    "rebond": "toothing",
    "tie_partitions": "partition",
    "pads": "pad",
}


def drawing(measure: Measure) -> str | None:
    """A file of static/."""
    if not measure.builds:
        return None
    name = f"self-check/{_SHARED[measure.id]}.svg" if measure.id in _SHARED else f"planning/{measure.id}.svg"
    return name if (STATIC / name).is_file() else None


class Group(NamedTuple):
    number: int
    measure: Measure
    works: list[Work]

    @property
    def drawing(self) -> str | None:
        return drawing(self.measure)


def groups(works: Iterable[Work]) -> list[Group]:
    by_measure: dict[Measure, list[Work]] = {}
    for work in works:
        by_measure.setdefault(work.measure, []).append(work)
    return [Group(number, *each) for number, each in enumerate(by_measure.items(), 1)]


def places(after: Survey, listed: Sequence[Group], language: str) -> list[tuple[Member, Markup]]:
    """Each storey that has work on a wall, as it would be built, with the measures' numbers on those walls."""
    numbers: dict[str, dict[str, None]] = {}
    for group in listed:
        for wall in (each for work in group.works for each in work.walls):
            numbers.setdefault(wall, {})[str(group.number)] = None
    listing = after.assessment.context.listing
    shown = {each.id: Shown() for each in listing(plan.WALLS).members}
    shown |= {wall: Shown(LOOKS["within"], [Badge("within", ", ".join(each))]) for wall, each in numbers.items()}
    worked = {wall.partition("-")[0] for wall in numbers}
    storeys = (each for each in listing(plan.STOREYS).members if each.id in worked)
    return [(each, svg) for each in storeys if (svg := plan_svg(after, int(each.id), language, shown))]
