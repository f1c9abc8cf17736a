"""Holding the work to its design. A supervision keeps the design's figures in one answer, `works.design`."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from rules.engine import (
    Answered,
    Answers,
    BadAnswer,
    Calculation,
    Cases,
    Check,
    Context,
    Expr,
    Fact,
    Line,
    Member,
    Members,
    Number,
    Requirement,
    Text,
    Topic,
    Unknown,
    Value,
    all_of,
    given,
    named,
    number,
)
from rules.engine.expr import Compare, Junction
from rules.engine.fact import NONE, Json
from rules.engine.units import M
from rules.engine.values import gaps_of, options, settle
from rules.facts import blocks, laying, openings, plan, roof, site, wall
from rules.facts.blocks import BLOCKS
from rules.wenchuan_2008.works import rulings

CLAUSE = "1.0.5"
HELD: dict[str, Fact] = {}  # the facts that some check compares with the design, by id
_REDO = Text(
    "按设计整改；确需改动的，先修改设计并重新核对。",
    "Build it as designed. If it must differ, change the design and check that again first.",
)
_SAYS = Text("须按设计施工：{what}。", "Build as designed: {what}.")
_IS_DESIGNED = Text("有设计值", "the design gives it")
_NOT_A_DESIGN = Text("这一项由安居从设计里取得，不能手工填写。", "Anju takes this from the design. It cannot be typed.")


class Drawing(Fact):
    """The design's answers by key, as in its survey file. Read as their JSON text."""

    type = "design"

    def read_one(self, given: Json, key: str) -> Value:
        if not isinstance(given, dict) or not all(isinstance(each, (str, int, float, list)) for each in given.values()):
            raise BadAnswer(_NOT_A_DESIGN)
        _figures(text := json.dumps(given, sort_keys=True))
        return text

    def write(self, value: Value) -> Json:
        return json.loads(value)

    def describe(self, value: Value, places: int = 3) -> Text:
        if isinstance(value, str):
            return Text("设计的 {count} 项数据", "{count} figures of the design").format(count=len(_figures(value)))
        return Text("须重新选定", "To be chosen again")


TOPIC = Topic("as_designed", Text("所依据的设计", "The design"))
drawing = TOPIC.add(Drawing("works.design", Text("所依据的设计", "The design that the work is held to")))


@lru_cache(8)
def _figures(text: str) -> Mapping[str, Value]:
    """Figures that only a later version compares are passed over."""
    held = ((key, HELD.get(key.partition("@")[0]), value) for key, value in json.loads(text).items())
    return {key: fact.read(value, key) for key, fact, value in held if fact is not None}


def drawing_of(design: Answers, asked: frozenset[str]) -> dict[str, Json]:
    """The answer `works.design`, from the design's settled answers."""
    values = {key: design.values[key] for key in asked & design.values.keys()}
    values |= _of_further_blocks(Context(design), {key.partition("@")[0] for key in asked})
    held = ((key, HELD.get(key.partition("@")[0]), values[key]) for key in sorted(values))
    return {
        key: fact.write(value)
        for key, fact, value in held
        if fact is not None and not isinstance(value, Unknown) and not _is_absent(fact, value)
    }


def _of_further_blocks(design: Context, asked: set[str]) -> Iterator[tuple[str, Value]]:
    """Each block's figures under its own keys, with those that it takes from the main block."""
    for part in BLOCKS.views(design)[1:]:
        for fact in (HELD[id] for id in asked & HELD.keys()):
            if fact.owner and fact.owner is not BLOCKS:
                yield from ((fact.key(each), fact.evaluate(part, each)) for each in part.listing(fact.owner).members)
            elif fact.again:
                yield fact.key(part.part), fact.evaluate(part, None)


def _is_absent(fact: Fact, value: Value) -> bool:
    """A part that the design lacks has no size to keep to. A roof with no mud layer must stay without one."""
    return isinstance(fact, Number) and value is NONE and fact is not roof.bed


_HAS_DRAWING = Answered(drawing)


