"""A house's details as a form shows them, and storing only what was edited in that form.

Beside each box, the form sends `was_<name>`: what the page showed there.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict

from rules.engine import Text
from sync import Store
from webapp import dates
from webapp.device_sync import policy
from webapp.errors import Refused
from webapp.records import areas, houses, saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import seen
from webapp.records.loading import load_survey
from webapp.records.model import DETAILS, PERSONAL, Position, Survey

POSITION = ("latitude", "longitude", "accuracy_m", "datum")
CHANGED = Text(
    "您查看之后，这一项已被改为“{now}”。如仍要用您填的内容，请再保存一次。",
    "This has changed since you looked at it, to “{now}”. To replace that with what you typed, save again.",
)
ROUGHER = Text(
    "新位置的误差是 ±{new} 米，原位置只有 ±{old} 米。请选用哪一个，再保存。",
    "The new position is only good to ±{new} m, and the earlier one to ±{old} m. Choose one, and save again.",
)
_POSITIONS = "positions"  # stands for the changes that gave the house its position, or its rival ones


def shown(store: Store, survey: Survey) -> dict[str, str]:
    house = survey.house
    position = asdict(house.position) if house.position else {"datum": houses.DATUMS[0]}
    return {
        **{name: getattr(house, name) for name in DETAILS},
        **{name: house.personal.get(name, "") for name in PERSONAL},
        **{name: "" if position.get(name) is None else str(position[name]) for name in POSITION},
        _POSITIONS: seen.token(each for each in survey.house_changes if "position" in each.values),
        "date": survey.date,
        "stays": "1" if policy.stays(store, house.id) else "",
    }


def edited(form: Mapping[str, str], now: Mapping[str, str]) -> dict[str, str]:
    """What was typed over. The boxes of a position go together."""
    found = {name: form[name] for name in now if name in form and form[name] != form.get(f"was_{name}")}
    if found.keys() & POSITION:
        found |= {name: form.get(name, "") for name in POSITION} | position_typed(form)
    return found


def position_typed(form: Mapping[str, str]) -> dict[str, str]:
    """An accuracy belongs to the fix that it came with: the page's, or the one in `located` that was taken since."""
    fix = form.get("located", "").split() or [form.get(f"was_{name}", "") for name in POSITION[:3]]
    *place, accuracy = (form.get(name, "").strip() for name in POSITION[:3])
    return {"accuracy_m": ""} if [accuracy] == fix[2:] and place != fix[:2] else {}


def unopposed(form: Mapping[str, str], now: Mapping[str, str]) -> dict[str, str]:
    """What was edited, unless someone else has edited the same since the page was shown."""
    found = edited(form, now)
    for name, text in found.items():
        if now[name] not in (form.get(f"was_{name}", now[name]), text) and name not in POSITION:
            raise Refused(CHANGED.format(now=now[name]), name)
    place = [now.get(name) for name in POSITION[:2]]
    moved = form.get(f"was_{_POSITIONS}", now.get(_POSITIONS)) != now.get(_POSITIONS)
    if "latitude" in found and moved and place != [found[name] for name in POSITION[:2]]:
        raise Refused(CHANGED.format(now=", ".join(filter(None, place))), "position")
    return found


def _with_fix_chosen(typed: dict[str, str], earlier: Position | None, choice: str) -> dict[str, str]:
    """A much rougher fix replaces a good one only when it is chosen: one that is three times as wide, and 20 m wider."""
    if "latitude" not in typed or not earlier or not earlier.accuracy_m:
        return typed
    fix = houses.read_position(*(typed[name] for name in POSITION))
    if not fix or (fix.accuracy_m or 0) <= max(3 * earlier.accuracy_m, earlier.accuracy_m + 20) or choice == "new":
        return typed
    if choice == "earlier":
        return {name: text for name, text in typed.items() if name not in POSITION}
    raise Refused(ROUGHER.format(new=f"{fix.accuracy_m:g}", old=f"{earlier.accuracy_m:g}"), "fix")


def _query_region(store: Store, before: Survey, author: str) -> None:
    """An answer that the office had set for the old place is asked again, where it sets another for the new one, or none."""
    survey = load_survey(store, before.id)
    old, new = (areas.defaults(store, each.house.county, each.house.township) for each in (before, survey))
    stale = (id for id in old if survey.given.get(id) == old[id] != new.get(id))
    if values := {ANSWER + id: {"value": new.get(id, old[id]), "unconfirmed": "office"} for id in stale}:
        saving.record(store, survey.id, values, author=author, action="copy")


def correct(store: Store, survey_id: str, form: Mapping[str, str], *, author: str) -> Survey:
    with store.transaction():
        survey = load_survey(store, survey_id)
        now = shown(store, survey)
        typed = _with_fix_chosen(unopposed(form, now), survey.house.position, form.get("fix", ""))
        if "position" in survey.disputed_details and form.get(f"was_{_POSITIONS}") == now[_POSITIONS]:
            typed = {name: now[name] for name in POSITION} | typed  # the page showed both, and which one saving keeps
        houses.describe(store, survey.house.id, typed, author=author)
        if typed.keys() & {"county", "township"}:
            _query_region(store, survey, author)
        if "stays" in typed:
            policy.set_stays(store, survey.house.id, typed["stays"] == "1", author=author)
        if (date := typed.get("date", "").strip()) not in ("", survey.date) and dates.read(date) != survey.date:
            saving.record(store, survey.id, {"date": dates.checked(date)}, author=author, action="describe")
        after = load_survey(store, survey_id)
        return saving.answer_return(store, after, author=author) if after.seen != survey.seen else after
