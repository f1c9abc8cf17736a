"""Signing freezes a report, as one JSON blob that no later edit or upgrade alters."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any, NamedTuple

from rules.catalogue import VERSION
from rules.engine import Text
from sync import Store
from sync.canonical import decode, encode
from sync.errors import MissingBlob
from sync.examining import is_awaited
from webapp import dates, jobs
from webapp.errors import Refused
from webapp.i18n import LANGUAGES
from webapp.records import saving
from webapp.records.answers.doubts import doubts
from webapp.records.decisions.seen import check
from webapp.records.households import questions
from webapp.records.loading import load_survey
from webapp.records.model import REPORT, House, NotFound, Photo, SignedReport, Survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signed_details
from webapp.reports.document import Document, Signature, compose, entry

FORMAT = 1
EARLIEST = "2021-01-01"  # the standard's year; an earlier date comes from a clock that was reset

UNTRAINED = Text(
    "签署前须填写鉴定人的姓名和资格或培训记录。",
    "Signing needs the surveyor's name, and a qualification or record of training.",
)
UNFINISHED = Text(
    "调查尚未完成，或有未核实、相互矛盾的答案，只能打印草稿。",
    "The survey is incomplete, or has unconfirmed or conflicting answers. It prints only as a draft.",
)
REMOVED = Text("这份调查已删除，恢复后才能签署。", "This survey was removed. Bring it back before signing.")
AWAITED = Text(
    "还有 {count} 张照片在传送途中，到齐后才能签署。请同步拍照的设备；不再需要的照片可以删除。",
    "Photos still on their way: {count}. Signing waits for them. Sync the device that took them, "
    "or remove any that is not needed.",
)
LACKING = Text("按本县要求，签署前还须补齐：{what}", "Before signing, the county requires: {what}")
TOO_EARLY = Text(
    "签署日期 {date} 早于 {earliest}。请核对本机日期和调查日期。",
    "The signing date, {date}, is before {earliest}. Check this device's date and the survey's.",
)
UNREADABLE = Text(
    "本版本读不了这份报告，它可能出自更新的版本。请升级后再打开。",
    "This version cannot read the report, which may come from a later one. Upgrade to open it.",
)


def sign(store: Store, survey_id: str, surveyor: Surveyor, *, date: str, seen: str | None = None) -> Survey:
    """Freeze the survey's report. `seen` is the `Survey.seen` that the surveyor was shown."""
    if not surveyor.may_sign:
        raise Refused(UNTRAINED, "training" if surveyor.name else "name")
    date = dates.checked(date, EARLIEST)
    with store.transaction():
        survey = load_survey(store, survey_id)
        if seen is not None and not _is_repeat(store, survey, surveyor):
            check(seen, survey.seen)
        if survey.removed:
            raise Refused(REMOVED)
        if not jobs.of(survey).may_sign(survey):
            raise Refused(UNFINISHED)
        if doubted := doubts(survey):
            raise Refused(doubted[0])
        if date < (earliest := max(dates.written_in(survey.date), default=date)):
            raise Refused(TOO_EARLY.format(date=date, earliest=earliest), "date")
        if already_signed(store, survey, surveyor):
            return survey
        if lacks := questions.lacking(store, survey):
            raise Refused(LACKING.format(what=Text("；", "; ").join(each.name for each in lacks)))
        signature = next_signature(survey.reports, date)
        return freeze(
            store,
            survey,
            surveyor,
            Issue(REPORT, entry(survey, surveyor, signature), survey.photos, _findings(survey)),
            lambda language, personal: compose(survey, language, surveyor, personal, signature),
        )


class Issue(NamedTuple):
    """One signed document of a survey: a report, or the acceptance of its work."""

    prefix: str  # of its key in the log
    entry: SignedReport
    photos: Sequence[Photo]
    data: Mapping[str, Any]  # kept beside the pages


def next_signature(earlier: Iterable[SignedReport], date: str) -> Signature:
    return Signature(date, max((each.order for each in earlier), default=0) + 1, secrets.token_hex(3).upper())


