"""Kinds of answer that a heritage survey adds: what was seen, prose, dates, dated readings, closed lists."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cached_property

from rules.engine import (
    BadAnswer,
    Calculation,
    Context,
    Either,
    Expr,
    Fact,
    Gap,
    Line,
    Member,
    Number,
    Reason,
    Text,
    Unknown,
    Value,
    Words,
)
from rules.engine.dates import read_date
from rules.engine.expr import Not
from rules.engine.fact import NONE, Json
from rules.engine.numbers import read_number, show, tidy, to_json
from rules.engine.source import Code
from rules.engine.units import MM

SOUND, HIDDEN, OTHER_SIZE = "sound", "hidden", "other_size"
OUT_OF_SIGHT = Text("隐蔽未查：须探查或打开后再记录。", "Hidden: it must be probed or opened up.")
LONGEST_PROSE, MOST_READINGS, MOST_LISTED = 8000, 400, 10_000
_IS_GIVEN = Text("已填写 {0}", "{0} is given")
_NAME_THEM = Text(
    "工程师的意见须写明姓名、资格和依据。", "An engineer's finding needs a name, a qualification and a source."
)
NO_PERCENT_SIGN = Text(
    "按百分数记录时，受损量只填数字（如 30），总量填 100。",
    "For a percentage, give the damage as a bare number, such as 30, and the whole as 100.",
)
_NO_NAMES = ("none", "n/a", "unknown", "tbd", "没有", "不详", "未知", "暂无", "待定", "待补")
_COMMA = Text("、", "; ")


@dataclass(eq=False)
class Look(Fact):
    """What was seen: `sound`, `hidden`, or a list of signs. No answer means "not yet seen".

    A reading that belongs to a sign counts as that sign, so marking a member sound cannot bury a measurement.
    """

    signs: Mapping[str, Text]
    clear: Text = field(default=Text("已查，完好", "Seen and sound"))
    readings: dict[str, str] = field(default_factory=dict)  # a fact's id, and its sign
    type = "signs"

    def __post_init__(self) -> None:
        self.sound = SOUND

    def is_adverse(self, value: Value) -> bool:
        if isinstance(value, tuple):
            return bool(self.adverse and set(value) - {OTHER_SIZE})
        return super().is_adverse(value)

    def read_one(self, given: Json, key: str) -> Value:
        listed = re.split(r"[,、; ]+", tidy(given[:400])) if isinstance(given, str) else given
        if listed == [SOUND]:
            return ()
        if listed == [HIDDEN]:
            return Unknown(frozenset({Gap(Reason.CANNOT_TELL, key, OUT_OF_SIGHT)}))
        if isinstance(listed, list) and listed and all(isinstance(s, str) and s in self.signs for s in listed):
            return tuple(sign for sign in self.signs if sign in listed)
        why = Text("须填 sound、hidden，或列出以下各项：{codes}。", "Give sound, hidden, or a list of: {codes}.")
        raise BadAnswer(why.format(codes=", ".join(self.signs)))

    def write(self, value: Value) -> Json:
        return HIDDEN if is_hidden(value) else list(value) or SOUND

    def describe(self, value: Value, places: int = 3) -> Text:
        if isinstance(value, tuple):
            return _COMMA.join(self.signs[sign] for sign in value) if value else self.clear
        if type(value) is Unknown and value.because(Reason.UNANSWERED):
            return Text("未查", "Not yet seen")
        return Text("隐蔽", "Hidden") if is_hidden(value) else super().describe(value, places)

    def has(self, *signs: str) -> Expr:
        return Shows(self, signs)

    def if_seen(self, sign: str | tuple[str, ...], holds: Expr) -> Expr:
        """True where the sign was not seen. Where it was, its readings are asked and decide."""
        return IfSeen(Shows(self, (sign,) if isinstance(sign, str) else sign), holds)

    def lacks(self, *signs: str) -> Expr:
        return Lacks(Shows(self, signs))

    def shown(self, context: Context, key: str) -> tuple[str, ...]:
        """The signs that were ticked, and those that a reading shows."""
        seen, at = context.values.get(key), key.removeprefix(self.id)
        found = {sign for fact, sign in self.readings.items() if fact + at in context.values}
        found.update(seen if isinstance(seen, tuple) else ())
        return tuple(sign for sign in self.signs if sign in found)

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        key = self.key(member)
        seen = context.answer(key)
        yield Line(self.name, self.describe(self.shown(context, key) if isinstance(seen, tuple) else seen))

    def measured(self, context: Context) -> set[str]:
        """The ids of the members that have a reading."""
        found: set[str] | None = context.memo.get((self, Amount))
        if found is None:
            found = context.memo[self, Amount] = {id for fact in self.readings for id in context.answered(fact)}
        return found


def is_hidden(value: Value) -> bool:
    return type(value) is Unknown and any(gap.why is OUT_OF_SIGHT for gap in value.gaps)


class Shows(Expr):
    def __init__(self, look: Look, signs: tuple[str, ...]) -> None:
        if strangers := set(signs) - set(look.signs):
            raise ValueError(f"{sorted(strangers)} are not signs of {look.id}")
        self.look, self.parts, self.signs = look, (look,), frozenset(signs)

    @cached_property
    def readings(self) -> list[str]:
        return [fact for fact, sign in self.look.readings.items() if sign in self.signs]

    def source(self, code: Code) -> str:
        return (
            f"member not in context.memo.get({code.name(self.look)}, ()) and {code.name(self)}._look(context, member)"
        )

    def _look(self, context: Context, member: Member | None) -> Value:
        look = self.look
        seen, id = look.evaluate(context, member), member.ids[look.owner.id] if member and look.owner else ""
        if id in look.measured(context):
            if any((f"{fact}@{id}" if id else fact) in context.values for fact in self.readings):
                return True
        elif seen == ():  # most members of a large building, so the other checks on it look no further
            context.memo.setdefault(look, set()).add(member)
        if type(seen) is tuple:
            return not self.signs.isdisjoint(seen)
        if type(seen) is Either and len(found := {self.signs.isdisjoint(each) for each in seen.options}) == 1:
            return not found.pop()
        return seen if type(seen) is Unknown else Unknown(seen.gaps)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        signs = Text("或", " or ").join(words for sign, words in self.look.signs.items() if sign in self.signs)
        return Text("见到“{signs}”", "seen: “{signs}”").format(signs=signs)


class Lacks(Not):
    def __init__(self, shows: Shows) -> None:
        self.parts, self.look = (shows,), shows.look

    def source(self, code: Code) -> str:
        return f"member in context.memo.get({code.name(self.look)}, ()) or ({super().source(code)})"


class IfSeen(Expr):
    def __init__(self, shows: Shows, holds: Expr) -> None:
        self.parts, self.look = (holds, shows), shows.look

    def source(self, code: Code) -> str:
        return f"member in context.memo.get({code.name(self.look)}, ()) or {code.name(self)}._judge(context, member)"

    def _judge(self, context: Context, member: Member | None) -> Value:
        seen = self.parts[1].evaluate(context, member)
        if seen is False:
            return True
        if seen is True:
            return self.parts[0].evaluate(context, member)
        disputed = seen.because(Reason.RANGE)
        return True if disputed and self.parts[0].evaluate(context, member) is True else seen

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        holds, shows = self.parts
        return (holds if shows.evaluate(context, member) is True else shows).explain(context, member)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        holds, seen = map(write, self.parts)
        return Text("(若 {seen}，则 {holds})", "(if {seen} then {holds})").format(seen=seen, holds=holds)


class Amount(Number):
    """A measured fault, such as a lean. Zero is none."""

    def is_adverse(self, value: Value) -> bool:
        return super().is_adverse(value) and (isinstance(value, Unknown) or value not in (0, NONE))


class Extent(Amount):
    """A length, area or volume in the surveyor's own unit. 30% would be read as 0.3 of that unit, so it is refused."""

    def read_one(self, given: Json, key: str) -> Value:
        if isinstance(given, str) and "%" in tidy(given[:100]):
            raise BadAnswer(NO_PERCENT_SIGN)
        return super().read_one(given, key)


