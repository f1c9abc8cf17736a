"""The drawings of a result: each wall's demand over capacity, its defects and its photos, with their key."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import ceil, floor
from string import ascii_lowercase
from typing import NamedTuple

from markupsafe import Markup

from rules.capacity.calculation import Sheet, WallResult
from rules.engine import Member, Outcome, Text, Unknown
from rules.engine.values import bounds, is_bounded
from rules.facts import plan, wording
from webapp.records.model import Survey
from webapp.reports.drawing.elevation import elevations
from webapp.reports.drawing.plan import plans
from webapp.reports.drawing.shapes import LOOKS, Badge, Shown

MOST_ON_A_BADGE = 3
SHEAR_CLAUSE = "A.2.1"  # the wall's own figure says this already
NOT_MET = Text("不符合：{requirement}", "Not met: {requirement}")
MEANINGS = {
    Badge("within", "≤ 1"): Text(
        "抗剪承载力够（不表示这道墙没有别的问题）", "Strong enough in shear; it may have other faults"
    ),
    Badge("over", "×"): Text("抗剪承载力不够，或已不能受力", "Too weak in shear, or unfit to take any"),
    Badge("doubt", "?"): Text("还不能确定够不够", "Not known whether it is strong enough"),
    Badge("idle", "–"): Text("不参与抗剪", "Takes no shear"),
}


class Pin(NamedTuple):
    kind: str  # "defect" or "photo"
    name: str
    says: Text
    clause: str
    walls: list[Member]

    @property
    def badge(self) -> Badge:
        return Badge(self.kind, self.name)


def usage(result: WallResult) -> Badge:
    """Demand over capacity. It is rounded outwards, so a wall that is just too weak never reads 1.00."""
    kind = "within" if result.holds is True else "over" if result.holds is False else "doubt"
    sign = {"within": "", "over": "×", "doubt": "?"}[kind]
    if result.holds is None:
        return Badge("idle", "–")
    if result.strongest is None or not is_bounded(result.wall.shear):
        return Badge(kind, sign)
    (least, most), (weak, strong) = bounds(result.wall.shear), bounds(result.between("capacity_kn"))
    if not strong:
        return Badge(kind, sign)
    low = f"{floor(100 * least / strong) / 100:.2f}"
    if not weak:
        return Badge(kind, f"{sign} ≥{low}")
    high = f"{ceil(100 * most / weak) / 100:.2f}"
    said = high if (least, weak) == (most, strong) else f"≤{high}" if kind == "within" else f"{low}–{high}"
    return Badge(kind, f"{sign} {said}".strip())


class Pictures:
    def __init__(self, survey: Survey, language: str) -> None:
        self._survey, self._language, self._assessment = survey, language, survey.assessment
        self._walls = plan.every_wall(self._assessment.context)
        sheets = self._assessment.sheets("appendix_a")
        self.calculation_waits = any(isinstance(each, Unknown) for each in sheets)
        self.usage = {
            id: usage(wall) for each in sheets if isinstance(each, Sheet) for id, wall in each.every_wall.items()
        }

    @cached_property
    def plans(self) -> list[tuple[Member, Markup]]:
        return plans(self._survey, self._language, self._shown)

    @cached_property
    def elevations(self) -> list[Markup]:
        """The front, the back, and the two ends."""
        return elevations(self._survey, self._language, self._shown)

    @property
    def meanings(self) -> list[tuple[Badge, Text]]:
        used = {each.kind for each in self.usage.values()}
        return [(badge, says) for badge, says in MEANINGS.items() if badge.kind in used]

    @cached_property
    def pins(self) -> list[Pin]:
        return [*self._defects(), *self._photos()]

    def names(self, walls: Sequence[Member]) -> Text:
        if len(walls) == len(self._walls):
            return Text("各墙", "All walls")
        return Text("、", "; ").join(each.name for each in walls)

    def _defects(self) -> Iterator[Pin]:
        """A keep-out warning comes first, and is pinned even where the standard does not cover the house."""
        found = [(each.note.says, each.note.clause, each.member) for each in self._assessment.alarms]
        found += [
            (NOT_MET.format(requirement=each.check.requirement.says), each.clause, each.member)
            for each in self._assessment.findings
            if each.outcome is Outcome.NOT_MET and not (self.usage and each.clause == SHEAR_CLAUSE)
        ]
        places: dict[tuple[Text, str], list[Member]] = {}
        for says, clause, member in found:
            if member and member.id in self._walls:
                places.setdefault((says, clause), []).append(self._walls[member.id])
        for n, ((says, clause), walls) in enumerate(places.items()):
            yield Pin("defect", ascii_lowercase[n % 26] * (n // 26 + 1), says, clause, walls)

    def _photos(self) -> Iterator[Pin]:
        """Numbered as in the report, which counts the photos of other things too."""
        for n, photo in enumerate(self._survey.photos, 1):
            fact_id, _, member_id = photo.about.partition("@")
            fact = self._survey.standard.facts.get(fact_id)
            if fact is not None and member_id in self._walls:
                says = Text.same(photo.caption) if photo.caption else wording.asks(fact)
                yield Pin("photo", str(n), says, "", [self._walls[member_id]])

    @cached_property
    def _shown(self) -> dict[str, Shown]:
        shown = {}
        for id, member in self._walls.items():
            used = self.usage.get(id)
            badges = [used] if used else []
            for kind in ("defect", "photo"):
                if names := [pin.name for pin in self.pins if pin.kind == kind and member in pin.walls]:
                    kept = names if len(names) <= MOST_ON_A_BADGE else [*names[: MOST_ON_A_BADGE - 1], "…"]
                    badges.append(Badge(kind, " ".join(kept)))
            shown[id] = Shown(LOOKS[used.kind] if used else None, badges)
        return shown
