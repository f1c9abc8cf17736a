"""What a monitoring point's dated readings show."""

from __future__ import annotations

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from functools import lru_cache

from rules.engine import Calculation, Context, Defective, Expr, Member, Text, Unknown, Value, all_of
from rules.engine.exact import ratio
from rules.engine.units import MM, ONE, Unit
from rules.engine.values import off_table
from rules.facts.heritage import ground

Readings = Sequence[tuple[date, Fraction]]
RISING = Text(
    "读数显示持续上升。沉降须记为正值，请核对。",
    "The readings show a steady rise. Settlement is written as positive: check the sign.",
)
TOO_SHORT = Text("观测须至少持续两个月。", "Readings must span at least two months.")
UNDER_A_MONTH = Text("观测须至少持续一个月。", "Readings must span at least a month.")


@lru_cache(1024)
def _months_on(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def _at(readings: Readings, day: date) -> Fraction:
    after = bisect_left(readings, day, lo=1, key=lambda reading: reading[0])
    (start, first), (end, last) = readings[after - 1], readings[after]
    level: Fraction = first + (last - first) * ratio((day - start).days, (end - start).days)
    return level


def _months_running(readings: Readings) -> list[tuple[Fraction, Fraction]]:
    """What was settled in one month and in the next, wherever two months begin, meet or end at a reading."""
    windows = {tuple(_months_on(day, shift + n) for n in range(3)) for day, _ in readings for shift in (0, -1, -2)}
    within = [days for days in windows if readings[0][0] <= days[0] and days[2] <= readings[-1][0]]
    level = {day: _at(readings, day) for day in set().union(*within)}
    return [(level[b] - level[a], level[c] - level[b]) for a, b, c in within]


def sustained_rate(readings: Readings) -> Fraction | None:
    """The most that was settled in each of two months running. None if the readings span less."""
    return max(map(min, _months_running(readings)), default=None)


def _rate(readings: Readings) -> Value:
    if not (months := _months_running(readings)):
        return off_table(TOO_SHORT)
    settling, rising = max(map(min, months)), -min(map(max, months))
    return off_table(RISING) if rising > 2 >= settling else settling


def _widening(readings: Readings) -> Value:
    latest, month_ago = readings[-1][1], _months_on(readings[-1][0], -1)
    if len(readings) > 1 and latest > readings[-2][1]:
        return True
    if readings[0][0] > month_ago:
        return off_table(UNDER_A_MONTH)
    return bool(latest > _at(readings, month_ago))


def _spread(readings: Readings) -> Fraction:
    levels = [level for _, level in readings]
    return max(levels) - min(levels)


def _last_month(readings: Readings) -> Fraction:
    month_ago = _months_on(readings[-1][0], -1)
    start = [(month_ago, _at(readings, month_ago))] if readings[0][0] < month_ago else []
    return _spread([*start, *(each for each in readings if each[0] >= month_ago)])


def _shown(name: Text, reads: Text, function: Callable[[Readings], Value], unit: Unit = MM) -> Expr:
    def value(context: Context, gauge: Member | None) -> Value:
        readings = ground.readings.evaluate(context, gauge)
        return Unknown(readings.gaps) if isinstance(readings, Unknown) else function(readings)

    return Calculation(name, value, [ground.readings], unit=unit, per=ground.GAUGES, reads=reads)


RATE = _shown(
    Text("连续两个月的月沉降量", "Monthly settlement, kept up for two months"),
    Text(
        "max min(s1 − s0, s2 − s1)；s0、s1、s2 为 {0} 中依次相隔一个月的三个值，其间线性内插",
        "max min(s1 − s0, s2 − s1), over any s0, s1 and s2 a month apart in {0}, with straight lines between readings",
    ),
    _rate,
)
LATEST = _shown(
    Text("最近读数", "Latest reading"), Text("{0} 的最后一个", "the last of {0}"), lambda readings: readings[-1][1]
)
WIDENING = _shown(
    Text("仍在加宽", "Still widening"),
    Text(
        "{0} 的最后一个大于前一个，或大于一个月前的值",
        "the last of {0} exceeds the one before it, or the value a month earlier",
    ),
    _widening,
    ONE,
)
GREATEST = _shown(
    Text("最大读数", "Greatest reading"),
    Text.same("max |{0}|"),
    lambda readings: max(abs(level) for _, level in readings),
)
MOVED = _shown(
    Text("各次读数的最大差值", "Greatest difference between readings"), Text.same("max {0} − min {0}"), _spread
)
MOVED_LATELY = _shown(
    Text("最近一个月的变化", "Change over the last month"),
    Text("最后一个月内的 max {0} − min {0}", "max {0} − min {0}, within the last month"),
    _last_month,
)
LONG_WATCHED = _shown(
    Text("已观测两个月", "Watched for two months"),
    Text("{0} 首末相隔至少两个月", "the first and last of {0} are at least two months apart"),
    lambda readings: sustained_rate(readings) is not None,
    ONE,
)


def _up_to_date(context: Context, gauge: Member | None) -> Value:
    day, readings = (each.evaluate(context, gauge) for each in (ground.movement.date, ground.readings))
    return not (isinstance(day, str) and isinstance(readings, tuple) and day < readings[-1][0].isoformat())


UP_TO_DATE = Calculation(
    ground.movement.date.name,
    _up_to_date,
    [ground.movement.date, ground.readings],
    per=ground.GAUGES,
    reads=Text("{0} 不早于 {1} 的最后一天", "{0} is no earlier than the last of {1}"),
)

# A crack that is recorded with the ground, or at a monitoring point, is a crack in the structure too.
WATCHED = Defective(ground.crack, ground.readings)


def watched_cracks(within: Callable[[Expr], Expr]) -> Expr:
    """Whether the width of each such crack is `within` a limit."""
    gauged = all_of(ground.GAUGES, ground.measures.is_("settlement") | within(GREATEST))
    return ground.seen.if_seen("cracks", within(ground.crack)) & gauged