def freeze(
    store: Store, survey: Survey, signer: Surveyor, issue: Issue, pages: Callable[[str, Mapping[str, str]], Document]
) -> Survey:
    """Store the pages in both languages, and list them in the log. `pages` takes a language and the personal details."""
    if count := sum(is_awaited(store, photo.blob) for photo in issue.photos):
        raise Refused(AWAITED.format(count=count))
    documents = {language: pages(language, signed_details.placeholders(survey.house)) for language in LANGUAGES}
    listed = {name: value for name, value in asdict(issue.entry).items() if name != "blob"}
    whole = {
        "format": FORMAT,
        "survey": survey.id,
        "house": survey.house.id,
        **listed,
        "surveyor": asdict(signer),
        "standard": survey.standard.id,
        "rules_version": VERSION,
        "answers": survey.given,
        **issue.data,
        "photos": documents[LANGUAGES[0]].blobs,
        "personal": signed_details.seal(store, survey.house),
        "html": {language: document.html for language, document in documents.items()},
    }
    key = issue.prefix + store.blobs.put(encode(whole))
    return saving.record(store, survey.id, {key: listed}, author=signer.name, action="sign")


def _is_repeat(store: Store, survey: Survey, surveyor: Surveyor) -> bool:
    """A second tap comes from a page that is older than the first tap's report, and signs nothing."""
    with suppress(Refused):
        return already_signed(store, survey, surveyor)
    return False


def frozen(store: Store, survey: Survey, blob: str, language: str, *, withhold: bool = False) -> Document:
    """A signed report as it was signed. Raises NotFound, or the store's MissingBlob if its file is lost or damaged.

    `withhold` is for a reader with no right to the householder's details.
    """
    if language not in LANGUAGES or all(each.blob != blob for each in (*survey.reports, *survey.acceptances)):
        raise NotFound(blob)
    report = load(store, blob)
    house = House(report["house"])  # as it was signed: the office may have merged two records since
    html = signed_details.filled(
        store, house, report["personal"], report["html"][language], language, withhold=withhold
    )
    return Document(html, tuple(report["photos"]))


class OlderRules(NamedTuple):
    version: str
    differs: bool  # whether today's give the signed answers another conclusion or urgency
    by_county: bool = False  # the rules are the same, and the county's decisions have changed


def older_rules(store: Store, survey: Survey, report: SignedReport) -> OlderRules | None:
    """None for a report that was signed under today's rules and decisions, or whose file cannot be read here."""
    try:
        signed = load(store, report.blob)
    except (MissingBlob, Refused):
        return None
    found = survey.assessment
    differs = (signed["conclusion"], signed["urgent"]) != (found.conclusion.id, found.urgent)
    differs = differs and report.fingerprint == survey.fingerprint
    if signed["rules_version"] != VERSION:
        return OlderRules(str(signed["rules_version"]), differs)
    return OlderRules(VERSION, True, True) if differs and signed.get("decisions", []) != survey.decided_under else None


def already_signed(store: Store, survey: Survey, surveyor: Surveyor) -> bool:
    """A corrected name, the householder's or the surveyor's, new rules and new decisions each call for a new report."""
    if survey.current_report is None:
        return False
    try:
        report = load(store, survey.current_report.blob)
    except MissingBlob:
        return False
    signed = (
        report["rules_version"],
        report.get("decisions", []),
        report["surveyor"],
        signed_details.as_signed(store, survey.house, report["personal"]),
    )
    return signed == (VERSION, survey.decided_under, asdict(surveyor), survey.house.personal)


def details_corrected(store: Store, survey: Survey) -> bool:
    """Whether the householder's details hold something that the current report does not print."""
    if survey.current_report is None or not survey.house.personal:
        return False
    try:
        report = load(store, survey.current_report.blob)
    except (MissingBlob, Refused):
        return False
    return signed_details.as_signed(store, survey.house, report["personal"]) != survey.house.personal


def _findings(survey: Survey) -> dict[str, Any]:
    assessment = survey.assessment
    return {
        "decisions": survey.decided_under,
        "urgent": assessment.urgent,
        "deciding": assessment.deciding,
        "findings": [
            {"clause": each.clause, "member": each.member.id if each.member else None, "outcome": each.outcome.value}
            for each in assessment.findings
        ],
    }


def load(store: Store, blob: str) -> Any:
    """All that was frozen. Raises `Refused` if it cannot be read, and `MissingBlob`."""
    try:
        report = decode(store.blobs.get(blob))
    except ValueError:
        report = None
    if not isinstance(report, dict) or report.get("format") != FORMAT:
        raise Refused(UNREADABLE)
    return report
