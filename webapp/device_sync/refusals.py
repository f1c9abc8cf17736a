"""Why an exchange failed, as a reason that `error_wording` has words for."""

from __future__ import annotations

from sync import BadMessage, Refused, StoreError
from webapp.error_wording import WORDING

NEEDS_CODE = {"unknown_code", "used_code", "expired_code", "not_joined", "unknown_device", "revoked", "not_authentic"}
FINAL = NEEDS_CODE | {"not_https"}  # asking again would not help


def known(reason: str) -> str:
    return reason if f"sync.{reason}" in WORDING else "failed"


def reason_of(error: StoreError) -> str:
    reason = str(error.details.get("reason", ""))
    if isinstance(error, Refused):
        return known(reason)
    if isinstance(error, BadMessage):
        return "damaged" if reason == "damaged" else "not_the_office"
    return {"newer_format": "update", "disk_full": "disk_full"}.get(error.code, "failed")


def reason_of_status(status: int) -> str:
    return "too_large" if status == 413 else "busy" if status >= 500 or status in (408, 429) else "not_the_office"