class Designed(Expr):
    """What the design gives for a fact, or for a measure of it. `exists` asks nothing where there is no design."""

    def __init__(self, fact: Fact, measure: Expr | None = None) -> None:
        HELD[fact.id] = fact
        self.fact, self.measure = fact, fact if measure is None else measure
        self.unit, self.name = self.measure.unit, Text("设计值", "As designed")
        self.exists = Calculation(
            _IS_DESIGNED,
            self._exists,
            [drawing],
            per=fact.owner,
            working=lambda *_: (),
            reads=_IS_DESIGNED,
        )
        self.exists.guard = _HAS_DRAWING

    def _exists(self, context: Context, member: Member | None) -> Value:
        if drawing.id not in context.values:
            return False
        text = context.answer(drawing.id)
        return (
            Unknown(text.gaps) if isinstance(text, Unknown) else self.fact.key(member or context.part) in _figures(text)
        )

    def evaluate(self, context: Context, member: Member | None) -> Value:
        text = context.answer(drawing.id)
        if isinstance(text, Unknown):
            return Unknown(text.gaps)
        return self.measure.evaluate(Context(Answers(_figures(text))).of(context.part), member)

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        yield Line(self.name, self.measure.describe(self.evaluate(context, member)))

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return self.name


def _check(designed: Designed, holds: Expr, when: Expr | None = None, each: Members | None = None) -> Check:
    says = _SAYS.format(what=designed.measure.name)
    gate = designed.exists if when is None else given(designed.exists, when)
    return Check(CLAUSE, "shall", Requirement(holds, says, _REDO, gate, each), rulings=(rulings.AS_DESIGNED,))


def _within(designed: Designed, sign: str) -> Expr:
    """A length may be 5% out. A strength or a count may not."""
    built, loose = designed.measure, designed.unit.dimension == M.dimension
    least, most = (designed * number(factor) if loose else designed for factor in ("0.95", "1.05"))
    return built >= least if sign in "≥>" else built <= most if sign in "≤<" else (built >= least) & (built <= most)


def _sized(fact: Fact, sign: str, when: Expr | None = None, measure: Expr | None = None) -> Check:
    designed = Designed(fact, measure)
    return _check(designed, _within(designed, sign), when, fact.owner)


def _same(fact: Fact, *better: str) -> Check:
    designed = Designed(fact)

    def alike(context: Context, member: Member | None) -> Value:
        built, drawn = fact.evaluate(context, member), designed.evaluate(context, member)
        if isinstance(drawn, Unknown) or type(built) is Unknown:
            return drawn if isinstance(drawn, Unknown) else built
        fits = {not isinstance(each, Unknown) and (each == drawn or each in better) for each in options(built)}
        return fits.pop() if len(fits) == 1 else Unknown(built.gaps)

    def working(context: Context, member: Member | None) -> Iterator[Line]:
        yield from fact.explain(context, member)
        yield from designed.explain(context, member)

    reads = Text("{0} 与设计相同", "{0} is as designed")
    same = Calculation(fact.name, alike, [fact], per=fact.owner, working=working, reads=reads)
    return _check(designed, same, each=fact.owner)


def _over(check: Check) -> Check:
    """One finding for all the bays or storeys, so that a stage sees only its own storey."""
    what = check.requirement
    assert what.each is not None and what.when is not None
    holds = all_of(what.each, Cases((what.when, what.require), otherwise=True))
    return replace(check, requirement=replace(what, require=holds, when=_ANY, each=None))


def details(checks: list[Check]) -> list[Check]:
    """For each size that these checks hold to a limit, a check that it is no worse than designed."""
    found = []
    for check in (each for each in checks if each.verb != "agree"):
        what = check.requirement
        both = isinstance(what.require, Junction) and not what.require.decisive
        for part in what.require.parts if both else (what.require,):
            fact = part.parts[0] if isinstance(part, Compare) else None
            if isinstance(part, Compare) and isinstance(fact, Number) and not fact.owner and not what.each:
                found.append(replace(_sized(fact, part.sign, what.when), via=check.via))
    return found


_ANY = Calculation(
    drawing.name,
    lambda context, _: drawing.id in context.values,
    [],
    working=lambda *_: (),
    reads=Text("有设计", "there is a design"),
)
MORTAR = Designed(wall.mortar_given)
WALL_MORTAR = Cases((MORTAR.exists, MORTAR), otherwise=wall.mortar_given)
HELD[plan.wall_present.id] = plan.wall_present


