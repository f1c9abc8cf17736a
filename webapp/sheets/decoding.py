"""Bytes to text, for every file that a person may have saved."""

from __future__ import annotations

import re
from contextlib import suppress

# A few names fit several encodings equally well. Each has a weight and a handicap for the disorder that it leaves,
# because bytes are seldom valid UTF-8 by chance, and Big5 is rare among our users.
_ENCODINGS = {
    "utf_8": (0.1, 0.0),
    "gb18030": (1, 0.001),
    "utf_16": (0, 0.0),
    "utf_16_le": (1, 0.1),
    "utf_16_be": (1, 0.1),
    "cp950": (1, 0.2),
}
_PLAINLY_UTF_8 = re.compile("[\t\n\r -~\u3000-\u301f\u4e00-\u9fa5\uff01-\uff5e]+")  # only English and common Chinese


def decode(data: bytes) -> str | None:
    """The text, or None if it is not wholly in UTF-8, UTF-16, GBK or Big5."""
    with suppress(UnicodeDecodeError):
        if _PLAINLY_UTF_8.fullmatch(text := data.decode("utf-8-sig")):
            return text
    from charset_normalizer import CharsetMatch, from_bytes

    def doubt(match: CharsetMatch) -> float:
        weight, handicap = _ENCODINGS[match.encoding]
        return weight * match.chaos + handicap

    matches = from_bytes(data, cp_isolation=list(_ENCODINGS), threshold=0.9, preemptive_behaviour=False)
    best = min(matches, key=doubt, default=None)
    return None if best is None else str(best).lstrip("\ufeff").rstrip("\x1a")
