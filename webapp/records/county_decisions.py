"""A county's standing decisions in the log: `decision:<id>` in its settings. One that is withdrawn says by whom."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from rules.facts.county import StandingDecision
from rules.settling import forms
from sync import Store
from sync.canonical import decode, encode
from webapp.records import county_settings

KEY, WITHDRAWN = "decision:", "withdrawn"


class Issued(NamedTuple):
    decision: StandingDecision
    withdrawn: str  # the date, the name and the reason


def issued(store: Store, county: str) -> tuple[Issued, ...]:
    """Oldest first. One that this version cannot read stays in the log, and decides nothing."""
    held = county_settings.read(store, county, KEY)
    return _read(encode(list(held.values()))) if held else ()


def in_force(store: Store, county: str) -> list[StandingDecision]:
    return [each.decision for each in issued(store, county) if not each.withdrawn]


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
