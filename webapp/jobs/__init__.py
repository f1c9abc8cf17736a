"""The screens and report of each job. A job's module, and its standard, are loaded when it is first used."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from webapp.records.model import Survey
from webapp.records.offers import Offer, offer_of

if TYPE_CHECKING:
    from webapp.jobs.appraisal.job import Job


def of(survey: Survey) -> Job:
    return offered(offer_of(survey))


def offered(offer: Offer) -> Job:
    job: Job = import_module(f"{__name__}.{offer.screens}").JOB
    return job
