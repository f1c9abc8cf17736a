"""One evaluation of one survey: the answers, and a record of what the rules looked at."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, NamedTuple, Protocol

from rules.engine.text import Ruling, Text
from rules.engine.values import NO_GAPS, Gap, Gaps, Reason, Unknown, Value

# The one key among the answers that is no fact's. It holds a county's standing decisions, and lists what they filled in.
DECIDED = "standing decisions"


class Part(Protocol):
    """A further part of a building, such as a wing. See `rules.engine.parts`."""

    @property
    def kind(self) -> Members: ...

    @property
    def id(self) -> str: ...

    def view(self, whole: Context) -> Context: ...


@dataclass(frozen=True, eq=False, slots=True)
class Member:
    """One wall, storey or beam. `ids` gives its id in each list that it belongs to or stands in."""

    id: str
    name: Text
    ids: Mapping[str, str]
    tags: frozenset[str] = frozenset()
    part: Part | None = field(default=None, kw_only=True)  # the wing, say, that it is or belongs to


class ByMember(dict[Member | None, Any]):
    """What follows from a member alone, made once. Members outlast an assessment."""

    MOST = 512

    def __init__(self, make: Callable[[Member | None], object]) -> None:
        self._make = make

    def __missing__(self, member: Member | None) -> Any:
        if len(self) >= self.MOST:
            self.clear()
        made = self[member] = self._make(member)
        return made


class Listing(NamedTuple):
    """The members known to exist, and why there may be more."""

    members: tuple[Member, ...]
    gaps: Gaps = NO_GAPS


@dataclass(frozen=True, eq=False)
class Members:
    """A kind of member. `find` lists a survey's; `parse` knows every id that one could have."""

    id: str
    find: Callable[[Context], Listing]
    parse: Callable[[str], Member | None]
    name: Text = Text("构件", "member")  # noqa: RUF009


@dataclass(frozen=True)
class Answers:
    """Checked answers by key: a fact's id, with `@member` after it where the fact belongs to a member."""

    values: Mapping[str, Value] = field(default_factory=dict)
    unconfirmed: frozenset[str] = frozenset()


@lru_cache(4096)
def _unanswered(key: str) -> Unknown:
    return Unknown(frozenset({Gap(Reason.UNANSWERED, key)}))


@lru_cache(4096)
def _split(key: str) -> tuple[str, str]:
    return key.partition("@")[::2]


class Context:
    part: Member | None = None  # the further part of the building that it sees, if not the main one

    def __init__(self, answers: Answers, end: Literal["low", "high"] | None = None) -> None:
        self.values = answers.values
        self.end = end  # pins estimates to one end of their range
        self.read: set[str] = set()
        self.rulings: set[Ruling] = set()
        self.assumptions: dict[Text, None] = {}
        self.memo: dict[object, Value] = {}
        self.kept: dict[str, dict[object, Value]] = defaultdict(dict)  # the same for each member, by its id
        self.clear: set[object] = set()  # the checks that found neither a fault nor a doubt
        self.views: dict[Part, Context] = {}

    @property
    def whole(self) -> Context:
        """The main part's, which holds those of the others."""
        return self

    def of(self, member: Member | None) -> Context:
        """The context in which a member is judged: that of its part."""
        if member and member.part:
            return member.part.view(self.whole)
        return self.whole if self.part else self

    def asked(self) -> set[str]:
        """The keys that were read here and in the further parts, as they are stored."""
        return self.read.union(*(view.asked() for view in self.views.values()))

    def gather(self) -> None:
        """Count as read here what the further parts have read."""
        for view in self.views.values():
            self.read |= view.asked()

    def answer(self, key: str) -> Value:
        self.read.add(key)
        value = self.values.get(key)
        return _unanswered(key) if value is None else value

    def answered(self, fact_id: str) -> Sequence[str]:
        """The ids of the members that have an answer to this fact, and a blank for the house. Looking does not ask it."""
        ids = (self.memo.get(Answers) or self._index()).get(fact_id, ())
        return [*ids, ""] if fact_id in self.values else ids

    def answered_among(self, fact_ids: Collection[str]) -> set[str]:
        """The members that have an answer to any of these."""
        found: set[str] = set()
        index = self.memo.get(Answers) or self._index()
        for id in fact_ids:
            if id in index:
                found.update(index[id])
        return found

    def _index(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] | None = self.memo.get(Answers)
        if index is None:
            index = self.memo[Answers] = defaultdict(list)
            for key in self.values:
                if "@" in key:
                    id, member = _split(key)
                    index[id].append(member)
        return index

    def aside(self) -> Context:
        """A fresh evaluation of the same answers, whose questions are not put."""
        other = Context(Answers(self.values), self.end)
        other.memo[Answers] = self._index()
        return other

    def supposing(self, key: str, value: Value) -> Context:
        """A fresh evaluation with one answer replaced."""
        return self.changed({key: value})

    def changed(self, values: dict[str, Value]) -> Context:
        """A fresh evaluation of the same part, with these answers replaced."""
        return Context(Answers({**self.values, **values}), self.end)

    def heed(self, other: Context) -> None:
        """Count as read the answers that a side evaluation leaned on. Its open questions are not put."""
        if other is not self:
            self.whole.read |= other.whole.asked() & self.whole.values.keys()

    def listing(self, kind: Members) -> Listing:
        found: Listing | None = self.memo.get(kind)
        if found is None:
            found = kind.find(self)
            # Doubt about which members exist is no evidence about any one of them.
            if found.gaps:
                gaps = (
                    gap._replace(reason=Reason.LIST_OPEN) if gap.reason is Reason.RANGE else gap for gap in found.gaps
                )
                found = Listing(found.members, frozenset(gaps))
            self.memo[kind] = found
        return found

    def assume(self, what: Text) -> None:
        self.assumptions[what] = None
