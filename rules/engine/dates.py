"""Reading a date, in the ways that people and spreadsheets write one."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date

from rules.engine.numbers import BadAnswer, tidy
from rules.engine.text import Text

_DIVIDED = r"([0-9]{4}) *[-/.年] *([0-9]{1,2}) *[-/.月] *([0-9]{1,2}) *[日号]?(?: 00:00:00)?"
_RUN_TOGETHER = r"([12][0-9]{3}) *([0-9]{2}) *([0-9]{2})"
NO_DATE = Text("日期请按年、月、日写成 2026-05-01 的样子。", "Write the date like 2026-05-01: year, month and day.")


def read_date(given: object) -> date:
    """Read 2026-05-01, 2026/5/1, 2026.5.1, 20260501 or 2026年5月1日."""
    if type(given) is int and 0 < given < 10**8:
        given = str(given)
    typed = tidy(given[:100]) if isinstance(given, str) else ""
    if found := re.fullmatch(_DIVIDED, typed) or re.fullmatch(_RUN_TOGETHER, typed):
        with suppress(ValueError):
            return date(*map(int, found.groups()))
    raise BadAnswer(NO_DATE)
