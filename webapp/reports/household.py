"""What the household is shown of its own house: on its page, and on the first page of the report."""

from __future__ import annotations

from functools import cached_property

from markupsafe import Markup

from rules.engine import Member, Text
from rules.engine.risk import COLLAPSES
from rules.facts import places, plan
from rules.geometry import MAIN, Wall
from rules.liaoning_2021.outbuildings import IN_DANGER
from rules.problems import problems, wall_names
from webapp.records.model import Photo, Survey
from webapp.reports.drawing.plan import PlanDrawing
from webapp.reports.drawing.shapes import numbered
from webapp.reports.drawing.sketch import Sketch

MOST_PLANS, MOST_WARNINGS = 2, 3
ALL_ROUND = (
    "no_ring",
    "no_middle_ring",
    "loose_planks",
    "not_bonded",
    "untied_corners",
    "untied_to_posts",
    "mud_mortar",
)
BY_WALLS = Text("床和炕上的铺位，不要紧靠{walls}。", "Do not sleep right beside these: {walls}.")
NOWHERE = Text(
    "加固之前，屋里没有哪个位置算得上安全。有别的住处，就先到别处住。",
    "Until it is strengthened, no place in the house is safe. Sleep elsewhere if you can.",
)


class _Plain(PlanDrawing):
    """With no key and no names for a wing's walls, which leaves more room for the house."""

    def _legend(self) -> list[Text]:
        return []

    def _has_room_for_tag(self, each: Wall) -> bool:
        return False


class Household:
    """`most` is how many problems there is room for."""

    def __init__(self, survey: Survey, language: str, most: int = 4) -> None:
        self._survey, self._language = survey, language
        self.problems = problems(survey.assessment)
        self.told, self.untold = self.problems[:most], len(self.problems[most:])

    @property
    def photo(self) -> Photo | None:
        """The first of the house as a whole, which is its front."""
        return next((each for each in self._survey.photos if not each.about), None)

    @cached_property
    def weak_walls(self) -> dict[Member, list[int]]:
        """Each wall that has a problem, with the numbers of those that are told.

        Where none has one of its own, but nothing holds the walls together, it is the outer ones that fall.
        """
        walls = plan.every_wall(self._survey.assessment.context)
        outer = [] if any(each.walls for each in self.problems) else [w for w in walls.values() if "outer" in w.tags]
        marks: dict[Member, list[int]] = {}
        for number, each in enumerate(self.problems, 1):
            for wall in outer if each.id in ALL_ROUND else each.walls:
                marks.setdefault(walls.get(wall.id, wall), []).extend([number] * (each in self.told))
        return marks

    @cached_property
    def plans(self) -> list[tuple[Member, Markup]]:
        """The storeys that have a weak wall, or else the ground storey."""
        weak = sorted({places.level_of(wall) for wall in self.weak_walls} or {1})
        shown = numbered({wall.id: numbers for wall, numbers in self.weak_walls.items()}, "over")
        levels = [each for each in weak if each <= self.storeys][:MOST_PLANS]
        return [(places.storey(MAIN, n), _Plain(self._survey, n, self._language, shown).svg()) for n in levels]

    @property
    def storeys(self) -> int:
        return Sketch.of(self._survey.assessment.context).storeys

    @property
    def dangerous_outbuilding(self) -> Text | None:
        return next((each.says for each in self._survey.assessment.notes if each is IN_DANGER), None)

    @property
    def keep_away(self) -> list[Text]:
        """Where not to sleep, worst first."""
        assessment = self._survey.assessment
        falling = {wall.id: wall for each in self.problems for wall in each.walls}
        said = [NOWHERE] if assessment.risk.level >= COLLAPSES else []
        said += [BY_WALLS.format(walls=wall_names(list(falling.values())))] if falling else []
        said += [each.keep_away for each in self.problems if each.keep_away]
        return list(dict.fromkeys(said))[:MOST_WARNINGS]
