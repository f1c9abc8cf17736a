"""The urgent flag. A check needs every candidate to pass it; an alarm needs only one to raise it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from rules.engine.context import Context, Member
from rules.engine.fact import Fact
from rules.engine.standard import Note
from rules.engine.values import NO_GAPS, Gap, Gaps, Reason, candidates, gaps_of

MOST_TRIES = 64  # combinations of candidates
_reason, _SILENCE = attrgetter("reason"), {Reason.UNANSWERED}


class Alarm(NamedTuple):
    note: Note
    member: Member | None


def raised(signs: Iterable[Note], context: Context, unheard: Collection[str] = ()) -> list[Alarm]:
    """The danger signs that the recorded answers show, on whichever members they were recorded. It asks nothing.

    The answers under `unheard` are left out: an engineer's favourable finding ends no alarm while it is unconfirmed.
    """
    aside, alarms = None, []
    for sign in signs:
        for member in _recorded(sign, context, () if unheard or context.views else context.memo.get(sign, ())):
            own = member if sign.each else None
            if not unheard and (own.id if own else "") in context.of(member).memo.get(sign, ()):
                continue
            if aside is None:
                aside = context.changed(dict.fromkeys(unheard)) if unheard else context.aside()
            seen = aside.of(member)
            holds = sign.when.evaluate(seen, own)
            if holds is True or (holds is not False and _may_hold(sign, own, seen, holds.gaps)):
                alarms.append(Alarm(sign, member))
    return alarms


def ask(signs: Iterable[Note], context: Context) -> Gaps:
    """Put the questions that rule the danger signs out, and give the gaps that are left."""
    gaps: set[Gap] = set()
    for sign in signs:
        if sign.asked is None or sign.asked.evaluate(context, None) is True:
            members, open_list = context.listing(sign.each) if sign.each else ((None,), NO_GAPS)
            gaps |= open_list
            ruled_out = context.memo.setdefault(sign, set())  # the members' ids; a blank for the building
            for member in members:
                if (holds := sign.when.evaluate(context, member)) is False:
                    ruled_out.add(member.id if member else "")
                elif holds is not True:
                    gaps |= holds.gaps
    return frozenset(gaps)


def _recorded(sign: Note, context: Context, ruled_out: Iterable[str]) -> Iterable[Member | None]:
    """The members with an answer that the sign reads, under the names that their list gives them."""
    ids = context.answered_among(sign.local)
    if sign.each is None:
        kind = next(iter(sign.local.values())).again if ids else None
        return (None, *map(kind.parse, sorted(ids))) if kind else (None,)
    ids.difference_update(ruled_out)
    if ids and sign.lists_defects:
        ids &= set().union(*[_telling(fact, context) for id, fact in sign.local.items() if context.answered(id)])
    if not ids:
        return ()
    # Finding a list would put its questions.
    listed = {}
    for part in (context, *context.views.values()):
        for member in part.memo[sign.each].members if sign.each in part.memo else ():
            if member.id in ids:
                listed[member.id] = member
    return [*listed.values(), *filter(None, map(sign.each.parse, sorted(ids - listed.keys())))]


def _telling(fact: Fact, context: Context) -> Sequence[str]:
    """The ids of the members with an answer, less those whose list of defects is empty: most, in a large building."""
    ids: Sequence[str] | None = context.memo.get((fact, Alarm))
    if ids is None:
        ids = context.answered(fact.id)
        if fact.adverse:
            ids = context.memo[fact, Alarm] = [id for id in ids if context.values.get(f"{fact.id}@{id}") != ()]
    return ids


def _may_hold(note: Note, member: Member | None, context: Context, gaps: Gaps) -> bool:
    """Whether something that a person did say raises it. "Cannot tell" and silence raise nothing."""
    if set(map(_reason, gaps)) == _SILENCE:
        return False
    for count, each in enumerate(_tries(context, lambda tried: gaps_of(note.when.evaluate(tried, member)))):
        holds = note.when.evaluate(each, member)
        if holds is True or count == MOST_TRIES:  # too many disputes to rule it out
            return True
        if holds is not False and all(gap.reason is Reason.RANGE for gap in holds.gaps):
            return True
    return False


def _tries(context: Context, gaps_in: Callable[[Context], Gaps]) -> Iterator[Context]:
    """This evaluation, then one for each candidate of each unsettled answer that is in the way."""
    yield context
    keys = (gap.key for gap in gaps_in(context) if gap.key and candidates(context.values.get(gap.key)))
    if (key := min(keys, default=None)) is not None:
        for candidate in candidates(context.values[key]):
            yield from _tries(context.supposing(key, candidate), gaps_in)
