"""The acceptance sheet (验收单). It is signed and frozen as a report is, and speaks of the work, never of the house."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict

from rules.engine import Text
from sync import Store
from sync.errors import MissingBlob
from webapp import dates
from webapp.errors import Refused
from webapp.jobs.appraisal.works.checklist import STAGES, Checklist
from webapp.records import works
from webapp.records.decisions import reviews
from webapp.records.decisions.seen import check
from webapp.records.loading import load_survey
from webapp.records.model import ACCEPTANCE, SignedReport, Survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signed_details, signing
from webapp.reports.document import Document, Signature, printout

UNTRAINED = Text(
    "签署前须填写验收人的姓名和资格或培训记录。",
    "Signing needs the inspector's name, and a qualification or record of training.",
)
UNFINISHED = Text(
    "还有 {count} 项没有验收完，不能签署。", "Measures not yet inspected in full: {count}. Signing waits for them."
)
PLAN_IS_OLD = Text(
    "方案确认后，调查又有改动。请工程师重新确认方案；没有改变的各项，验收记录都会保留。",
    "The survey has changed since the plan was confirmed. Have the engineer confirm it again: "
    "what was recorded of unchanged measures is kept.",
)
OUT_OF_ORDER = Text(
    "日期的先后不对：{first} 晚于 {second}。请核对方案确认、开工、完工和验收的日期。",
    "The dates are out of order: {first} is after {second}. Check when the plan was confirmed, "
    "and the work begun, finished and inspected.",
)


def sign(store: Store, survey_id: str, inspector: Surveyor, *, date: str, seen: str) -> Survey:
    """`seen` is the `works.fingerprint` that the inspector was shown. A sheet that orders rework can be signed too."""
    if not inspector.may_sign:
        raise Refused(UNTRAINED, "training" if inspector.name else "surveyor")
    date = dates.checked(date, signing.EARLIEST)
    with store.transaction():
        survey = load_survey(store, survey_id)
        listed = Checklist(survey)
        check(seen, works.fingerprint(survey))
        if survey.removed:
            raise Refused(signing.REMOVED)
        if _already_signed(store, survey, inspector):
            return survey
        if not listed.plan.current:
            raise Refused(PLAN_IS_OLD)
        if not listed.conclusion:
            raise Refused(UNFINISHED.format(count=len(listed.open)))
        begun, finished = (
            max(map(str, works.values(survey, key)), default="") for key in (works.BEGUN, works.FINISHED)
        )
        for first, second in ((begun, finished or date), (finished, date), (listed.plan.date, date)):
            if first > second:
                raise Refused(OUT_OF_ORDER.format(first=first, second=second), "date")
        signature = signing.next_signature(survey.acceptances, date)
        built = {each.work.id: {"verdict": each.verdict, "built": each.typed} for each in listed.items}
        issue = signing.Issue(ACCEPTANCE, _entry(listed, inspector, signature), listed.photos, {"works": built})
        return signing.freeze(
            store, survey, inspector, issue, lambda language, who: _compose(listed, language, inspector, who, signature)
        )


def document(store: Store, survey: Survey, language: str, inspector: Surveyor, blob: str = "") -> Document:
    """The signed sheet with that blob, or the current one, or else a draft."""
    current = works.acceptance(survey)
    if blob := blob or (current.blob if current else ""):
        return signing.frozen(store, survey, blob, language)
    return _compose(Checklist(survey), language, inspector, survey.house.personal, None)


def _already_signed(store: Store, survey: Survey, inspector: Surveyor) -> bool:
    """A second tap signs nothing. A corrected name, the householder's or the inspector's, calls for a new sheet."""
    if current := works.acceptance(survey):
        with suppress(MissingBlob):
            frozen = signing.load(store, current.blob)
            details = signed_details.as_signed(store, survey.house, frozen["personal"])
            return (frozen["surveyor"], details) == (asdict(inspector), survey.house.personal)
    return False


def _entry(listed: Checklist, inspector: Surveyor, signature: Signature) -> SignedReport:
    covered = works.fingerprint(listed.survey)
    return SignedReport(
        "", signature.order, signature.date, inspector.name, listed.conclusion, covered, signature.serial
    )


def _compose(
    listed: Checklist, language: str, inspector: Surveyor, personal: Mapping[str, str], signature: Signature | None
) -> Document:
    survey = listed.survey
    html = printout(
        "works/acceptance.html",
        language,
        survey=survey,
        house=survey.house,
        listed=listed,
        progress=works.progress(survey),
        builder=listed.detail(works.BUILDER),
        stages=STAGES,
        verdicts=works.VERDICTS,
        surveyor=inspector,
        personal=personal,
        signature=signature,
        finished=True,
        check_code=reviews.check_code(survey.id, _entry(listed, inspector, signature)) if signature else "",
    )
    return Document(html, tuple(dict.fromkeys(photo.blob for photo in listed.photos)))
