"""The paper form: every question that the rules can put to one kind of house on site, in the screens' order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from rules.catalogue import STANDARDS
from rules.engine import Cases, Choice, Const, Expr, Fact, Named, Once, Standard, Text, YesNo
from rules.engine.expr import IsOneOf, Junction, Not
from rules.facts import basis, blocks, layers, openings, plan, roof, site, wall, wording
from webapp.records.offers import APPRAISAL
from webapp.reports.document import printout
from webapp.survey.questionnaire import SECTIONS

KINDS = {code: name for code, name in site.system.options.items() if code != "other"}
_AT_THE_DESK = (basis.METHOD, basis.LOADS, basis.ENGINEER)
# The sheet for wings and lean-tos, which has a column for each.
OF_A_BLOCK = (
    *(blocks.kind, blocks.side, blocks.corner, blocks.offset, blocks.faces, blocks.joint),
    *(plan.storeys, plan.bay_width, plan.depth, plan.storey_height, plan.eaves_height, roof.rise),
    *(blocks.same_walls, blocks.same_roof, blocks.same_state, blocks.endangers),
)
OF_ITS_WALLS = (wall.bearing, openings.openings, wall.crack, wall.leaning, wall.hollow, wall.decay)


class Run(NamedTuple):
    """Questions that follow one another, and are all put either wall by wall or once."""

    by_wall: bool
    facts: list[Fact]


def form(standard: Standard, kind: str) -> list[tuple[Text, list[Run]]]:
    """Each section's name and questions."""
    wanted = {*plan.PLAN.facts, *layers.LAYERS.facts, *_Reach(kind).of(standard)}
    wanted -= {site.system, *blocks.PLACING.facts, *blocks.STATE.facts}
    topics = {topic.id: topic for topic in standard.topics if topic not in _AT_THE_DESK}
    placed = {each.name: [topics.pop(id) for id in each.topics if id in topics] for each in SECTIONS.values()}
    placed[list(placed)[-1]] += topics.values()
    found = []
    for name, listed in placed.items():
        facts = (fact for topic in listed for fact in topic.facts if fact in wanted)
        runs = groupby(facts, lambda fact: fact.owner is plan.WALLS and fact is not plan.wall_present)
        found.append((name, [Run(by_wall, list(run)) for by_wall, run in runs]))
    return [(name, runs) for name, runs in found if runs]


def _labels(fact: Choice | YesNo) -> list[Text]:
    return list((wording.answers(fact) if isinstance(fact, YesNo) else fact.options).values())


# What the form's template needs besides its sections. It words each question as the screens do.
PARTS = {"asks": wording.asks, "labels": _labels, "of_a_block": OF_A_BLOCK, "of_its_walls": OF_ITS_WALLS}


class _Reach:
    """Follows the rules as an assessment does, knowing only the kind of house. What that rules out is not entered."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._seen: set[Expr] = set()
        self._truths: dict[Expr, bool | None] = {}

    def of(self, standard: Standard) -> list[Fact]:
        self._enter(note.when for note in standard.urgent)
        for chapter in standard.chapters:
            self._enter([chapter.applies])
            if self._truth(chapter.applies) is not False:
                self._enter([*(step.when for step in chapter.steps), *(note.when for note in chapter.notes)])
                for check in chapter.checks:
                    when = check.requirement.when
                    self._enter([when] if when is not None and self._truth(when) is False else check.expressions)
        return [each for each in self._seen if isinstance(each, Fact)]

    def _enter(self, expressions: Iterable[Expr]) -> None:
        for each in expressions:
            if each not in self._seen:
                self._seen.add(each)
                self._enter(self._live(each))

    def _live(self, expression: Expr) -> Iterator[Expr]:
        if isinstance(expression, Cases):
            yield from (when for when, _ in self._cases(expression))
            yield from self._outcomes(expression)
            return
        for part in expression.parts:
            yield part
            if isinstance(expression, Junction) and self._truth(part) is expression.decisive:
                return

    def _cases(self, expression: Cases) -> Iterator[tuple[Expr, Expr]]:
        for when, then in expression.cases:
            yield when, then
            if self._truth(when) is True:
                return

    def _outcomes(self, expression: Cases) -> list[Expr]:
        return [then for when, then in self._cases(expression) if self._truth(when) is not False]

    def _truth(self, expression: Expr) -> bool | None:
        """None unless it is the same for every house of this kind."""
        if expression not in self._truths:
            self._truths[expression] = self._work_out(expression)
        return self._truths[expression]

    def _work_out(self, expression: Expr) -> bool | None:
        parts = expression.parts
        match expression:
            case Const(value=bool(value)):
                return value
            case IsOneOf() if parts[0] is site.system:
                return self._kind in expression.codes
            case Not():
                return None if (truth := self._truth(parts[0])) is None else not truth
            case Junction(decisive=decisive):
                truths = set(map(self._truth, parts))
                return decisive if decisive in truths else None if None in truths else not decisive
            case Cases():
                truths = set(map(self._truth, self._outcomes(expression)))
                return truths.pop() if len(truths) == 1 else None
            case Named() | Once():
                return self._truth(parts[0])
        return None


def page(kind: str, language: str) -> str:
    standard = STANDARDS[APPRAISAL.standard]
    content = {"standard": standard, "kind": KINDS[kind], "sections": form(standard, kind)}
    return printout("print/form.html", language, **content, **PARTS)
