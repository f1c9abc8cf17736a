"""How tall the plan on a report's first page can be. CSS cannot give it the rest of a page in every printer."""

from __future__ import annotations

import re
from html import unescape
from math import ceil

HEIGHTS = (115, 100, 85, 70, 58, 46)  # in mm; report.css has a class for each
_PAGE, _LINE, _CAPTIONS = 259, 162, 18  # the page's height, the length of an indented line, and what goes with the plan
_LETTER = {"zh": 4.06, "en": 3.53}  # the page's font size
# The height of each element beside its lines of text, in letters: margins, borders and larger type.
_EXTRA = {"h1": 1.2, "h2": 1.1, "p": 0.3, "li": 0.1, "tr": 0.6, "div": 1.6, "br": 0}


def room_left(html: str, language: str) -> int:
    """The greatest of `HEIGHTS` that fits on a page with this text, by an estimate that errs towards less."""
    letter = _LETTER[language]
    pieces = re.split(rf"<({'|'.join(_EXTRA)})\b[^>]*>", html)
    letters = 0.0
    for tag, inside in zip(pieces[1::2], pieces[2::2], strict=True):
        words = " ".join(unescape(re.sub("<[^>]*>", "", inside)).split())
        length = sum(0.53 if each.isascii() else 1 for each in words) * letter
        letters += _EXTRA[tag] + 1.4 * ceil(length / (_LINE / 2 if tag == "tr" else _LINE))
    return next((each for each in HEIGHTS if each <= _PAGE - _CAPTIONS - letters * letter), HEIGHTS[-1])
