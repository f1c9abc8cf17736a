"""A county's standing decisions in the log: `decision:<id>` in its settings. One that is withdrawn says by whom."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from rules.facts.county import StandingDecision
from rules.settling import forms
from sync import Store
from sync.canonical import decode, encode
from webapp.records import county_settings
from webapp.records.areas import area_subject

KEY, WITHDRAWN = "decision:", "withdrawn"
_FOLLOWED = "decisions_followed:"  # settings: by county, the ids under which the lists were made


class Issued(NamedTuple):
    decision: StandingDecision
    withdrawn: str  # the date, the name and the reason


def issued(store: Store, county: str) -> tuple[Issued, ...]:
    """Oldest first. One that this version cannot read stays in the log, and decides nothing."""
    held = county_settings.read(store, county, KEY)
    return _read(encode(list(held.values()))) if held else ()


def in_force(store: Store, county: str) -> list[StandingDecision]:
    return [each.decision for each in issued(store, county) if not each.withdrawn]


def newly_changed(store: Store, subjects: Iterable[str]) -> list[str]:
    """The counties among these subjects whose decisions in force are not those of the last call."""
    changed = []
    for county in (each.removeprefix(area_subject("")) for each in subjects if each.startswith(area_subject(""))):
        ids = [each.id for each in in_force(store, county)]
        if ids != store.settings.get(_FOLLOWED + county, []):
            store.settings.set(_FOLLOWED + county, ids)
            changed.append(county)
    return changed


@lru_cache(8)
def _read(stored: bytes) -> tuple[Issued, ...]:
    """Every save of every survey reads them again."""
    found = []
    for each in decode(stored):
        if isinstance(each, dict):
            withdrawn = str(each.pop(WITHDRAWN, ""))
            with suppress(forms.BadDecision):
                found.append(Issued(forms.read(each), withdrawn))
    return tuple(sorted(found, key=lambda each: (each.decision.date, each.decision.id)))
