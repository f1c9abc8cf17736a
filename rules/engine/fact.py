"""Facts: physical observations with a permanent id. They own the questions and hold no limits."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

from rules.engine import units
from rules.engine.context import ByMember, Context, Member, Members
from rules.engine.exact import Exact, exact, ratio
from rules.engine.expr import NO, YES, Expr, IsOneOf, Line
from rules.engine.numbers import BadAnswer, read_number, read_range, show, show_quantity, tidy, to_json
from rules.engine.source import Code
from rules.engine.text import Text
from rules.engine.units import Unit
from rules.engine.values import (
    LAPSED,
    Either,
    Gap,
    Reason,
    Span,
    Unknown,
    Value,
    bounds,
    candidates,
    is_bounded,
    off_table,
    one_of,
    options,
)

Json: TypeAlias = Any
CANNOT_TELL = "cannot_tell"
NONE = "none"  # "there is none", which is an answer
MOST_CANDIDATES = 20
DEEPEST = 3  # a dispute may be between answers that list candidates themselves
LONGEST_TEXT = 200
MOST_SPELLINGS = 256


@dataclass(eq=False)
class Fact(Expr):
    """`sound` is what "seen and sound" records; a measurement never has one.

    `adverse` marks the answers that are evidence against the house, whichever rules read it: True for all but the
    sound one. The lack of a detail that only some houses need is no such evidence.
    """

    id: str
    name: Text = field()
    hint: Text | None = field(default=None, kw_only=True)
    owner: Members | None = field(default=None, kw_only=True)
    sound: Json = field(default=None, kw_only=True)
    adverse: bool | tuple[Json, ...] = field(default=False, kw_only=True)
    hidden: bool = field(default=False, kw_only=True)  # built in, so that a look cannot vouch for it
    again: Members | None = field(default=None, kw_only=True)  # asked again of each further part of this kind
    type = "fact"

    @property
    def sound_at_sight(self) -> Json:
        return None if self.hidden else self.sound

    def is_adverse(self, value: Value) -> bool:
        """Whether anyone gave such an answer. "Cannot tell" is none."""
        if isinstance(value, Unknown):
            return any(self.is_adverse(each) for each in candidates(value))
        if isinstance(self.adverse, tuple):
            return value in self.adverse
        return self.adverse and self.write(value) != self.sound

    dated = False  # whether its answer is, or holds, dates
    longest_kept = 24  # characters in an answer whose value is kept for the next reading

    def key(self, member: Member | None) -> str:
        if self.owner is None:
            return f"{self.id}@{member.part.id}" if member and member.part and self.again else self.id
        if member is None:
            raise TypeError(f"{self.id} belongs to a {self.owner.id}")
        return f"{self.id}@{member.ids[self.owner.id]}"

    def key_source(self, code: Code) -> str:
        """`key(member)`, without the call."""
        return f"{code.name(self.key_of)}[member]" if self.owner or self.again else code.name(self.id)

    @cached_property
    def key_of(self) -> ByMember:
        return ByMember(self.key)

    def source(self, code: Code) -> str:
        return _answer(code, self.key_source(code) if self.owner else code.name(self.id))

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        yield Line(self.name, self.describe(context.answer(self.key(member))))

    def describe(self, value: Value, places: int = 3) -> Text:
        if type(value) is Unknown and any(gap.why is LAPSED for gap in value.gaps):
            return LAPSED
        if type(value) is Unknown:
            return Text("无法判断", "Cannot tell") if value.because(Reason.CANNOT_TELL) else Text("未填", "Unanswered")
        return super().describe(value, places)

    def read(self, given: Json, key: str) -> Value:
        """The value of an answer as it is stored or written in a file."""
        kind = type(given)
        if kind not in (bool, int, float, str) or (kind is str and len(given) > self.longest_kept):
            return self._read(given, key, DEEPEST)
        value = self.spellings.get((kind, given))
        if value is None:
            value = self._read(given, key, DEEPEST)
            if (
                type(value) is Exact or isinstance(value, (bool, str, tuple))
            ) and self.type != "text":  # an unknown names its own key
                if len(self.spellings) >= MOST_SPELLINGS:
                    self.spellings.clear()
                self.spellings[kind, given] = value
        return value

    @cached_property
    def spellings(self) -> dict[tuple[object, Json], Value]:
        """A survey is read again after every answer, and its members repeat the same few values."""
        return {}

    def _read(self, given: Json, key: str, depth: int) -> Value:
        if given == CANNOT_TELL:
            return Unknown(frozenset({Gap(Reason.CANNOT_TELL, key)}))
        if isinstance(given, dict) and set(given) == {"any_of"}:
            listed = given["any_of"]
            if not isinstance(listed, list) or not 0 < len(listed) <= MOST_CANDIDATES:
                why = Text("any_of 须列出 1 至 {most} 个值。", "any_of must list from 1 to {most} values.")
                raise BadAnswer(why.format(most=MOST_CANDIDATES))
            if not depth:
                raise BadAnswer(Text("any_of 嵌套太深。", "any_of is nested too deeply."))
            found = [self._read(each, key, depth - 1) for each in listed]
            value = self.combine(found, frozenset({Gap(Reason.RANGE, key)}))
            if type(value) is Unknown:
                told = (one for each in found for one in (each.told if type(each) is Unknown else (each,)))
                return Unknown(value.gaps, tuple(dict.fromkeys(told)))
            return value
        return self.read_one(given, key)

    def combine(self, found: list[Value], gaps: frozenset[Gap]) -> Value:
        return one_of(found, gaps)

    def read_one(self, given: Json, key: str) -> Value:
        if not isinstance(given, str) or not given.strip() or len(given) > LONGEST_TEXT:
            why = Text("请填写文字，不超过 {most} 字。", "Give text of at most {most} characters.")
            raise BadAnswer(why.format(most=LONGEST_TEXT))
        words = " ".join(given.split())
        if any(unicodedata.category(each) in ("Cc", "Cs") for each in words):
            raise BadAnswer(Text("文字中有无法显示的字符。", "The text holds a character that cannot be shown."))
        return words

    def write(self, value: Value) -> Json:
        """The one spelling in which a single value is stored."""
        return value

    @cached_property
    def recorded(self) -> Expr:
        """True once there is an answer; never false."""
        return Recorded(self)


class Recorded(Expr):
    def __init__(self, fact: Fact) -> None:
        self.parts = (fact,)

    def source(self, code: Code) -> str:
        value = code.variable()
        return f"type({value} := {code.value(self.parts[0])}) is not Unknown or {value}"


class Words(Fact):
    type = "text"


class YesNo(Fact):
    type = "boolean"
    options: Mapping[bool, Text] = {True: YES, False: NO}

    def read_one(self, given: Json, key: str) -> Value:
        word = _code(given)
        if word in ("true", "yes", "是"):
            return True
        if word in ("false", "no", "否"):
            return False
        raise BadAnswer(Text("只能答“是”（true）或“否”（false）。", "The answer must be true or false."))


@dataclass(eq=False)
class Choice(Fact):
    options: Mapping[str, Text]
    type = "choice"

    def read_one(self, given: Json, key: str) -> Value:
        if (code := _code(given)) in self.options:
            return sys.intern(code)
        why = Text("只能选以下之一：{codes}。", "The answer must be one of: {codes}.")
        raise BadAnswer(why.format(codes=", ".join(self.options)))

    def describe(self, value: Value, places: int = 3) -> Text:
        return self.options[value] if isinstance(value, str) else super().describe(value, places)


@dataclass(eq=False)
class Number(Fact):
    """Outside `possible` a value is refused; outside `usual` it is queried. Both read like `2.2~4.5`.

    `none` words the answer "there is none" where that can be true. `picks` are common values, offered as one tap.
    """

    unit: Unit = field()
    possible: str
    usual: str | None = None
    whole: bool = False
    none: Text | None = None
    picks: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.type = "integer" if self.whole else "number"
        self.limits = _range(self.possible)
        self.expected = _range(self.usual or self.possible)
        self._floor, self._ceiling = max(float(self.limits[0]), 1e-6), min(float(self.limits[1]), 1e6)

    def read(self, given: Json, key: str) -> Value:
        kind = type(given)  # A plain number well inside its limits needs no tidying and no checks.
        if (kind is int or (kind is float and not self.whole)) and self._floor < given < self._ceiling:
            return _exact(given)
        return super().read(given, key)

    def source(self, code: Code) -> str:
        given, value = super().source(code), code.variable()
        if self.none is None:
            return given
        return f"{value} if type({value} := {given}) is Exact else {code.name(self)}._if_any({value})"

    def _if_any(self, value: Value) -> Value:
        if isinstance(value, Either):  # a dispute over whether there is one: the number, should there be
            return one_of((each for each in value.options if each is not NONE), value.gaps)
        return off_table(self.none) if value is NONE and self.none else value

    @cached_property
    def exists(self) -> Expr:
        return ~IsOneOf(AsGiven(self), frozenset({NONE}))

    def describe(self, value: Value, places: int = 3) -> Text:
        return self.none if self.none and value is NONE else super().describe(value, places)

    def read_one(self, given: Json, key: str) -> Value:
        if given == NONE and self.none:
            return NONE
        if isinstance(given, dict) and set(given) == {"min", "max"}:
            low, high = (read_number(_spell(given[end]), self.unit) for end in ("min", "max"))
        elif type(given) in (int, float) and 0 <= given < 10**9:  # nothing to tidy, and no unit to convert
            low = high = _exact(given)
        else:
            low, high = read_range(_spell(given), self.unit)
        for end in (low,) if low is high else (low, high):
            self._refuse_impossible(end)
        if self.sound == NONE and high == 0:  # a crack of 0 mm is no crack
            return NONE
        if low is not high and low > high:
            raise BadAnswer(Text("范围须先写小值，再写大值。", "Write the smaller end of a range first."))
        return low if low is high or low == high else Span(low, high, frozenset({Gap(Reason.RANGE, key)}))

    def combine(self, found: list[Value], gaps: frozenset[Gap]) -> Value:
        flat = [option for each in found for option in options(each)]
        numbers = [each for each in flat if each is not NONE]
        if len(numbers) in (0, len(flat)) or any(type(each) is Unknown for each in flat):
            return one_of(flat, gaps)
        return Either(frozenset({NONE, one_of(numbers, gaps)}), gaps)

    def write(self, value: Value) -> Json:
        if isinstance(value, Span):
            return {"min": to_json(exact(value.low)), "max": to_json(exact(value.high))}
        return value if value is NONE else to_json(value)

    def query(self, value: Value) -> BadAnswer | None:
        """The doubt to raise about a value that is possible but unusual."""
        for end in (end for each in options(value) if each is not NONE and is_bounded(each) for end in bounds(each)):
            if not self.expected[0] <= end <= self.expected[1]:
                why = Text("{value} 很少见，请核对。", "{value} is unusual. Please check it.")
                return BadAnswer(why.format(value=show_quantity(end, self.unit)), *self._slips(exact(end)))
        return None

    def _refuse_impossible(self, value: Fraction) -> None:
        low, high = self.limits
        if value < 0:
            raise BadAnswer(Text("这里不能是负数。", "This cannot be negative."))
        if not low <= value <= high:
            why = Text(
                "{value} 不可能：应在 {low} 至 {high} 之间。",
                "{value} is not possible: it must be from {low} to {high}.",
            )
            if slips := self._slips(value):
                why = Text("{why}是不是 {meant}？", "{why} Did you mean {meant}?").format(
                    why=why, meant=show_quantity(slips[0], self.unit)
                )
            parts = {"value": show_quantity(value, self.unit), "low": show(low), "high": show_quantity(high, self.unit)}
            raise BadAnswer(why.format(**parts), *slips)
        if self.whole and value.denominator != 1:
            raise BadAnswer(Text("须为整数。", "This must be a whole number."))

    def _slips(self, value: Fraction) -> list[Fraction]:
        """The usual length that a wrong unit or a lost decimal point would have turned into this one.

        Damage gets none: the smaller reading would be one tap from hiding it.
        """
        if self.unit.dimension != units.M.dimension or not value or self.adverse or not self.expected[0]:
            return []
        tries = (value / 1000, value / 100, value / 10, value * 1000, value * 10)
        return [each for each in tries if self.expected[0] <= each <= self.expected[1]][:1]


class AsGiven(Expr):
    def __init__(self, fact: Fact) -> None:
        self.parts, self.fact = (fact,), fact

    def source(self, code: Code) -> str:
        value, given = code.variable(), _answer(code, self.fact.key_source(code))
        return f"{code.name(self)}._of_range({value}) if type({value} := {given}) is Span else {value}"

    def _of_range(self, value: Span) -> Value:
        may_be_none = value.low == 0 and self.fact.sound == NONE
        return Either(frozenset({NONE, "some"}), value.gaps) if may_be_none else "some"


def _answer(code: Code, key: str) -> str:
    """`context.answer(key)`, without the call where there is an answer."""
    value, own = code.variable(), key if key.isidentifier() else code.variable()
    found = f"({value} := context.values.get({key if own is key else f'{own} := {key}'}))"
    return f"context.answer({own}) if {found} is None else context.read.add({own}) or {value}"


def _code(given: Json) -> str:
    """A short word, a truth or a small whole number, as a code; anything else matches none."""
    if (isinstance(given, str) and len(given) <= LONGEST_TEXT) or (isinstance(given, int) and abs(given) < 10**18):
        return tidy(str(given)).replace(" ", "")
    return ""


def _range(written: str) -> tuple[Fraction, Fraction]:
    low, high = written.split("~")
    return exact(low), exact(high)


@lru_cache(4096)
def _exact(given: float) -> Fraction:
    """To nine places: the number that was written, not its binary neighbour."""
    return exact(given) if type(given) is int else ratio(int(_spell(given).replace(".", "")), 10**9)


def _spell(given: Json) -> str:
    if isinstance(given, float):
        return f"{given:.9f}"
    if isinstance(given, str) or (type(given) is int and abs(given) < 10**18):
        return str(given)
    raise BadAnswer(Text("这里须填一个数或一个范围。", "This must be a number or a range."))


def choices(**labels: tuple[str, str]) -> dict[str, Text]:
    return {code: Text(zh, en) for code, (zh, en) in labels.items()}
