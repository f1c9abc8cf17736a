"""What a county sets for its devices: keys of the subject `area:<county>`, which only the office writes.

They reach every device that works in the county, by network or by file. One that does not know a key ignores it.
"""

from __future__ import annotations

from collections.abc import Mapping

from sync import Store
from sync.canonical import Json
from webapp.records.areas import area_subject


def read(store: Store, county: str, prefix: str) -> dict[str, Json]:
    """By the rest of each key. A setting that two people set differently counts as none until one sets it again."""
    if not county:
        return {}
    held = store.readable_state(area_subject(county)).items()
    return {key.removeprefix(prefix): each[0] for key, each in held if key.startswith(prefix) and len(each) == 1}


def write(store: Store, county: str, wanted: Mapping[str, Json], *, author: str, action: str) -> bool:
    """Record those that differ, and say whether any did. None removes a setting."""
    with store.transaction():
        held = store.state(area_subject(county)).values
        changed = {key: new for key, new in wanted.items() if held(key) != (() if new is None else (new,))}
        if changed:
            store.record(area_subject(county), changed, author=author, action=action)
    return bool(changed)