def _all_built(context: Context, member: Member | None) -> Value:
    storeys = tuple(f"{each.id}-" for each in context.listing(plan.STOREYS).members)
    text = context.answer(drawing.id)
    if isinstance(text, Unknown):
        return Unknown(text.gaps)
    drawn = (key for key, there in _figures(text).items() if key.startswith(plan.wall_present.id) and there is True)
    return not any(context.answer(key) is False for key in drawn if key.partition("@")[2].startswith(storeys))


_EVERY_WALL = Calculation(
    Text("设计的各道墙都已砌筑", "Every designed wall is built"),
    _all_built,
    [plan.wall_present],
    reads=Text("设计的各道墙都已砌筑", "every designed wall is built"),
)
_PLACED = (blocks.kind, blocks.beside, blocks.side, blocks.corner, blocks.faces, blocks.joint, blocks.offset)
HELD.update((fact.id, fact) for fact in _PLACED)


def _designed_blocks(context: Context) -> set[str]:
    text = context.answer(drawing.id)
    keys = _figures(text) if isinstance(text, str) else ()
    return {key.partition("@")[2] for key in keys if key.startswith(blocks.side.id)}


def _has_blocks(context: Context, _: Member | None) -> Value:
    return context.part is None and bool(context.listing(BLOCKS).members or _designed_blocks(context))


def _blocks_as_designed(context: Context, _: Member | None) -> Value:
    text, (built, gaps) = context.answer(drawing.id), context.listing(BLOCKS)
    if gaps or isinstance(text, Unknown):
        return Unknown(gaps | gaps_of(text))
    if {each.id for each in built} != _designed_blocks(context):
        return False
    return settle((each.evaluate(context, member) for member in built for each in _IN_PLACE), False)


_IN_PLACE = [
    Cases((Designed(fact).exists, check.requirement.require), otherwise=True)
    for fact in _PLACED
    for check in [_sized(fact, "=") if fact is blocks.offset else _same(fact)]
]
_BLOCKS = Text("房屋的各个部分及其位置", "the house's blocks, and where they stand")
_SEVERAL = Text("设计或现场有厢房、偏厦等", "the design or the site has further blocks")
_SAME_BLOCKS = Calculation(
    _BLOCKS,
    _blocks_as_designed,
    _PLACED,
    working=lambda *_: (),
    reads=Text("各部分及其位置与设计相同", "the blocks and their places are as designed"),
)
_HAS_BLOCKS = given(_ANY, Calculation(_SEVERAL, _has_blocks, [], working=lambda *_: (), reads=_SEVERAL))
LAYOUT = [
    Check(CLAUSE, "shall", Requirement(_SAME_BLOCKS, _SAYS.format(what=_BLOCKS), _REDO, _HAS_BLOCKS)),
    *map(_same, (site.intensity, site.system, plan.storeys, plan.bays, plan.shape)),
    _sized(plan.depth, "="),
    _sized(plan.mid_offset, "="),
    _over(_sized(plan.bay_width, "=")),
]
WALLS = [
    Check(CLAUSE, "shall", Requirement(_EVERY_WALL, _SAYS.format(what=_EVERY_WALL.name), _REDO, _ANY)),
    *map(_same, (wall.material, wall.bearing)),
    *(_sized(fact, "≥") for fact in (wall.thickness, wall.mortar_given, wall.unit_strength)),
    _sized(wall.thickness, "≤", when=plan.level > 1),  # a thicker wall upstairs loads those below
    *(
        _sized(openings.openings, "≤", measure=each)
        for each in (openings.total_width, openings.widest, openings.tallest)
    ),
    _over(_sized(plan.storey_height, "≤")),
]
RINGS = [
    _same(fact, "concrete") for fact in (laying.ring_plinth, laying.ring_middle, laying.ring_floor, laying.ring_roof)
]
ROOF = [
    *map(_same, (roof.frame, roof.form, roof.covering, roof.attic)),
    _same(roof.ceiling, "none"),
    _sized(roof.bed, "≤", measure=named(roof.bed.name, roof.BED)),
    _sized(roof.rise, "≤", roof.PITCHED),
    _sized(plan.eaves_height, "≤"),
]
