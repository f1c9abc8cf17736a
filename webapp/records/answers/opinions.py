"""What each of an engineer's findings was given on, as the log holds it: a key `rests_on:` beside the answer's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rules.engine import Standard
from rules.engine.opinions import Basis, basis_of, favourable
from sync import Store
from sync.changes import Change, State, parents_first
from webapp.records.answers.stored_answers import ANSWER, answers_in, read_known

RESTS_ON = "rests_on:"


def bases(
    standard: Standard, changes: Sequence[Change], state: State, answered: Iterable[str]
) -> dict[str, list[Basis]]:
    """By answer key. A finding that was stored with no basis rests on what its author is known to have seen."""
    found: dict[str, list[Basis]] = {}
    history: list[Change] = []
    for key in (key for key in answered if key.partition("@")[0] in standard.opinion_of):
        found[key] = [each for each in state.values(RESTS_ON + key) if isinstance(each, dict)]
        history = history or parents_first(changes)
        heads = state.heads([ANSWER + key])
        for change in history:
            if change.id in heads and RESTS_ON + key not in change.values and not _is_undo(change, found[key]):
                seen = read_known(standard, answers_in(State.of(_seen_by(change, history))))
                found[key].append(basis_of(standard, seen, key))
    return found


def _is_undo(change: Change, stored: Sequence[Basis]) -> bool:
    """An undo brings a finding back as it was given, and is no new one."""
    return change.action == "undo" and bool(stored)


def _seen_by(change: Change, history: Sequence[Change]) -> list[Change]:
    """The survey's start, and the changes that this one follows: on its own device, or by replacing them."""
    place = {each.id: n for n, each in enumerate(history)}
    if change.action == "undo":
        undone = (each for each in history if each.id in change.replaces)
        earlier = [history[place[id]] for each in undone for id in each.replaces if id in place]
        change = min(earlier, key=lambda each: place[each.id], default=change)
    devices, replaced, seen = {change.device}, set[str](), []
    for each in reversed(history[: place[change.id] + 1]):
        if each.id in replaced or each.device in devices or "house" in each.values:
            devices.add(each.device)
            replaced.update(each.replaces)
            seen.append(each)
    return seen


def with_bases(store: Store, subject: str, standard: Standard, values: Mapping[str, Any]) -> Mapping[str, Any]:
    """A change's values, and what its new findings rest on. Repeating a finding, as a sheet may, renews nothing."""
    findings = [key for key in values if key.removeprefix(ANSWER).partition("@")[0] in standard.opinion_of]
    if not findings:
        return values
    changes = store.log.changes(subject)
    state = State.of(changes)
    changed = {key.removeprefix(ANSWER): value for key, value in values.items() if key.startswith(ANSWER)}
    answers = read_known(standard, answers_in(state) | changed)
    held = bases(standard, changes, state, answers_in(state))
    sealed = {}
    for key in favourable(standard, answers):
        if key in changed:
            repeated = state.values(ANSWER + key) == (changed[key],) and held.get(key)
            now = basis_of(standard, answers, key)
            sealed[RESTS_ON + key] = held[key][-1] if repeated and now not in held[key] else now
    return {**sealed, **values}
