"""Issuing and withdrawing a standing decision. Call both in a transaction, with the note for the audit trail."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from typing import Any

from rules.engine import Text
from rules.facts.county import StandingDecision
from rules.settling import forms
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.office.devices.policy import changed
from webapp.records import county_decisions, county_settings
from webapp.records.areas import area_subject, plain_name
from webapp.records.county_decisions import KEY, WITHDRAWN
from webapp.records.model import NotFound


def issue(store: Store, typed: Mapping[str, Any], *, author: str) -> StandingDecision | None:
    """None if the same decision is already in force, as after a second click."""
    given = {**typed, "id": secrets.token_hex(4), "date": dates.checked(typed.get("date", ""))}
    given |= {name: plain_name(typed.get(name, "")) for name in ("county", "township", "village")}
    if given["village"] and not given["township"]:
        raise Refused(Text("填了村，就须填乡镇。", "A village needs its township."), "township")
    try:
        decision = forms.read(given)
    except forms.BadDecision as error:
        raise Refused(error.why, error.field) from None
    written, others = forms.write(decision), county_decisions.in_force(store, decision.county)
    if any(forms.write(each) | {"id": decision.id} == written for each in others):
        return None
    if len(others) >= forms.MOST:
        why = Text(
            "一个县至多有 {most} 项认定，请先撤销不用的。", "A county has at most {most} decisions. Withdraw one first."
        )
        raise Refused(why.format(most=forms.MOST))
    _write(store, decision, written, author)
    return decision


def withdraw(store: Store, county: str, id: str, reason: str, *, author: str) -> StandingDecision | None:
    """It stays on the list, with the reason. None if it was withdrawn already."""
    found = next((each for each in county_decisions.issued(store, county) if each.decision.id == id), None)
    if found is None:
        raise NotFound(id)
    if found.withdrawn:
        return None
    if not reason:
        raise Refused(Text("请填写撤销的原因。", "Give the reason for withdrawing it."), "reason")
    _write(
        store, found.decision, forms.write(found.decision) | {WITHDRAWN: f"{dates.today()} {author}: {reason}"}, author
    )
    return found.decision


def _write(store: Store, decision: StandingDecision, written: dict[str, Any], author: str) -> None:
    county_settings.write(store, decision.county, {KEY + decision.id: written}, author=author, action="decide")
    changed(store, [area_subject(decision.county)])
