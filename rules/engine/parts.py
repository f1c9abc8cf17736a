"""Further parts of a building, such as wings. The chapters are applied to each as though it were the building.

The main part's answers have plain keys. A further part's own answers add its id: `roof.frame@b`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rules.engine.context import Answers, Context, Listing, Members
from rules.engine.fact import Fact
from rules.engine.values import Reason, Unknown, Value, gaps_of, spelling


@dataclass(frozen=True, eq=False, kw_only=True)
class Parts(Members):
    """A kind of member whose answers stand in for the building's.

    `decides` says whether a part's findings count in the conclusion, and `joined` gives those that act with it.
    """

    decides: Callable[[Context], Value]
    joined: Callable[[Context], list[Context]]
    _same: dict[str, Fact | None] = field(default_factory=dict)
    _like: dict[str, Callable[[Context, str], Listing]] = field(default_factory=dict)

    def own(self, facts: Iterable[Fact], same: Fact | None = None) -> None:
        """Ask these of each part. After a yes to `same`, the main part's answers serve where it has none."""
        for fact in facts:
            if fact.owner is None:
                fact.again, self._same[fact.id] = self, same

    def lend(self, facts: Iterable[Fact], same: Fact, like: Callable[[Context, str], Listing]) -> None:
        """After a yes to `same`, a part's member takes the answer that the main part's members `like` it share."""
        for fact in facts:
            self._same[fact.id], self._like[fact.id] = same, like

    def views(self, context: Context) -> list[Context]:
        """The main part's, then each further part's."""
        whole = context.whole
        return [whole, *map(whole.of, whole.listing(self).members)]


class Part(NamedTuple):
    """What a member belongs to."""

    kind: Parts
    id: str

    def view(self, whole: Context) -> Context:
        found = whole.views.get(self)
        if found is None:
            found = whole.views[self] = _View(self, whole)
        return found


class _View(Context):
    """The survey as one part sees it. Its own answers, and those that it takes over, stand under the plain keys too."""

    def __init__(self, part: Part, whole: Context) -> None:
        member = part.kind.parse(part.id)
        values, same_of, mark = dict(whole.values), part.kind._same, f"@{part.id}"
        self._stored = {id: id + mark for id, same in same_of.items() if same is None}
        self._lent: dict[str, Value] = {}
        self._takes: dict[str, str] = {}  # by key: the answer that says whether the main part's serves
        for id in filter(same_of.__contains__, whole.values):
            main, same, own = values.pop(id), same_of[id], id + mark
            if same is None or main is None or own in values:
                continue
            if values.get(said := same.key_of[member]) is True:
                values[id] = values[own] = main
                self._stored[own] = id
                self._takes[id] = self._takes[own] = said
        for id in filter(same_of.__contains__, whole._index()):
            if (own := id + mark) in whole.values:
                values[id], self._stored[id] = values[own], own
        super().__init__(Answers(values), whole.end)
        self.part, self._whole, self._kind = member, whole, part.kind
        self.rulings, self.assumptions = whole.rulings, whole.assumptions

    @property
    def whole(self) -> Context:
        return self._whole

    def asked(self) -> set[str]:
        stored, takes = self._stored, self._takes
        return {*map(stored.get, self.read, self.read), *(takes[key] for key in self.read & takes.keys())}

    def answered(self, fact_id: str) -> Sequence[str]:
        listed = self._whole.answered(fact_id)
        if fact_id not in self._kind._same or not listed:
            return listed
        assert self.part is not None
        taken = [""] * (fact_id in self.values) + [self.part.id] * (fact_id in self._takes)
        return [*filter(None, listed), *taken]

    def answered_among(self, fact_ids: Collection[str]) -> set[str]:
        listed = filter(self._whole._index().__contains__, fact_ids)
        taken = filter(self._takes.__contains__, fact_ids)
        return {id for fact_id in (*listed, *taken) for id in self.answered(fact_id) if id}

    def aside(self) -> Context:
        return self._whole.aside().of(self.part)

    def changed(self, values: dict[str, Value]) -> Context:
        return self._whole.changed(values).of(self.part)

    def answer(self, key: str) -> Value:
        if (lent := self._lent.get(key)) is not None:
            return lent
        id, _, member = key.partition("@")
        if key in self.values or id not in self._kind._same:
            return super().answer(key)
        lent = self._lent[key] = self._from_main(key, id, member)
        return lent

    def _from_main(self, key: str, id: str, member: str) -> Value:
        assert self.part is not None
        same, like, whole = self._kind._same[id], self._kind._like.get(id), self._whole
        takes = False if same is None else same.evaluate(whole, self.part)
        if isinstance(takes, Unknown) and takes.because(Reason.UNANSWERED):
            return Unknown(takes.gaps)
        if like is None:
            return whole.answer(id if takes is True else f"{id}@{self.part.id}")
        shared = _shared(whole, id, like(whole, member)) if takes is True else None
        return whole.answer(key) if shared is None else shared


def _shared(whole: Context, fact_id: str, like: Listing) -> Value:
    """The one answer that these members have, or None if they have several."""
    found = [whole.answer(f"{fact_id}@{member.id}") for member in like.members]
    if waits := like.gaps | frozenset(gap for gap in gaps_of(*found) if gap.reason is Reason.UNANSWERED):
        return Unknown(waits)
    alike = all(each is found[0] or spelling(each) == spelling(found[0]) for each in found)
    return found[0] if found and alike else None
