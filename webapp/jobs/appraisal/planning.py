"""Plans for stored surveys: a county's prices, and an engineer's confirmation.

`area:<county>` has a key `price:<id>` for each price, in yuan. A survey's key `plan` holds its confirmation.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple
from urllib.parse import urlencode

from rules.engine import BadAnswer, Text
from rules.engine.fact import LONGEST_TEXT
from rules.engine.numbers import read_number, show
from rules.facts import strengthening
from rules.planning import (
    Forecast,
    Gain,
    Package,
    Plan,
    Prices,
    Work,
    plan_for,
    total_cost,
)
from rules.planning.prices import PRICED
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.jobs.appraisal import choices
from webapp.jobs.appraisal.choices import Choices
from webapp.records import county_settings, houses, saving
from webapp.records.loading import load_survey
from webapp.records.model import Survey
from webapp.records.works import drawn_for

PRICE, CONFIRMED = "price:", "plan"
DEAREST = 1_000_000  # yuan for one unit
_last: tuple[str, Plan] | None = None


def read_price(typed: str, field: str = "") -> Fraction:
    try:
        price = read_number(re.sub(r"(?i)^\s*(?:[¥￥]|rmb)|(?:元|块|yuan)\s*$", "", typed))
    except BadAnswer as error:
        raise Refused(error.why, field) from None
    if not 0 < price <= DEAREST or round(price, 2) != price:
        why = Text(
            "单价须大于 0，不超过 {most} 元，最多两位小数。没有单价请留空。",
            "A price is above 0 and at most {most} yuan, with two decimals at most. Leave it blank if there is none.",
        )
        raise Refused(why.format(most=DEAREST), field)
    return price


def prices(store: Store, county: str) -> dict[str, Fraction]:
    """Yuan for one unit. A price that two people set differently counts as none until one sets it again."""
    return _readable(county_settings.read(store, county, PRICE))


def set_prices(store: Store, county: str, typed: Mapping[str, str], *, author: str) -> None:
    """All or none. Blank removes a price; one that `typed` leaves out stays."""
    if not county:
        raise Refused(Text("请先选择县。", "Choose a county first."), "county")
    wanted = {
        PRICE + each.id: show(read_price(typed[each.id], each.id)) if typed[each.id].strip() else None
        for each in PRICED
        if each.id in typed
    }
    county_settings.write(store, county, wanted, author=author, action="price")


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
class Confirmed:
    """A plan as the engineer signed it. No later rule or price alters it; `current` is False once the survey changes."""

    engineer: str
    qualification: str
    date: str
    seal: str
    package: str
    outlook: str
    risk: int
    works: tuple[Work, ...]
    conditions: tuple[Text, ...]
    cost: Fraction | None  # at the prices of that day
    current: bool


def _held(survey: Survey) -> tuple[list[Mapping[str, Any]], Mapping[str, Any] | None]:
    """Every stored confirmation, and the one that counts. Two for different work are a dispute, and neither does."""
    held: list[Mapping[str, Any]] = [
        each for each in (survey.state.values(CONFIRMED) if survey.state else ()) if isinstance(each, dict)
    ]
    rivals = [each for each in held if each.get("fingerprint") == survey.fingerprint] or held
    return held, rivals[0] if rivals and all(each.get("seal") == rivals[0].get("seal") for each in rivals) else None


def confirmed(survey: Survey) -> Confirmed | None:
    """It plans nothing. None too for a confirmation that lists only the ids of its work, or that cannot be read."""
    if (held := _held(survey)[1]) is None:
        return None
    try:
        works = tuple(map(Work.from_json, held["drawn"]))
        return Confirmed(
            *_confirmation(held),
            seal=str(held["seal"]),
            package=str(held["package"]),
            outlook=str(held["outlook"]),
            risk=int(held["risk"]),
            works=works,
            conditions=tuple(Text(*each) for each in held["conditions"]),
            cost=total_cost(works, _readable(held.get("prices"))),
            current=held.get("fingerprint") == survey.fingerprint,
        )
    except (LookupError, TypeError, ValueError):
        return None


@dataclass(frozen=True)
class Planned:
    """A survey's plan. `chosen` is the work that `choices` make, and `confirmation` is for exactly that work."""

    plan: Plan
    chosen: Forecast
    choices: Choices
    prices: Prices
    confirmation: Confirmation | None = None
    other: Confirmation | None = None  # it stands, but for other work
    void: Confirmation | None = None  # given for the survey, or under rules, that have changed since

    @property
    def packages(self) -> tuple[Package, ...]:
        """Life first, meeting the standard, and rebuilding, each with its cost."""
        return self.plan.packages(self.prices)

    @property
    def package(self) -> str:
        """The id of the package whose work is chosen, or blank."""
        own = ((id, each) for id, each in (("standard", self.plan.best), ("life", self.plan.life)))
        matching = [id for id, each in own if _drawn(each) == _drawn(self.chosen)]
        return self.choices.package if self.choices.package in matching else next(iter(matching), "")

    @property
    def cost(self) -> Fraction | None:
        return total_cost(self.chosen.works, self.prices) if self.chosen.works else None

    @property
    def query(self) -> str:
        """For the address of any page that is to show this work."""
        return urlencode(self.choices.fields)


