"""The report of a heritage building, in the order of 11.2."""

from __future__ import annotations

from typing import Any

from webapp.jobs.heritage import drawings, walls
from webapp.jobs.heritage.report.content import HeritageContent
from webapp.jobs.heritage.report.schedules import schedules
from webapp.jobs.heritage.report.sequence import sequences
from webapp.jobs.heritage.report.sheets import Calculations
from webapp.records.model import Survey


def pages(survey: Survey, language: str) -> dict[str, Any]:
    """What heritage/report/report.html needs."""
    content = HeritageContent(survey)
    return {
        "content": content,
        "schedules": schedules(content),
        "calculations": Calculations(content),
        "plans": [
            *drawings.plans(survey.assessment, language),
            *walls.diagrams(survey.assessment, language),
            *sequences(content, language),
        ],
        "plots": list(drawings.plots(survey.assessment, language).values()),
    }
