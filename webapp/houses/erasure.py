"""Erasing a household's personal details, and knowing afterwards that they must not come back."""

from __future__ import annotations

from typing import Literal

from sync import Store
from webapp.device_sync import policy
from webapp.records import summaries
from webapp.records.model import house_subject


def erase(store: Store, house_id: str) -> None:
    """From this store. On a device that has joined an office, it also asks the office to erase them everywhere."""
    with store.transaction():
        store.private.erase(house_subject(house_id))
        summaries.refresh(store, [house_subject(house_id)])


def office_decides(store: Store, house_id: str) -> bool:
    """Whether an erasure on this device is also a request to an office."""
    return policy.device(store).joined and not policy.stays(store, house_id)


def holds_details(store: Store, house_id: str) -> bool:
    """Also those that only a signed report still prints."""
    return bool(store.private.get(house_subject(house_id)))


def fate(store: Store, house_id: str) -> Literal["purged", "erased", ""]:
    subject = house_subject(house_id)
    return "purged" if store.purged(subject) else "erased" if store.private.entry(subject).erased else ""
