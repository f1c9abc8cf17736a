"""Plans for stored surveys: a county's prices, an engineer's confirmation, and the totals of many houses.

`area:<county>` has a key `price:<measure>` for each price, in yuan. A survey's key `plan` holds its confirmation.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from rules.engine import BadAnswer, Text
from rules.engine.numbers import read_number, show
from rules.planning import MEASURES, Forecast, Measure, NoPlan, Plan, Prices, plan_for
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.records import houses, saving
from webapp.records.areas import area_subject
from webapp.records.loading import load_survey
from webapp.records.model import Survey

PRICE, CONFIRMED = "price:", "plan"
DEAREST = 1_000_000  # yuan for one unit
PRICED = tuple(each for each in MEASURES.values() if each.builds)
_last: tuple[str, Plan] | None = None


def read_price(typed: str, measure_id: str = "") -> Fraction:
    try:
        price = read_number(re.sub(r"(?i)^\s*(?:[¥￥]|rmb)|(?:元|块|yuan)\s*$", "", typed))
    except BadAnswer as error:
        raise Refused(error.why, measure_id) from None
    if not 0 < price <= DEAREST or round(price, 2) != price:
        why = Text(
            "单价须大于 0，不超过 {most} 元，最多两位小数。没有单价请留空。",
            "A price is above 0 and at most {most} yuan, with two decimals at most. Leave it blank if there is none.",
        )
        raise Refused(why.format(most=DEAREST), measure_id)
    return price


def prices(store: Store, county: str) -> dict[str, Fraction]:
    """Yuan for one unit, by measure. A price that two people set differently counts as none until one sets it again."""
    state = store.readable_state(area_subject(county))
    held = {each.id: state.values(PRICE + each.id) for each in PRICED}
    return _readable({id: values[0] for id, values in held.items() if len(values) == 1})


def set_prices(store: Store, county: str, typed: Mapping[str, str], *, author: str) -> None:
    """All or none. Blank removes a price; a measure that `typed` leaves out keeps its own."""
    if not county:
        raise Refused(Text("请先选择县。", "Choose a county first."), "county")
    wanted = {
        PRICE + each.id: show(read_price(typed[each.id], each.id)) if typed[each.id].strip() else None
        for each in PRICED
        if each.id in typed
    }
    with store.transaction():
        state = store.state(area_subject(county))
        if changed := {key: new for key, new in wanted.items() if state.values(key) != ((new,) if new else ())}:
            store.record(area_subject(county), changed, author=author, action="price")


def _readable(stored: object) -> dict[str, Fraction]:
    found = {}
    for id, price in stored.items() if isinstance(stored, dict) else ():
        try:
            found[id] = read_price(str(price))
        except Refused:
            continue
    return found


class Confirmation(NamedTuple):
    engineer: str
    qualification: str
    date: str


@dataclass(frozen=True)
class Planned:
    """A survey's plan. `chosen` is the work that an engineer confirmed, or else the least."""

    plan: Plan
    chosen: Forecast
    prices: Prices
    confirmation: Confirmation | None = None
    void: Confirmation | None = None  # given for the survey, or under rules, that have changed since


def planned(survey: Survey, asking: Prices) -> Planned:
    """Raises `NoPlan`. A confirmed plan stays as it is when prices change."""
    held = [each for each in (survey.state.values(CONFIRMED) if survey.state else ()) if isinstance(each, dict)]
    current = [each for each in held if each.get("fingerprint") == survey.fingerprint]
    if current and all(each.get("seal") == current[0].get("seal") for each in current):
        plan, ids = _plan(survey, _readable(current[0].get("prices"))), current[0].get("works")
        chosen = plan.forecast(map(str, ids) if isinstance(ids, list) else ())
        if seal(survey, chosen) == current[0].get("seal"):
            return Planned(plan, chosen, asking, _confirmation(current[0]))
    plan = _plan(survey, asking)
    return Planned(plan, plan.best, asking, void=_confirmation(held[0]) if held else None)


def _plan(survey: Survey, asking: Prices) -> Plan:
    """The last plan is kept, so that ticking a measure does not search again."""
    global _last
    asked, last = (
        json.dumps([survey.standard.id, survey.given, survey.decided_under, asking], sort_keys=True, default=str),
        _last,
    )
    if last is None or last[0] != asked:
        last = _last = asked, plan_for(survey.assessment, asking)
    return last[1]


