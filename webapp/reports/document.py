"""Putting a report together, and gathering the files that it shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from rules.catalogue import VERSION
from rules.engine.numbers import show_quantity
from sync import Store
from sync.errors import MissingBlob
from webapp import i18n, jobs
from webapp.houses import visits
from webapp.paths import STATIC, TEMPLATES, template_cache
from webapp.records.decisions import reviews
from webapp.records.model import SignedReport, Survey
from webapp.records.surveyor import Surveyor
from webapp.reports import calculation_sheet
from webapp.reports.room import room_left
from webapp.reports.subscripts import subscripts
from webapp.survey import photos


@dataclass(frozen=True)
class Document:
    html: str
    blobs: tuple[str, ...]  # the photos that it shows, each as `photos/<blob>.jpg`


@dataclass(frozen=True)
class Signature:
    date: str
    order: int  # among this survey's reports, from 1
    serial: str = ""


def draft(survey: Survey, language: str, surveyor: Surveyor | None = None) -> Document:
    """The survey as it stands, marked as a draft on every page."""
    return compose(survey, language, surveyor or Surveyor(), survey.house.personal, None)


def compose(
    survey: Survey, language: str, surveyor: Surveyor, personal: Mapping[str, str], signature: Signature | None
) -> Document:
    """`personal` is what to print for the householder's details."""
    job = jobs.of(survey)
    template = environment_for(language).get_template(job.report_template)
    html = template.render(
        language=language,
        stylesheet=_stylesheet(),
        rules_version=VERSION,
        survey=survey,
        house=survey.house,
        assessment=survey.assessment,
        surveyor=surveyor,
        personal=personal,
        signature=signature,
        finished=job.may_sign(survey),
        households_own=visits.awaited(survey) == "self_check",
        check_code=reviews.check_code(survey.id, entry(survey, surveyor, signature)) if signature else "",
        **job.report_pages(survey, language),
    )
    return Document(html, tuple(dict.fromkeys(photo.blob for photo in survey.photos)))


def entry(survey: Survey, surveyor: Surveyor, signature: Signature) -> SignedReport:
    """What the log says of the survey's report, signed as it now stands. Its blob is not yet known."""
    conclusion = survey.assessment.conclusion.id
    return SignedReport(
        "", signature.order, signature.date, surveyor.name, conclusion, survey.fingerprint, signature.serial
    )


def printout(template: str, language: str, **context: object) -> str:
    """A page for paper, from a template that extends `print/base.html`."""
    page = environment_for(language).get_template(template)
    return page.render(language=language, stylesheet=_stylesheet(), rules_version=VERSION, **context)


def files(store: Store, document: Document) -> Mapping[str, bytes]:
    """The document's photos, by the names that it uses. One that is not here becomes a notice that says why."""
    return _Photos(store, {f"photos/{blob}.jpg": blob for blob in document.blobs})


@dataclass(eq=False)
class _Photos(Mapping[str, bytes]):
    """Each is read when it is asked for: a report can have hundreds."""

    store: Store
    blobs: Mapping[str, str]

    def __getitem__(self, name: str) -> bytes:
        try:
            return self.store.blobs.get(self.blobs[name])
        except MissingBlob:
            return photos.stand_in(self.store, self.blobs[name])  # renderers go by content, not name

    def __iter__(self) -> Iterator[str]:
        return iter(self.blobs)

    def __len__(self) -> int:
        return len(self.blobs)


@cache
def environment_for(language: str) -> Environment:
    if language not in i18n.LANGUAGES:
        raise ValueError(f"A report is in one of {', '.join(i18n.LANGUAGES)}, not {language!r}.")
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        bytecode_cache=template_cache(),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    i18n.install(environment, lambda: language)
    environment.filters |= {"figure": calculation_sheet.figure, "exact": show_quantity, "css_string": _css_string}
    environment.filters["sub"] = subscripts
    environment.globals["room_left"] = room_left
    return environment


@cache
def _stylesheet() -> Markup:
    return Markup((STATIC / "report.css").read_text("utf-8"))


def _css_string(words: str) -> Markup:
    """Browsers fill a page's margins only from the stylesheet, so the running header has to be written into it."""
    return Markup('"' + "".join(each if each.isalnum() else f"\\{ord(each):x} " for each in words) + '"')
