"""What a survey's log says about removing it.

`removed` is a removal, and `removal_asked` a device's request for one. Each holds {"reason", "saw"}; the first
release wrote only `true`. A reviewer's removal also sets `removal_decided`, which no device may write.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sync import Store
from sync.changes import Change, State
from webapp.records.decisions import roles, seen

REMOVED, ASKED, DECIDED = KEYS = "removed", "removal_asked", "removal_decided"


@dataclass(frozen=True)
class Removal:
    by: str
    reason: str
    asked: bool  # only a request
    decided: bool  # by a reviewer
    overtaken: bool  # the survey holds work that its author did not see


def current(store: Store, changes: Sequence[Change], state: State) -> Removal | None:
    """The weightiest of the removals and requests that nobody has taken back. `changes` are in order of arrival."""
    if not (state.values(REMOVED) or state.values(ASKED)):
        return None
    found = (removal for key in (REMOVED, ASKED) for removal in _under(store, key, changes, state))
    return min(found, key=lambda each: (each.overtaken, not each.decided, each.asked, each.by), default=None)


def reason_in(change: Change) -> str:
    said = change.values.get(REMOVED) or change.values.get(ASKED)
    return str(said.get("reason") or "") if isinstance(said, dict) else ""


def concerns(change: Change) -> bool:
    return not change.values.keys().isdisjoint(KEYS)


def _under(store: Store, key: str, changes: Sequence[Change], state: State) -> Iterator[Removal]:
    heads = state.heads([key])
    for place, change in enumerate(changes if heads else ()):
        if change.id in heads and (said := change.values[key]):
            saw = said.get("saw") if isinstance(said, dict) else seen.stamp(_surely_seen(store, changes, place))
            overtaken = any(each.values.keys() - KEYS for each in seen.newer(changes, saw))
            decided = bool(change.values.get(DECIDED))
            yield Removal(change.author, reason_in(change), key == ASKED, decided, overtaken)


def _surely_seen(store: Store, changes: Sequence[Change], place: int) -> Sequence[Change]:
    """For a removal that does not say: the survey's start, its device's earlier work, and all that this replaced."""
    if changes[place].device == store.device_id and not roles.has_office(store):
        return changes[:place]
    by_id = {each.id: each for each in changes}
    waiting = [each for each in changes[:place] if each.device == changes[place].device]
    waiting += [each for each in changes if "house" in each.values]
    found: dict[str, Change] = {}
    while waiting:
        change = waiting.pop()
        found[change.id] = change
        waiting += [by_id[id] for id in change.replaces if id in by_id and id not in found]
    return list(found.values())
