"""Letting devices join, and telling each its name and areas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sync.enrolment import Invitation
from sync.office import Office
from sync.policy import Enrolment
from webapp.office import audit, options
from webapp.office.accounts.users import User
from webapp.office.devices.policy import areas_of, sees_personal
from webapp.records.areas import Area, device_subject


def grants(areas: Sequence[Area], personal: bool) -> dict[str, Any]:
    return {"areas": [list(area) for area in areas], "personal": personal}


def is_under(device: Enrolment | Invitation, user: User) -> bool:
    return user.may_grant(areas_of(device), sees_personal(device))


def tell(office: Office, token: str) -> None:
    """Put the device's enrolment into the log, from where it reaches the device."""
    store, subject = office.store, device_subject(token)
    with store.transaction():
        if (device := office.devices.get(token)) is None:
            return
        told = {
            "name": device.name,
            "office": options.get(store, options.NAME),
            "areas": device.grants.get("areas", []),
        }
        state = store.state(subject)
        if not state.values("name"):
            audit.note(store, "", "device_joined", subject, device.name)
        if news := {key: value for key, value in told.items() if state.values(key) != (value,)}:
            store.record(subject, news, author="", action="enrol")
