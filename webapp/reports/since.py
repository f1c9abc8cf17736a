"""A line above a printed report, where the house now stands worse than the report says. The report is untouched."""

from __future__ import annotations

import re
from dataclasses import replace

from sync import Store
from webapp import dates
from webapp.records import standing
from webapp.records.model import Survey
from webapp.reports import signing
from webapp.reports.document import Document, printout


def noted(store: Store, survey: Survey, document: Document, language: str, blob: str) -> Document:
    """`blob` is the signed report's, unless the document is a draft."""
    house = standing.of_house(store, survey.house.id)
    if not house or not (
        house.overrules(survey.id) or ((house.urgent or house.lead.warns) and _is_old(store, survey, blob))
    ):
        return document
    shown = {"house": house, "conclusion": house.lead.proven or house.lead.conclusion, "today": dates.today()}
    line = printout("print/_since.html", language, **shown)
    return replace(document, html=re.sub("<body[^>]*>", lambda body: body[0] + line, document.html, count=1))


def _is_old(store: Store, survey: Survey, blob: str) -> bool:
    """Whether the answers have changed since it was signed, or today's rules make something else of them."""
    report = next((each for each in survey.reports if each.blob == blob), None)
    older = report and signing.older_rules(store, survey, report)
    return bool(report and (report.fingerprint != survey.fingerprint or (older and older.differs)))
