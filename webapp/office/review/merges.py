"""Which records of houses have been merged, and moving to the kept house what arrives late on the other.

The record that was merged away has the key `merged`, {"into": the kept house, "filled": the details that it gave}.
The kept house has `absorbed:<that record's id>`. Each survey moves by a change to its `house`, so nothing is rewritten.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from typing import Any

from sync import Store
from sync.errors import DamagedHistory
from webapp.records.loading import load_survey
from webapp.records.model import ABSORBED, MERGED, NotFound, house_subject, survey_subject


def of(store: Store, house_id: str) -> dict[str, Any]:
    """Empty unless the record was merged away."""
    held = store.readable_state(house_subject(house_id)).values(MERGED)
    return next((each for each in held if isinstance(each, dict) and isinstance(each.get("into"), str)), {})


def kept(store: Store, house_id: str) -> str:
    """The house that stands for a record: itself, unless it was merged away."""
    chain = [house_id]
    while (into := of(store, chain[-1]).get("into")) and into not in chain:
        chain.append(into)
    return chain[-1]


def absorbed(store: Store, house_id: str) -> list[str]:
    held = store.readable_state(house_subject(house_id)).items()
    return [key.removeprefix(ABSORBED) for key, _ in held if key.startswith(ABSORBED)]


def records(store: Store, house_id: str) -> list[str]:
    """Every record of the house, the kept one first. An erasure or a purge takes them all."""
    found = [kept(store, house_id)]
    for each in found:
        found += [other for other in absorbed(store, each) if other not in found]
    return list(dict.fromkeys([*found, house_id]))


def move_surveys(store: Store, subjects: Collection[str], *, author: str = "") -> None:
    """Move those of these surveys whose house was merged away. A removed one stays, since any change would revive it."""
    surveys = store.states(each for each in subjects if each.startswith(survey_subject("")))
    homes = {subject: state.values("house")[:1] for subject, state in surveys.items()}
    houses = store.states({house_subject(str(id)) for ids in homes.values() for id in ids})
    merged = {subject for subject, state in houses.items() if state.values(MERGED)}
    for subject, (home,) in ((subject, ids) for subject, ids in homes.items() if ids):
        if house_subject(str(home)) in merged and (into := kept(store, str(home))) != home:
            with suppress(NotFound, DamagedHistory):  # one that cannot be read may be urgent, and moves
                if load_survey(store, subject.partition(":")[2]).removed:
                    continue
            store.record(subject, {"house": into}, author=author, action="merge")
