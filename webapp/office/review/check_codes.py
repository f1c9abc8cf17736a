"""Finding a signed report by the check code that is printed on it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import delete, select

from rules.engine import Text
from sync import Store
from sync.errors import DamagedHistory
from webapp.errors import Refused
from webapp.office.models import CHECK_CODES
from webapp.records.decisions.reviews import check_code
from webapp.records.loading import load_survey
from webapp.records.model import ACCEPTANCE, REPORT, NotFound

_MISREAD = str.maketrans("OIL", "011")


def refresh(store: Store, subjects: Iterable[str]) -> None:
    for subject, row in store.log.rows([each for each in subjects if each.startswith("survey:")]).items():
        survey_id = subject.removeprefix("survey:")
        if row.purged:
            store.database.write(delete(CHECK_CODES).where(CHECK_CODES.c.survey_id == survey_id))
        elif store.log.is_sound(row) and any(key.startswith((REPORT, ACCEPTANCE)) for key in store.log.pack(row).keys):
            try:
                survey = load_survey(store, survey_id)
            except (NotFound, DamagedHistory):
                continue
            # A phone on the first release shows a report's code as if it had no serial.
            spelt = [*(replace(each, serial="") for each in survey.reports), *survey.reports, *survey.acceptances]
            rows = {check_code(survey_id, each): each.blob for each in spelt}
            store.database.upsert(
                CHECK_CODES, [{"code": k, "survey_id": survey_id, "blob": v} for k, v in rows.items()]
            )


def find(store: Store, typed: str) -> tuple[str, str] | None:
    """The survey's id and the report's blob."""
    digits = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", typed)).upper().translate(_MISREAD)
    if not re.fullmatch("[0-9A-F]{16}", digits):
        why = Text("校验码共 16 位，由数字和字母 A 至 F 组成。", "A check code has 16 characters: digits, and A to F.")
        raise Refused(why, "code")
    rows = store.database.read(select(CHECK_CODES).where(CHECK_CODES.c.code == "-".join(re.findall("....", digits))))
    return (rows[0].survey_id, rows[0].blob) if rows else None
