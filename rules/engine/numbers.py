"""Numbers as people type them, and as they are printed. Nothing passes through a float."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from rules.engine import units
from rules.engine.exact import exact
from rules.engine.text import Text
from rules.engine.units import Unit
from rules.engine.values import Bound, Span, Value

LONGEST = 40  # characters in one number
SPELLINGS = {
    spelling: unit
    for unit, spellings in (
        (units.M, "m 米"),
        (units.CM, "cm 厘米 公分"),
        (units.MM, "mm 毫米"),
        (units.M2, "m2 平方米 平米"),
        (units.KPA, "kpa kn/m2"),
        (units.MPA, "mpa n/mm2 兆帕"),
        (units.KN_M3, "kn/m3"),
        (units.KN, "kn 千牛"),
        (units.DEGREE, "° 度 deg"),
        (units.PERCENT, "%"),
        (units.ONE, "个 道 层 间"),
    )
    for spelling in spellings.split()
}
_NUMBER = re.compile(r"(?P<digits>[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)) ?(?P<unit>[^-+0-9., ].*)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_METRES_AND = re.compile(r"^([0-9]+) ?米 ?([0-9]{1,2})$")
_POWER = re.compile(r"(?<=[mMｍＭ])[²³](?!\d)")
_RANGE = re.compile(r"(?<=[^ ]) ?(?:~|-|–|—|至|到|to) ?")


class BadAnswer(ValueError):
    """What was given cannot be this fact's value. `suggestions` are what the person may have meant."""

    def __init__(self, why: Text, *suggestions: Fraction) -> None:
        super().__init__(why.en)
        self.why = why
        self.suggestions = suggestions


def tidy(typed: str) -> str:
    """Full-width forms, Chinese stops and stray spaces read as their plain twins."""
    plain = unicodedata.normalize("NFKC", typed).translate(str.maketrans("。·−〜", "..-~", "\u200b\ufeff"))
    return " ".join(plain.lower().split())


def printable(typed: str) -> str:
    """Text that is safe to quote in a message: no control codes, nothing that UTF-8 cannot hold."""
    return "".join(each if each.isprintable() else "\ufffd" for each in typed)


def read_number(typed: str, unit: Unit = units.ONE) -> Fraction:
    """`3,6`, `３．６`, `3。6`, `3.6 m`, `3米6` and `360cm` are all 3.6 in a field of metres."""
    if len(typed) > LONGEST:
        raise BadAnswer(Text("这个数太长了。", "That number is too long."))
    plain = _METRES_AND.sub(r"\1.\2米", tidy(typed))
    if unit == units.MPA:
        plain = re.sub(r"^m[ub]? ?", "", plain)  # grades: M2.5, Mb5, MU10
    found = _NUMBER.fullmatch(plain)
    if not found or _false_digit(typed):
        why = Text("“{typed}”不是一个数。", "“{typed}” is not a number.")
        raise BadAnswer(why.format(typed=printable(typed.strip())))
    given = SPELLINGS.get(found["unit"]) if found["unit"] else unit
    if given is None or given.dimension != unit.dimension or (given, unit) == (units.ONE, units.PERCENT):
        why = Text("这里不能用“{given}”作单位。", "“{given}” is not a unit for this field.")
        raise BadAnswer(why.format(given=printable(found["unit"])))
    number = exact(found["digits"].replace(",", ".")) * given.factor_to(unit)
    if _THOUSANDS.fullmatch(found["digits"]):
        why = Text(
            "逗号是小数点还是千位分隔符？请不用逗号再写一遍。", "Is the comma a decimal point? Write it without one."
        )
        raise BadAnswer(why, number, number * 1000)
    return exact(round(number, 9))


def read_range(typed: str, unit: Unit) -> tuple[Fraction, Fraction]:
    """One number, or two as in `1~2.5`. A unit after the second serves both."""
    plain = len(typed) <= 2 * LONGEST and not _false_digit(typed)
    parts = _RANGE.split(tidy(typed), maxsplit=1) if plain else [typed]
    if len(parts) == 1 or not parts[1]:
        number = read_number(typed, unit)
        return number, number
    first, second = (_NUMBER.fullmatch(_METRES_AND.sub(r"\1.\2米", part)) for part in parts)
    shared = second["unit"] or "" if first and second and not first["unit"] else ""
    return read_number(parts[0] + shared, unit), read_number(parts[1], unit)


def _false_digit(typed: str) -> bool:
    """Whether `tidy` would fold some sign into plain digits: 3² is not 32, nor is ㉑ 21."""
    signs = "" if typed.isascii() else _POWER.sub("", typed)
    return any(not each.isdecimal() and tidy(each)[:1].isdecimal() for each in signs)


def show(number: Bound, places: int = 3) -> str:
    """A decimal without trailing zeros, rounded for print only."""
    if isinstance(number, float):
        return "?"
    scaled = round(number * 10**places)
    whole, part = divmod(abs(scaled), 10**places)
    decimals = f"{part:0{places}d}".rstrip("0")
    return f"{'-' if scaled < 0 else ''}{whole}{'.' if decimals else ''}{decimals}"


def show_quantity(value: Value, unit: Unit = units.ONE, places: int = 3) -> str:
    digits = f"{show(value.low, places)}–{show(value.high, places)}" if isinstance(value, Span) else show(value, places)
    return f"{digits}{unit.symbol}" if unit in (units.PERCENT, units.DEGREE) else f"{digits} {unit.symbol}".strip()


def to_json(number: Fraction) -> int | float:
    """Numbers hold at most nine decimals, so the shortest float spells the same digits."""
    return int(number) if number.denominator == 1 else float(number)
