"""Signing freezes a report, as one JSON blob that no later edit or upgrade alters."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any, NamedTuple

from rules.catalogue import VERSION
from rules.engine import Text
from sync import Store
from sync.canonical import decode, encode
from sync.errors import MissingBlob
from webapp import dates, jobs
from webapp.errors import Refused
from webapp.i18n import LANGUAGES
from webapp.records import saving
from webapp.records.decisions.seen import check
from webapp.records.doubts import doubts
from webapp.records.loading import load_survey
from webapp.records.model import REPORT, NotFound, SignedReport, Survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signed_details
from webapp.reports.document import Document, Signature, compose, entry
from webapp.survey import photos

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
        if count := photos.awaited(store, survey):
            raise Refused(AWAITED.format(count=count))
        signature = Signature(
            date, max((each.order for each in survey.reports), default=0) + 1, secrets.token_hex(3).upper()
        )
        blob = store.blobs.put(encode(_freeze(survey, surveyor, signature, signed_details.seal(store, survey.house))))
        listed = {name: value for name, value in asdict(entry(survey, surveyor, signature)).items() if name != "blob"}
        return saving.record(store, survey_id, {REPORT + blob: listed}, author=surveyor.name, action="sign")


def _is_repeat(store: Store, survey: Survey, surveyor: Surveyor) -> bool:
    """A second tap comes from a page that is older than the first tap's report, and signs nothing."""
    with suppress(Refused):
        return already_signed(store, survey, surveyor)
    return False


def frozen(store: Store, survey: Survey, blob: str, language: str, *, withhold: bool = False) -> Document:
    """A signed report as it was signed. Raises NotFound, or the store's MissingBlob if its file is lost or damaged.

    `withhold` is for a reader with no right to the householder's details.
    """
    if language not in LANGUAGES or all(each.blob != blob for each in survey.reports):
        raise NotFound(blob)
    report = _load(store, blob)
    html = signed_details.filled(
        store, survey.house, report["personal"], report["html"][language], language, withhold=withhold
    )
    return Document(html, tuple(report["photos"]))


class OlderRules(NamedTuple):
    version: str
    differs: bool  # whether today's give the signed answers another conclusion or urgency
    by_county: bool = False  # the rules are the same, and the county's decisions have changed


def older_rules(store: Store, survey: Survey, report: SignedReport) -> OlderRules | None:
    """None for a report that was signed under today's rules and decisions, or whose file cannot be read here."""
    try:
        signed = _load(store, report.blob)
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
        report = _load(store, survey.current_report.blob)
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
        report = _load(store, survey.current_report.blob)
    except (MissingBlob, Refused):
        return False
    return signed_details.as_signed(store, survey.house, report["personal"]) != survey.house.personal


def _freeze(survey: Survey, surveyor: Surveyor, signature: Signature, seal: Mapping[str, Any]) -> dict[str, Any]:
    assessment = survey.assessment
    placeholders = signed_details.placeholders(survey.house)
    documents = {language: compose(survey, language, surveyor, placeholders, signature) for language in LANGUAGES}
    return {
        "format": FORMAT,
        "survey": survey.id,
        "house": survey.house.id,
        "fingerprint": survey.fingerprint,
        **asdict(signature),
        "surveyor": asdict(surveyor),
        "standard": survey.standard.id,
        "rules_version": VERSION,
        "decisions": survey.decided_under,
        "answers": survey.given,
        "conclusion": assessment.conclusion.id,
        "urgent": assessment.urgent,
        "deciding": assessment.deciding,
        "findings": [
            {"clause": each.clause, "member": each.member.id if each.member else None, "outcome": each.outcome.value}
            for each in assessment.findings
        ],
        "photos": documents[LANGUAGES[0]].blobs,
        "personal": seal,
        "html": {language: document.html for language, document in documents.items()},
    }


def _load(store: Store, blob: str) -> Any:
    try:
        report = decode(store.blobs.get(blob))
    except ValueError:
        report = None
    if not isinstance(report, dict) or report.get("format") != FORMAT:
        raise Refused(UNREADABLE)
    return report
