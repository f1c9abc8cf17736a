"""What has happened since a report was signed, added as it is printed. The stored report is untouched."""

from __future__ import annotations

import re
from dataclasses import replace

from markupsafe import escape

from rules.engine import Text
from sync import Store
from webapp import dates
from webapp.records import standing
from webapp.records.decisions import returns, reviews
from webapp.records.model import Survey
from webapp.reports import signing
from webapp.reports.document import Document, printout

APPROVED = Text("{name} <small>（已在办公室审核通过）</small>", "{name} <small>(approved at the office)</small>")
_BLANK_SIGNATURE = re.compile(r'(<tr class="sign"><th scope="row">[^<]*</th><td>)(</td><td><small>[^<]*</small> )')


def noted(store: Store, survey: Survey, document: Document, language: str, blob: str) -> Document:
    """Name its checker, and say above it if the house now stands worse. `blob` is blank for a draft."""
    document = _with_checker(survey, document, language, blob)
    house = standing.of_house(store, survey.house.id)
    if not house or not (
        house.overrules(survey.id) or ((house.urgent or house.lead.warns) and _is_old(store, survey, blob))
    ):
        return document
    shown = {"house": house, "conclusion": house.lead.proven or house.lead.conclusion, "today": dates.today()}
    line = printout("print/_since.html", language, **shown)
    return replace(document, html=re.sub("<body[^>]*>", lambda body: body[0] + line, document.html, count=1))


def _with_checker(survey: Survey, document: Document, language: str, blob: str) -> Document:
    """The reviewer who approved this very report goes in the first line that is left blank for a signature."""
    report = next((each for each in survey.reports if each.blob == blob), None)
    if report is None or not reviews.is_approved(survey, report):
        return document
    review = next(said for _, said in returns.decisions(survey) if said.get("fingerprint") == report.fingerprint)
    name, date = APPROVED.format(name=escape(review.get("by", "")))[language], escape(review.get("date", ""))
    filled = _BLANK_SIGNATURE.sub(lambda row: f"{row[1]}{name}{row[2]}{date}", document.html, count=1)
    return replace(document, html=filled)


def _is_old(store: Store, survey: Survey, blob: str) -> bool:
    """Whether the answers have changed since it was signed, or today's rules make something else of them."""
    report = next((each for each in survey.reports if each.blob == blob), None)
    older = report and signing.older_rules(store, survey, report)
    return bool(report and (report.fingerprint != survey.fingerprint or (older and older.differs)))
