"""Which of a roster's particulars a user may see. Hardship and kept columns are personal until the office opens them."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from sync import Store
from webapp.office import options
from webapp.records.households.particulars import Particulars

_KEPT, _OPEN = "kept_columns", "open_particulars"


class Disclosure(NamedTuple):
    kind: bool  # the household's type
    columns: tuple[str, ...]  # the headings of kept columns, in the order of their rosters

    def shown(self, particulars: Particulars) -> Particulars:
        columns = {each: particulars.columns[each] for each in self.columns if each in particulars.columns}
        return replace(particulars, kind=particulars.kind if self.kind else "", columns=columns)


def of(store: Store, *, personal: bool) -> Disclosure:
    """For someone with or without the right to personal details."""
    kept = json.loads(options.get(store, _KEPT) or "[]")
    if personal:
        return Disclosure(True, tuple(kept))
    kind, columns = json.loads(options.get(store, _OPEN) or "[false, []]")
    return Disclosure(kind, tuple(each for each in kept if each in columns))


def open_to_all(store: Store, opened: Disclosure) -> None:
    options.put(store, **{_OPEN: json.dumps(opened)})


def note_kept(store: Store, headings: Iterable[str]) -> None:
    with store.transaction():
        kept = of(store, personal=True).columns
        if (both := tuple(dict.fromkeys([*kept, *headings]))) != kept:
            options.put(store, **{_KEPT: json.dumps(both)})