def _confirmation(held: Mapping[str, Any]) -> Confirmation:
    return Confirmation(*(str(held.get(name, "")) for name in Confirmation._fields))


def seal(survey: Survey, chosen: Forecast) -> str:
    """Changes with the survey, with the work, and with what the rules make of it."""
    works = sorted((each.id, dict(each.changes)) for each in chosen.works)
    return hashlib.sha256(json.dumps([survey.fingerprint, works, chosen.outlook], sort_keys=True).encode()).hexdigest()


def confirm(store: Store, survey_id: str, ids: Iterable[str], typed: Mapping[str, str], *, seen: str) -> None:
    """`seen` is the seal of what the engineer was shown."""
    names = {name: houses.clean_text(typed.get(name, ""), name) for name in ("engineer", "qualification")}
    if blank := next((name for name, text in names.items() if not text), None):
        raise Refused(Text("请填写工程师的姓名和资格。", "Give the engineer's name and qualification."), blank)
    date = dates.checked(typed.get("date") or dates.today())
    with store.transaction():
        survey = load_survey(store, survey_id)
        plan = planned(survey, prices(store, survey.house.county)).plan
        chosen = plan.forecast(ids)
        if seal(survey, chosen) != seen:
            raise Refused(
                Text("调查或方案刚有改动，请重新核对。", "The survey or the plan has changed. Check it again.")
            )
        if not chosen.works or survey.removed:
            raise Refused(Text("没有可确认的措施。", "There is no work to confirm."))
        held = names | {
            "date": date,
            "fingerprint": survey.fingerprint,
            "seal": seen,
            "works": [each.id for each in chosen.works],
            "prices": {id: show(price) for id, price in plan.prices.items()},
        }
        saving.record(store, survey_id, {CONFIRMED: held}, author=names["engineer"], action="confirm_plan")


def as_built(survey: Survey, chosen: Forecast) -> Survey:
    """For drawing and explaining. It is not stored."""
    after = replace(survey, given=chosen.answers(survey.given), reports=(), state=None)
    after.assessment = chosen.after
    return after


def withdraw(store: Store, survey: Survey, *, author: str) -> None:
    if survey.state and survey.state.values(CONFIRMED):
        saving.record(store, survey.id, {CONFIRMED: None}, author=author, action="withdraw_plan")


@dataclass
class Line:
    """One measure over many houses."""

    measure: Measure
    houses: int = 0
    amount: Fraction = Fraction(0)  # in the measure's unit, where the survey gives the sizes
    cost: Fraction = Fraction(0)  # where there is a price too
    unmeasured: int = 0  # places left out of both
    unpriced: int = 0  # places left out of the cost only


@dataclass
class Totals:
    lines: list[Line] = field(default_factory=list)
    outlooks: Counter[str] = field(default_factory=Counter)  # houses, by key of `OUTLOOKS`
    confirmed: int = 0
    no_plan: int = 0  # surveys by another standard

    @property
    def cost(self) -> Fraction:
        return sum((each.cost for each in self.lines), Fraction(0))

    @property
    def whole(self) -> bool:
        """Whether `cost` takes in all the work of `lines`."""
        return not any(each.unmeasured or each.unpriced for each in self.lines)


def totals(store: Store, surveys: Iterable[Survey]) -> Totals:
    """Give one survey a house, its latest. Each is planned anew, at its own county's prices."""
    found, lines = Totals(), {each.id: Line(each) for each in PRICED}
    by_county: dict[str, Prices] = {}
    for survey in (each for each in surveys if not each.removed):
        if survey.house.county not in by_county:
            by_county[survey.house.county] = prices(store, survey.house.county)
        try:
            house = planned(survey, by_county[survey.house.county])
        except NoPlan:
            found.no_plan += 1
            continue
        found.outlooks[house.chosen.outlook] += 1
        found.confirmed += house.confirmation is not None
        works = [each for each in house.chosen.works if each.measure.builds]
        for id in {each.measure.id for each in works}:
            lines[id].houses += 1
        for work in works:
            line, amount, cost = lines[work.measure.id], work.quantities[0].amount, work.cost(house.prices)
            line.amount += amount or 0
            line.cost += cost or 0
            line.unmeasured += amount is None
            line.unpriced += amount is not None and cost is None
    found.lines = [each for each in lines.values() if each.houses]
    return found
