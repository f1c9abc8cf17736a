"""A cell's text, less what its reader cannot see. The letters of every script stay as they are."""

from __future__ import annotations

import re
import unicodedata

_UNSEEN = [*range(9), *range(14, 28), 0x7F, 0xAD, 0x200B, 0x200E, 0x200F, *range(0x202A, 0x202F), 0x2060, 0xFEFF]
# Full-width forms, and the radicals that text copied from a PDF has in place of characters.
_TWINS = [*range(0xFF01, 0xFF5F), *range(0x2F00, 0x2FD6), *range(0xFE50, 0xFE6C)]
_PLAIN: dict[int, str | None] = dict.fromkeys(_UNSEEN) | {n: unicodedata.normalize("NFKC", chr(n)) for n in _TWINS}
# Mongolian, Tibetan and Uyghur are spelt with these. At an end or beside a digit they are strays.
_STRAY_JOINER = re.compile(
    r"(?<![^\s\d])[\u180e\u200c\u200d]+(?![\u1800-\u18af])|(?<=[ -~])[\u180e\u200c\u200d]+(?=\d|$)"
)
_ORDINARY = re.compile("[0-9A-Za-z\u4e00-\u9fa5]*")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_SPACES = re.compile(r"(?:[^\S\u202f]|\u202f(?![\u1800-\u18af]))+")  # before a Mongolian suffix, it is a letter


def clean(cell: str) -> str:
    """Full-width forms become plain, and the tricks that keep digits as text in Excel come off. Line breaks stay."""
    if _ORDINARY.fullmatch(cell):
        return cell
    text = _STRAY_JOINER.sub("", _COLOUR_CODE.sub("", cell).translate(_PLAIN))
    text = _SPACES.sub(lambda found: "\n" if "\n" in found[0] or "\r" in found[0] else " ", text).strip(" \n")
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if text.startswith(("'", "’", "‘", "`")) and text[1:2].isdigit() else text


def squeeze(name: str) -> str:
    """A name for comparing: clerks pad names with spaces."""
    return "".join(name.casefold().split())