class Credential(Words):
    """An engineer's name, qualification or source."""

    @cached_property
    def given(self) -> Expr:
        """True once it is filled in with more than "none" or a single mark; never false."""

        def value(context: Context, member: Member | None) -> Value:
            words = self.evaluate(context, member)
            if isinstance(words, str) and (sum(map(str.isalnum, words)) < 2 or tidy(words) in _NO_NAMES):
                return Unknown(frozenset({Gap(Reason.CONFLICT, self.key(member), _NAME_THEM)}))
            return words if type(words) is Unknown else True

        return Calculation(self.name, value, [self], per=self.owner, working=self.explain, reads=_IS_GIVEN)


class Prose(Fact):
    """Paragraphs for the report."""

    type = "text"
    long = True

    def read_one(self, given: Json, key: str) -> Value:
        if not isinstance(given, str) or not given.strip() or len(given) > LONGEST_PROSE:
            why = Text("请填写文字，不超过 {most} 字。", "Give text of at most {most} characters.")
            raise BadAnswer(why.format(most=LONGEST_PROSE))
        lines = [" ".join(line.split()) for line in given.strip().splitlines()]
        if not all(line.isprintable() for line in lines) and any(
            unicodedata.category(each) in ("Cc", "Cs") for line in lines for each in line
        ):
            raise BadAnswer(Text("文字中有无法显示的字符。", "The text holds a character that cannot be shown."))
        return "\n".join(lines)


