"""What an office tells its devices about places, as subjects of the log that only the office writes.

`device:<token>` has the keys `name`, `office` (the office's name) and `areas`. `area:<county>` has `province`, and
`intensity:<township>` with an empty township for the whole county.
"""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from sync import Store

HAN = "[\u3400-\u9fff\U00020000-\U0003ffff]"
# Not `isprintable`, which also refuses rare characters of names: private ones, and those newer than this Python.
_UNSEEN = ("Cc", "Cf", "Cs")
_PLAIN = re.compile("[0-9A-Za-z\u4e00-\u9fa5]*")  # as nearly all names are
# Circled digits, and the joiners and narrow space with which Mongolian, Tibetan and Uyghur are spelt.
_KEPT = re.compile(
    "([\u2460-\u2473\u3251-\u325f\u32b1-\u32bf]|(?<=[\u0600-\u18af])[\u180e\u200c\u200d\u202f]+(?=[\u0600-\u18af]))"
)


class Area(NamedTuple):
    """An empty part stands for all that lies within the parts before it."""

    county: str = ""
    township: str = ""
    village: str = ""


def plain_name(typed: str) -> str:
    """The one spelling in which a name is stored: in plain width, and with a space only between Latin words."""
    if _PLAIN.fullmatch(typed):
        return typed
    parts = _KEPT.split(typed)
    for at in range(0, len(parts), 2):
        letters = unicodedata.normalize("NFKC", parts[at])
        seen = (each for each in letters if each.isspace() or unicodedata.category(each) not in _UNSEEN)
        parts[at] = re.sub(r"\s+", " ", "".join(seen))
    text = "".join(parts).strip()
    return re.sub(f"(?<={HAN}) | (?={HAN})", "", text)


def device_subject(token: str) -> str:
    return f"device:{token}"


def area_subject(county: str) -> str:
    return f"area:{county}"


def of_device(store: Store, token: str) -> list[Area]:
    """`areas` is a list of [county, township, village]."""
    held = store.readable_state(device_subject(token)).values("areas")
    listed = (area for areas in held if isinstance(areas, list) for area in areas if isinstance(area, list))
    return [Area(*map(str, area[:3])) for area in listed]


def is_listed(store: Store, county: str, township: str) -> bool:
    """Whether the office's intensity is surely this township's. One that is misspelt would take the county's."""
    state = store.readable_state(area_subject(county))
    named = {key for key in state.keys() if key.startswith("intensity:")} - {"intensity:"}  # noqa: SIM118
    return not named or f"intensity:{township}" in named


def defaults(store: Store, county: str, township: str) -> dict[str, object]:
    """The answers that the office has set for a place. An empty one sets nothing."""
    if not county:
        return {}
    state = store.readable_state(area_subject(county))
    intensity = state.values(f"intensity:{township}") or state.values("intensity:")
    found = {"site.province": state.values("province"), "site.intensity": intensity}
    return {fact: values[0] for fact, values in found.items() if len(values) == 1 and values[0]}
