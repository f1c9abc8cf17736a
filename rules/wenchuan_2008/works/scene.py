"""The house as one stage of building sees it: one storey's walls, and that storey's own measurements.

A clause is written once, for "the walls" or "the ring beams". The upper storey, and each ring beam that is buried
early, is held to it through a twin of each fact.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property

from rules.engine import (
    Answers,
    Cases,
    Check,
    Const,
    Context,
    Expr,
    Fact,
    Line,
    Listing,
    Member,
    Members,
    Text,
    Topic,
    Value,
)
from rules.engine.source import Code
from rules.facts import plan
from rules.facts.blocks import BLOCKS, same_state
from rules.facts.places import level_of

UPPER = "upper."
_UPSTAIRS = Text("{topic}（二层）", "{topic} (upper storey)")
_NAMED = Text("{scene}：{rule}", "{scene}: {rule}")


def facts_of(checks: Iterable[Check]) -> set[Fact]:
    seen: set[Expr] = set()
    nodes = (node for check in checks for each in check.expressions for node in each.walk(seen))
    return {node for node in nodes if isinstance(node, Fact)}


def twin_of(fact: Fact, prefix: str) -> Fact:
    """The same question under another id. A block that answers the one for itself does so for the other."""
    twin = replace(fact, id=prefix + fact.id)
    if fact.again:
        BLOCKS.own([twin], same_state)
    return twin


def twins(facts: set[Fact], topics: Iterable[Topic]) -> tuple[dict[Fact, Fact], list[Topic]]:
    """The same questions, asked again of the upper storey, and the topics that hold them."""
    twin: dict[Fact, Fact] = {}
    upstairs = []
    for topic in topics:
        if own := {fact: twin_of(fact, UPPER) for fact in topic.facts if fact in facts}:
            twin |= own
            upstairs.append(Topic(f"upper_{topic.id}", _UPSTAIRS.format(topic=topic.name), facts=list(own.values())))
    return twin, upstairs


class Scene:
    """`storey` is None for the whole house. One scene can hold the checks of another.

    Each fact of `instead` stands in for its key, except on the ground storey of a house that has no other.
    """

    def __init__(
        self, storey: int | None = None, instead: Mapping[Fact, Fact] | None = None, name: Text | None = None
    ) -> None:
        self.storey, self.instead, self.name = storey, instead or {}, name
        self.keys = {fact.id: other.id for fact, other in self.instead.items()}
        self._walls = Members(
            plan.WALLS.id, lambda whole: self.view(whole).listing(plan.WALLS), plan.WALLS.parse, plan.WALLS.name
        )

    def view(self, whole: Context, *, explaining: bool = False) -> Context:
        """Its `read` holds the keys that this stage's checks have looked at."""
        found: Context | None = whole.memo.get(key := (self, Line) if explaining else self)
        if found is None:
            found = whole.memo[key] = _View(self, whole)
        return found

    def holding(self, check: Check) -> Check:
        """The check, as it is made in this scene."""
        what = check.requirement
        when, waived = (None if each is None else _Seen(self, each) for each in (what.when, check.waived))
        each = self._walls if what.each is plan.WALLS else what.each
        return replace(
            check, requirement=replace(what, require=_Seen(self, what.require), when=when, each=each), waived=waived
        )


class _Reading(set[str]):
    """Notes each key under the name that stands in for it, here and for the whole survey."""

    def __init__(self, keys: Mapping[str, str], whole: set[str]) -> None:
        self._keys, self._whole = keys, whole

    def add(self, key: str) -> None:
        key = self._keys.get(key, key)
        set.add(self, key)
        self._whole.add(key)


class _View(Context):
    def __init__(self, scene: Scene, whole: Context) -> None:
        keys = scene.keys if scene.storey != 1 or plan.TWO_STOREYS.evaluate(whole, None) is True else {}
        values = whole.values
        if keys:
            values = dict(values)
            for key, other in keys.items():
                values.pop(key, None)
                if other in whole.values:
                    values[key] = whole.values[other]
        super().__init__(Answers(values), whole.end)
        self.read, self.rulings, self.assumptions = _Reading(keys, whole.read), whole.rulings, whole.assumptions
        self.part, self._whole, self._storey, self._keys = whole.part, whole, scene.storey, keys

    @property
    def whole(self) -> Context:
        return self._whole.whole

    def answer(self, key: str) -> Value:
        self.read.add(key)
        return self._whole.answer(self._keys.get(key, key))

    def listing(self, kind: Members) -> Listing:
        if kind is not plan.WALLS and kind is not plan.STOREYS:
            return super().listing(kind)
        if self._storey is None:
            return self._whole.listing(kind)
        found: Listing | None = self.memo.get(kind)
        if found is None:
            members, gaps = self._whole.listing(kind)
            found = self.memo[kind] = Listing(tuple(each for each in members if level_of(each) == self._storey), gaps)
        return found


class _Seen(Expr):
    def __init__(self, scene: Scene, part: Expr) -> None:
        self._scene, self._part = scene, part

    @cached_property
    def parts(self) -> tuple[Expr, ...]:  # type: ignore[override]
        scene, part = self._scene, self._part
        named = [node for node in part.walk() if isinstance(node, Fact)] if scene.instead and scene.storey != 1 else []
        if any(fact in scene.instead for fact in named):
            return tuple(scene.instead.get(fact, fact) for fact in named)
        return (part,)

    @cached_property
    def guard(self) -> Expr | None:
        return None if self._part.guard is None else _seen(self._scene, self._part.guard)

    def source(self, code: Code) -> str:
        view = f"context.memo.get({code.name(self._scene)}) or {code.name(self._scene)}.view(context)"
        return f"{code.name(self._part)}.evaluate({view}, member)"

    def spell(self, write: Callable[[Expr], str]) -> Text:
        rule = Text.same(write(self._part))
        return _NAMED.format(scene=self._scene.name, rule=rule) if self._scene.name else rule

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        """Explaining may look further than judging did, and must not change what a sign-off covers."""
        return self._part.explain(self._scene.view(context, explaining=True), member)


_seen = cache(_Seen)


def conditions(when: Expr | None) -> Iterator[Expr]:
    """What must each hold for a check to apply, as `given` and scenes have put them together."""
    match when:
        case _Seen():
            yield from conditions(when._part)
        case Cases(cases=[(first, then), (_, Const(value=False))]):
            yield from (*conditions(first), *conditions(then))
        case Expr():
            yield when
