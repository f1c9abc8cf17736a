"""The householder's details in a signed report.

A report is a blob, which can never be erased, so the details stand in it only as placeholders, each with a keyed
hash. The key, a random salt, pins the details as they stood (`sync.personal_details`). Only an erasure removes the two, and
without the salt an ID number cannot be guessed from its hash.
"""

from __future__ import annotations

import hmac
import re
import secrets
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from markupsafe import Markup, escape

from rules.engine import Text
from sync import Store
from sync.canonical import encode
from sync.personal_details import PIN
from webapp.records.model import House, house_subject

# What people type is escaped, so it can never spell an element.
_PLACEHOLDER = Markup('<span data-personal="{}"></span>')
_PLACEHOLDERS = re.compile(_PLACEHOLDER.format(r"(\w+)"))

ERASED = Text("（签署后已清除）", "(erased since signing)")
NOT_SHOWN = Text("（不予显示）", "(withheld)")


def placeholders(house: House) -> dict[str, Markup]:
    return {name: _PLACEHOLDER.format(name) for name in house.personal}


def seal(store: Store, house: House) -> dict[str, Any]:
    """Pin the details, and return what the report keeps of them. Each report's salt has a name of its own."""
    sealed = {"salt_name": "", "hashes": {}, "withheld": asdict(ERASED)}
    if not house.personal:
        return sealed
    subject, salt_name, salt = house_subject(house.id), PIN + secrets.token_hex(8), secrets.token_hex(32)
    store.private.set(subject, store.private.get(subject) | {salt_name: salt})
    hashes = {name: _hash(salt, name, text) for name, text in house.personal.items()}
    return sealed | {"salt_name": salt_name, "hashes": hashes}


def as_signed(store: Store, house: House, sealed: Mapping[str, Any]) -> dict[str, str]:
    """Those of the signed details that this store holds."""
    held = store.private.get(house_subject(house.id))
    if not (salt := held.get(sealed["salt_name"])):
        return {}
    return {
        name: text
        for name, wanted in sealed["hashes"].items()
        for text in held.values()
        if _hash(salt, name, text) == wanted
    }


def filled(store: Store, house: House, sealed: Mapping[str, Any], html: str, language: str, *, withhold: bool) -> str:
    """The report's HTML, with the details in place of their placeholders."""
    entry = store.private.entry(house_subject(house.id))
    if withhold or not (entry.erased or sealed["salt_name"] in entry.details):  # as on a device without the right
        return _PLACEHOLDERS.sub(NOT_SHOWN[language], html)
    details = as_signed(store, house, sealed)
    return _PLACEHOLDERS.sub(lambda found: escape(details.get(found[1], sealed["withheld"][language])), html)


def _hash(salt: str, name: str, text: str) -> str:
    return hmac.new(salt.encode(), encode([name, text]), "sha256").hexdigest()
