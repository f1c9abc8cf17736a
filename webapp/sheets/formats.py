"""Number formats: what a workbook's cell shows for the value that it holds."""

from __future__ import annotations

import operator
import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from rules.engine import Text
from rules.engine.numbers import printable
from webapp.sheets.grid import Cell, number_text

EPOCHS = (date(1899, 12, 30), date(1904, 1, 1))
CHINESE_DATES = {*range(27, 37), *range(50, 59)}  # built-in formats, which a file names only by number
_TOKEN = re.compile(r'"[^"]*"|\[[^]]*]|[\\!_*].|general|g/通用格式|g/標準|e[-+]0+|.', re.IGNORECASE | re.DOTALL)
_GENERAL = ("general", "g/通用格式", "g/標準", "@")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_DIGITS = ("0", "#", "?")
_INVISIBLE = Text("单元格的格式使它不显示，未读取。", "The cell's format hides it, so it is not read.")
_ROUNDED = Text(
    "显示的是四舍五入后的数，读取的是单元格里完整的数。",
    "The cell shows a rounded number. The full number that it holds is read.",
)
_UNREADABLE = Text(
    "无法按数字格式“{code}”读取。请把单元格设为“文本”，照显示的样子重新录入。",
    "The number format “{code}” cannot be read. Format the cell as Text, and type what it shows.",
)


class _Section(NamedTuple):
    """One of the parts that semicolons divide a format into. A token is a symbol, or words after a quote."""

    tokens: tuple[str, ...]
    condition: tuple[str, float] | None


def shown_text(text: str, code: str) -> Cell:
    sections = _sections(code)
    tokens = sections[-1].tokens
    if len(sections) < 4 and "@" not in tokens:
        return Cell(text)
    shown = "".join(text if token in _GENERAL else _words(token) for token in tokens)
    return Cell(shown) if shown.strip() or not text.strip() else Cell("", _INVISIBLE)


def shown_number(value: float, code: str, epoch: date = EPOCHS[0]) -> Cell:
    """With the format's words, leading zeros and percent sign, but with no digit rounded away. A date is in ISO form."""
    tokens, signed = _section_for(value, _sections(code))
    if tokens == ("general",) and signed:
        return Cell(number_text(value))
    if any(token in ("y", "m", "d", "h", "s") for token in tokens):
        return Cell(str(epoch + timedelta(value)) if 0 <= value < 10**6 else number_text(value))
    places = [
        at for at, token in enumerate(tokens) if token in _DIGITS or token in _GENERAL or token[:2] in ("e+", "e-")
    ]
    if not places:
        words = "".join(map(_words, tokens))
        return Cell(words) if words.strip() else Cell("", _INVISIBLE)
    before, after = ("".join(map(_words, part)) for part in (tokens[: places[0]], tokens[places[-1] + 1 :]))
    if "." in tokens[: places[0]]:
        before, places = before.removesuffix("."), [places[0] - 1, *places]
    body = tokens[places[0] : places[-1] + 1]
    if not signed:  # brackets or red stand for the minus sign
        before, after = before.strip("(- "), after.strip(") ")
    number = number_text(abs(value) * 100 ** tokens.count("%"))
    digits = None if tokens[places[-1] + 1 :][:1] == (",",) else _digits(number, body)  # a last comma shows thousands
    if digits is None:
        return Cell(number_text(value), fault=_UNREADABLE.format(code=printable(code[:40])))
    decimals = sum(token in _DIGITS for token in body[body.index(".") :]) if "." in body else 0
    rounded = body[-1] in _DIGITS and "E" not in number and len(number.partition(".")[2]) > decimals
    text = f"{before}{'-' * (value < 0)}{digits}{after.removeprefix('.')}".strip()
    return Cell(text, _ROUNDED if rounded else None)


def _digits(number: str, body: tuple[str, ...]) -> str | None:
    """The number set into the places of a format such as 000 or 0"-"00. None if that cannot be done."""
    whole, point, fraction = number.partition(".")
    places = [token for token in (body[: body.index(".")] if "." in body else body) if token != ","]
    if "E" in number or body[-1] not in _DIGITS:
        return number
    if "/" in body:
        return None if fraction else number
    if any(_words(token) for token in places if token not in _DIGITS) and '".' in places:
        return None  # 0!.0 moves the point, to show tens of thousands
    left, shown = list(whole), []
    for token in reversed(places):
        shown.append(_words(token) if token not in _DIGITS else left.pop() if left else "0" * (token == "0"))
    return "".join([*left, *reversed(shown)]) + point + fraction


def _section_for(value: float, sections: tuple[_Section, ...]) -> tuple[tuple[str, ...], bool]:
    """The tokens that show this value, and whether they leave its sign to be added."""
    numeric = [each for each in sections[:3] if "@" not in each.tokens] or [_Section(("general",), None)]
    if any(each.condition for each in numeric):
        fitting = (tokens for tokens, test in numeric if not test or _TESTS[test[0]](value, test[1]))
        return next(fitting, ("general",)), True
    if value < 0 and len(numeric) > 1:
        return numeric[1].tokens, False
    return numeric[2 if value == 0 and len(numeric) > 2 else 0].tokens, True


@lru_cache(maxsize=256)
def _sections(code: str) -> tuple[_Section, ...]:
    sections: list[_Section] = []
    tokens: list[str] = []
    condition = None
    for token in [*_TOKEN.findall(code[:255] or "General"), ";"]:
        if token == ";":
            sections.append(_Section(tuple(tokens or ["general"] * bool(condition)), condition))
            tokens, condition = [], None
        elif found := _CONDITION.fullmatch(token):
            condition = (found[1], float(found[2]))
        elif token[0] in '"\\!':
            tokens.append('"' + token[1:].removesuffix('"'))
        elif token[0] not in "[_*":  # colours and padding show no text
            tokens.append(token.lower() if len(token) > 1 or token in "YMDHS" else token)
    return tuple(sections)


def _words(token: str) -> str:
    return token.removeprefix('"')