def planned(survey: Survey, asking: Prices, wanted: Choices | None = None) -> Planned:
    """With nothing `wanted`, the confirmed work, or else the package that meets the standard. Raises `NoPlan`."""
    held, counts = _held(survey)
    signed = _stored_choices(counts) if counts and counts.get("fingerprint") == survey.fingerprint else None
    standing = None
    if counts and signed:
        plan, chosen = _chosen(survey, signed)
        if seal(survey, chosen) == counts.get("seal"):
            standing = Planned(plan, chosen, signed, asking, _confirmation(counts))
    if standing and wanted in (None, signed):
        return standing
    wanted = wanted or Choices()
    found = Planned(*_chosen(survey, wanted), wanted, asking)
    if standing is None:
        return replace(found, void=_confirmation(held[0]) if held else None)
    if seal(survey, found.chosen) == seal(survey, standing.chosen):
        return replace(found, confirmation=standing.confirmation)
    return replace(found, other=standing.confirmation)


def _stored_choices(held: Mapping[str, Any]) -> Choices | None:
    try:
        return choices.read((str(name), str(value)) for name, value in held["choices"])
    except (LookupError, TypeError, ValueError, Refused):
        return None


def _chosen(survey: Survey, wanted: Choices) -> tuple[Plan, Forecast]:
    plan = _plan(survey, wanted.gain)
    own = plan.life if wanted.package == "life" else plan.best
    if wanted.works is None and not wanted.sizes:
        return plan, own
    return plan, plan.forecast(own.ids if wanted.works is None else wanted.works, wanted.sizes)


def _plan(survey: Survey, gain: Gain) -> Plan:
    """The last plan is kept, so that ticking a measure does not search again."""
    global _last
    asked = json.dumps(
        [survey.standard.id, survey.given, survey.decided_under, survey.assessment.conclusion.id, gain],
        sort_keys=True,
        default=str,
    )
    last = _last
    if last is None or last[0] != asked:
        last = _last = asked, plan_for(survey.assessment, gain)
    return last[1]


def _confirmation(held: Mapping[str, Any]) -> Confirmation:
    return Confirmation(*(str(held.get(name, "")) for name in Confirmation._fields))


def _drawn(chosen: Forecast) -> list[object]:
    return [(each.id, dict(each.changes), [str(size.value) for size in each.sizes]) for each in chosen.works]


def seal(survey: Survey, chosen: Forecast) -> str:
    """Changes with the survey, with the work and its sizes, and with what the rules make of it."""
    sealed = [survey.fingerprint, _drawn(chosen), chosen.outlook, [dict(each.answers) for each in chosen.conditions]]
    return hashlib.sha256(json.dumps(sealed, sort_keys=True).encode()).hexdigest()


def confirm(store: Store, survey_id: str, wanted: Choices | None, typed: Mapping[str, str], *, seen: str) -> None:
    """`seen` is the seal of what the engineer was shown."""
    names = {name: houses.clean_text(typed.get(name, ""), name) for name in ("engineer", "qualification")}
    if blank := next((name for name, text in names.items() if not text), None):
        raise Refused(Text("请填写工程师的姓名和资格。", "Give the engineer's name and qualification."), blank)
    date = dates.checked(typed.get("date") or dates.today())
    with store.transaction():
        survey = load_survey(store, survey_id)
        found = planned(survey, prices(store, survey.house.county), wanted)
        chosen = found.chosen
        if seal(survey, chosen) != seen:
            raise Refused(
                Text("调查或方案刚有改动，请重新核对。", "The survey or the plan has changed. Check it again.")
            )
        if not chosen.works or survey.removed:
            raise Refused(Text("没有可确认的措施。", "There is no work to confirm."))
        held = names | {
            "date": date,
            "fingerprint": survey.fingerprint,
            "drawn_for": drawn_for(survey),
            "seal": seen,
            "works": chosen.ids,
            "prices": {id: show(price) for id, price in found.prices.items()},
            "package": found.package,
            "choices": [list(each) for each in replace(found.choices, works=tuple(chosen.ids)).fields],
            "outlook": chosen.outlook,
            "risk": chosen.risk,
            "conditions": [[each.says.zh, each.says.en] for each in chosen.conditions],
            "drawn": [_vouched(each, *names.values()).to_json() for each in chosen.works],
        }
        saving.record(store, survey_id, {CONFIRMED: held}, author=names["engineer"], action="confirm_plan")


def _vouched(work: Work, engineer: str, qualification: str) -> Work:
    """The source of a gain goes on record with the name of the engineer who gave it."""
    named = {
        key: f"{source} ({engineer}, {qualification})"[:LONGEST_TEXT]
        for key, source in work.changes.items()
        if source and key.startswith(strengthening.gain_source.id)
    }
    return replace(work, changes={**work.changes, **named})


def as_built(survey: Survey, chosen: Forecast) -> Survey:
    """For drawing and explaining. It is not stored."""
    after = replace(survey, given=chosen.answers(survey.given), reports=(), state=None)
    after.assessment = chosen.after
    return after


def as_fulfilled(survey: Survey, chosen: Forecast) -> Survey:
    """The same with the conditions supposed, for listing what is still left."""
    after = as_built(survey, chosen)
    after.assessment = chosen.fulfilled
    return after


def withdraw(store: Store, survey: Survey, *, author: str) -> None:
    if survey.state and survey.state.values(CONFIRMED):
        saving.record(store, survey.id, {CONFIRMED: None}, author=author, action="withdraw_plan")
