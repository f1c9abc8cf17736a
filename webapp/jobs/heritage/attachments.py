"""The files behind analyses made elsewhere. A file is a blob, and its answer names it, so that a signature covers it."""

from __future__ import annotations

import re
from typing import NamedTuple

from rules.engine import Text
from rules.engine.numbers import printable
from rules.facts.heritage.form import ENTRIES
from sync import Store
from webapp.device_sync.policy import ATTACHMENT
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import NotFound, Survey
from webapp.survey import answering

LARGEST, LONGEST_NAME = 60 * 2**20, 120


class Attachment(NamedTuple):
    about: str  # the key of an analysis's attachment answer
    name: str
    blob: str  # the file's SHA-256
    size: int


def of(survey: Survey, about: str) -> list[Attachment]:
    """One file, or none; two where two people each attached their own."""
    found = []
    for stored in survey.state.values(ATTACHMENT + about) if survey.state else ():
        match stored:
            case {"name": str(name), "blob": str(blob), "size": int(size)}:
                found.append(Attachment(about, name, blob, size))
    return found


def every(survey: Survey) -> list[Attachment]:
    keys = survey.state.keys() if survey.state else ()
    return [each for key in keys if key.startswith(ATTACHMENT) for each in of(survey, key.removeprefix(ATTACHMENT))]


def find(survey: Survey, blob: str) -> Attachment:
    for each in every(survey):
        if each.blob == blob:
            return each
    raise NotFound(blob)


def attach(store: Store, survey: Survey, about: str, name: str, data: bytes, *, seen: list[str], author: str) -> Survey:
    _check(survey, about)
    if not data:
        raise Refused(Text("没有选择文件，或文件是空的。", "No file was chosen, or it is empty."))
    if len(data) > LARGEST:
        why = Text("附件不能超过 {most} MiB。", "An attachment may have at most {most} MiB.")
        raise Refused(why.format(most=LARGEST >> 20))
    name = printable(" ".join(re.split(r"[/\\]", name)[-1].split()))[-LONGEST_NAME:] or "file"
    blob = store.blobs.put(data)
    values = {
        ATTACHMENT + about: {"blob": blob, "name": name, "size": len(data)},
        ANSWER + about: f"{name} (SHA-256 {blob[:12]})",
    }
    return saving.record(store, survey.id, values, author=author, action="answer", replaces=seen)


def remove(store: Store, survey: Survey, about: str, *, seen: list[str], author: str) -> Survey:
    _check(survey, about)
    values = dict.fromkeys((ATTACHMENT + about, ANSWER + about))
    return saving.record(store, survey.id, values, author=author, action="answer", replaces=seen)


def _check(survey: Survey, about: str) -> None:
    fact = answering.fact_of(survey, [about])
    if not any(entry.attachment is fact for entry in ENTRIES):
        raise NotFound(about)