class Day(Fact):
    type = "date"
    dated = True

    def read_one(self, given: Json, key: str) -> Value:
        return read_date(given).isoformat()


class Series(Fact):
    """Repeat readings in millimetres, stored as `{"2024-05-31": 1.2, …}` and read as (date, value) pairs in order."""

    type = "series"
    dated = True
    unit = MM

    def read_one(self, given: Json, key: str) -> Value:
        if not isinstance(given, dict) or not 0 < len(given) <= MOST_READINGS:
            why = Text("须按日期列出 1 至 {most} 次读数。", "Give from 1 to {most} readings, each under its date.")
            raise BadAnswer(why.format(most=MOST_READINGS))
        readings: dict[date, Fraction] = {}
        for day, typed in given.items():
            if type(typed) not in (str, int, float) or (type(typed) is int and abs(typed) > 10**9):
                raise BadAnswer(Text("每次读数须为一个数。", "Each reading must be one number."))
            value = read_number(f"{typed:.9f}" if type(typed) is float else str(typed), MM)
            if abs(value) > 5000:
                raise BadAnswer(Text("读数不能超过 5000 mm。", "A reading cannot exceed 5000 mm."))
            if readings.setdefault(read_date(day), value) != value:
                raise BadAnswer(Text("同一天有两个不同的读数。", "One day has two different readings."))
        return tuple(sorted(readings.items()))

    def combine(self, candidates: list[Value], gaps: frozenset[Gap]) -> Value:
        """Readings that two people added on different days are no dispute."""
        if all(type(each) is tuple for each in candidates):
            merged = {reading for each in candidates for reading in each}
            if len(merged) == len(dict(merged)):
                return tuple(sorted(merged))
        return super().combine(candidates, gaps)

    def is_adverse(self, value: Value) -> bool:
        """Whether the readings show any movement, or any crack."""
        return any(level for _, level in value) if isinstance(value, tuple) else super().is_adverse(value)

    def write(self, value: Value) -> Json:
        return {day.isoformat(): to_json(reading) for day, reading in value}

    def describe(self, value: Value, places: int = 3) -> Text:
        if isinstance(value, tuple):
            return Text.same("; ".join(f"{day}: {show(reading)} mm" for day, reading in value))
        return super().describe(value, places)


class Roster(Fact):
    """ "The list is complete", naming the added members that it saw. An empty list says that there are none."""

    type = "roster"

    def read_one(self, given: Json, key: str) -> Value:
        listed = isinstance(given, list) and len(given) <= MOST_LISTED
        if not listed or not all(isinstance(id, str) and self.knows(id) for id in given):
            raise BadAnswer(Text("须列出有效的构件编号；没有则为 []。", "List valid member ids, or [] for none."))
        return tuple(sorted(set(given)))

    def knows(self, id: str) -> bool:
        return bool(self.pattern.fullmatch(id))

    pattern: re.Pattern[str]

    def write(self, value: Value) -> Json:
        return list(value)

    def describe(self, value: Value, places: int = 3) -> Text:
        if isinstance(value, tuple):
            return Text("已列全（另加 {n} 项）", "Complete ({n} added)").format(n=len(value))
        return super().describe(value, places)


class Volunteered(Expr):
    """Whether one of these has an answer although nobody asked; away from a member, for any member. It asks nothing."""

    def __init__(self, *facts: Fact) -> None:
        self.facts = facts

    def source(self, code: Code) -> str:
        own = " or ".join(f"{fact.key_source(code)} in context.values" for fact in self.facts) or "False"
        return f"({own}) if member else any(map(context.answered, {code.name([fact.id for fact in self.facts])}))"

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text("已录入 {what}", "{what} was entered").format(what=" / ".join(map(write, self.facts)))


class Begun(Volunteered):
    """Whether an outside analysis has been entered. Wherever the rules look for one, the screens offer it."""

    def __init__(self, name: Text, result: Fact, *others: Fact) -> None:
        self.name, self.result, self.facts = name, result, (result, *others)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        context.memo.setdefault(Begun, set()).add(self.result.key(member))
        return super().evaluate(context, member)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text("已录入“{name}”", "“{name}” was entered").format(name=self.name)
