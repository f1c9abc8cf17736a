"""What a reviewer reads in a survey, and decides about it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from sqlalchemy import select

from rules.engine import Text
from sync import Store
from webapp import dates, jobs
from webapp.device_sync.policy import Houses
from webapp.errors import Refused
from webapp.office import places
from webapp.office.accounts.users import User
from webapp.office.devices.policy import changed
from webapp.office.index.tables import ROWS
from webapp.records import briefs, history, houses
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import removing, returns, reviews
from webapp.records.decisions.seen import CHANGED, check, stamp
from webapp.records.loading import load_survey
from webapp.records.model import LONGEST_NOTE, PERSONAL, REVIEW, NotFound, Survey, house_subject, survey_subject
from webapp.records.surveyor import Surveyor
from webapp.reports import signing, since
from webapp.reports.document import Document, draft
from webapp.survey import answering, controls
from webapp.survey.disputes import rivals as detail_rivals
from webapp.survey.disputes import settle_detail

DETAIL = "detail:"  # before the name of one of `Survey.disputed_details`


class Answer(NamedTuple):
    key: str
    name: Text
    value: Text | None
    unconfirmed: bool


class Rival(NamedTuple):
    value: Text
    authors: list[str]


class Dispute(NamedTuple):
    key: str
    name: Text
    rivals: list[Rival]
    seen: str


def item_name(survey: Survey, about: str) -> Text:
    return controls.subject(survey, about) or (Text.same(about) if about else Text("整份调查", "The whole survey"))


def answers(survey: Survey) -> dict[Text, list[Answer]]:
    """All that was asked or answered, by section, in the surveyor's order."""
    walk, assessment = jobs.of(survey).walk(survey), survey.assessment
    order = {fact.id: place for place, fact in enumerate(walk.facts)}
    found: dict[Text, list[Answer]] = {}
    keys = assessment.asked | survey.given.keys()
    for key in sorted(keys, key=lambda key: (order.get(key.partition("@")[0], len(order)), len(key), key)):
        section = walk.section_of(key.partition("@")[0])
        value = history.describe(survey, key, survey.given[key]) if key in survey.given else None
        answer = Answer(key, item_name(survey, key), value, key in assessment.answers.unconfirmed)
        found.setdefault(section.name if section else Text("其他", "Other"), []).append(answer)
    return found


def disputes(store: Store, survey: Survey) -> Iterator[Dispute]:
    changes = store.history(survey_subject(survey.id)) if survey.disputed else []
    for key in survey.disputed:
        assert survey.state
        heads, rivals = survey.state.heads([ANSWER + key]), []
        for value in survey.state.values(ANSWER + key):
            givers = {each.author for each in changes if each.id in heads and each.values.get(ANSWER + key) == value}
            rivals.append(Rival(history.describe(survey, key, value), sorted(givers - {""})))
        yield Dispute(key, item_name(survey, key), rivals, " ".join(heads))
    for name in survey.disputed_details:
        changes = [*(survey.changes if name == "date" else survey.house_changes)]
        rivals = [
            Rival(
                history.detail(value),
                sorted({each.author for each in changes if each.values.get(name) == value} - {""}),
            )
            for value in detail_rivals(survey, name)
        ]
        yield Dispute(DETAIL + name, history.DETAILS[name], rivals, survey.seen)


def differing(survey: Survey) -> list[dict[str, Any]]:
    """The verdicts of devices that do not agree with the office's own."""
    own = briefs.verdict(survey)
    theirs = reviews.verdicts(survey).values()
    others = [each for each in theirs if any(each.get(name) != own[name] for name in ("conclusion", "urgent"))]
    # Once one device agrees, another with the same rules has merely sent the survey before it was finished.
    return [each for each in others if len(others) == len(theirs) or each.get("rules") != own["rules"]]


@contextmanager
def _editing(store: Store, survey_id: str) -> Iterator[Survey]:
    with store.transaction():
        survey = load_survey(store, survey_id)
        yield survey
        changed(store, [survey_subject(survey_id)])


def _record(
    store: Store,
    survey: Survey,
    values: Mapping[str, Any],
    user: User,
    action: str,
    replaces: Sequence[str] | None = None,
) -> None:
    store.record(survey_subject(survey.id), values, author=user.name, action=action, replaces=replaces)


def _review(survey: Survey, state: str, user: User) -> dict[str, Any]:
    said = {"state": state, "by": user.name, "date": dates.today(), "fingerprint": survey.fingerprint}
    said["saw"] = stamp([*survey.changes, *survey.house_changes])
    said["report"] = survey.current_report.blob if survey.current_report else ""
    return {REVIEW: said}


def settle(store: Store, survey_id: str, key: str, choice: str, *, seen: str, user: User) -> None:
    """`choice` numbers one of the rival answers, as they stood at the heads in `seen`."""
    if key.startswith(DETAIL):
        _settle_detail(store, survey_id, key.removeprefix(DETAIL), choice, seen, user)
        return
    with _editing(store, survey_id) as survey:
        assert survey.state
        rivals = {str(place): each for place, each in enumerate(survey.state.values(ANSWER + key))}
        if key not in survey.disputed or seen.split() != list(survey.state.heads([ANSWER + key])):
            raise Refused(CHANGED)
        if choice not in rivals:
            raise NotFound(choice)
        _record(store, survey, {ANSWER + key: rivals[choice]}, user, "answer")


def _settle_detail(store: Store, survey_id: str, name: str, choice: str, seen: str, user: User) -> None:
    with _editing(store, survey_id) as survey:
        check(seen, survey.seen)
        allowed = name in survey.disputed_details and (user.personal or name not in PERSONAL)
        rivals = {str(place): each for place, each in enumerate(detail_rivals(survey, name) if allowed else ())}
        if choice not in rivals:
            raise NotFound(choice)
        settle_detail(store, survey, name, rivals[choice], author=user.name)
        changed(store, [house_subject(survey.house.id)])


def send_back(store: Store, survey_id: str, about: str, typed: str, *, seen: str, user: User) -> None:
    """Here and below, `seen` is the `Survey.seen` that the reviewer was shown. A second tap does nothing."""
    text = houses.clean_text(typed, "text", LONGEST_NOTE)
    if not text:
        raise Refused(Text("请写明要改什么。", "Say what must be put right."), "text")
    with _editing(store, survey_id) as survey:
        if reviews.state(survey) == "returned" and reviews.Comment(about, text, user.name) in reviews.comments(survey):
            return
        check(seen, survey.seen)
        key = reviews.COMMENT + answering.check_about(survey, about)
        _record(store, survey, {key: {"text": text, "by": user.name}}, user, "comment", replaces=())
        _record(store, survey, _review(survey, "returned", user), user, "return")


def withdraw_comment(store: Store, survey_id: str, comment_id: str, *, user: User) -> None:
    """With its last comment goes the return itself, and an approval that it had replaced stands again."""
    with _editing(store, survey_id) as survey:
        comments = reviews.comments(survey)
        for comment in (each for each in comments if each.id == comment_id):
            _record(store, survey, {reviews.COMMENT + comment.about: None}, user, "comment_withdrawn", [comment.id])
            if len(comments) == 1:
                said = (each.values[REVIEW] for each in reversed(survey.changes) if REVIEW in each.values)
                before = (each for each in said if not (isinstance(each, dict) and each.get("state") == "returned"))
                _record(store, survey, {REVIEW: next(before, None)}, user, "return_withdrawn")


def approve(store: Store, survey_id: str, *, seen: str, user: User) -> None:
    """Approval also clears the comments."""
    with _editing(store, survey_id) as survey:
        deciders = {said.get("by") for _, said in returns.decisions(survey)}
        if reviews.state(survey) == "approved" and deciders == {user.name}:
            return
        check(seen, survey.seen)
        if not jobs.of(survey).may_sign(survey):
            why = Text(
                "调查尚未完成，或有未核实、有分歧的答案，不能通过。",
                "A survey cannot be approved while it is incomplete, or has unconfirmed or disputed answers.",
            )
            raise Refused(why)
        cleared = dict.fromkeys(reviews.COMMENT + each.about for each in reviews.comments(survey))
        _record(store, survey, cleared | _review(survey, "approved", user), user, "approve")


def next_waiting(store: Store, survey_id: str, user: User) -> str:
    """The survey that awaits review after this one in the user's list, or else its first. Empty if none is left."""
    here = select(ROWS.c.turn).where(ROWS.c.id == survey_id).scalar_subquery()
    mine = places.condition(user.areas, (ROWS.c.county, ROWS.c.township, ROWS.c.village))
    query = select(ROWS.c.id).where(
        mine, ROWS.c.review.in_(("waiting", "corrected", "changed")), ROWS.c.id != survey_id
    )
    found = store.database.read(query.order_by(ROWS.c.turn < here, ROWS.c.turn).limit(1))
    return str(found[0].id) if found else ""


def sign(store: Store, survey_id: str, *, seen: str, user: User) -> None:
    """The approval passes to the report that the reviewer signs."""
    with _editing(store, survey_id) as survey:
        if reviews.state(survey) != "approved":
            check(seen, survey.seen)
            raise Refused(Text("请先审核通过，再签署。", "Approve the survey before signing it."))
        signer = Surveyor(user.name, user.organisation, user.training)
        signed = signing.sign(store, survey_id, signer, date=dates.today(), seen=seen)
        if signed.reports != survey.reports:
            _record(store, signed, _review(signed, "approved", user), user, "approve")


def remove(store: Store, survey_id: str, reason: str, *, seen: str, user: User) -> None:
    with _editing(store, survey_id):
        removing.remove(store, survey_id, reason, seen=seen, author=user.name)


def keep(store: Store, survey_id: str, *, seen: str, user: User) -> None:
    with _editing(store, survey_id):
        removing.keep(store, survey_id, seen=seen, author=user.name)


def document(store: Store, survey: Survey, language: str, *, personal: bool, signed: str = "") -> Document:
    """The signed report with that blob, or the current one, or else a draft."""
    if blob := signed or (survey.current_report.blob if survey.current_report else ""):
        found = signing.frozen(store, survey, blob, language, withhold=not personal)
    else:
        found = draft(survey if personal else replace(survey, house=replace(survey.house, personal={})), language)
    return since.noted(store, survey, found, language, blob)


def blobs(store: Store, survey_id: str) -> Iterator[tuple[str, bool]]:
    """Every blob that the survey has ever named, with whether it is a small one."""
    subject = survey_subject(survey_id)
    return Houses().blobs(subject, (pair for change in store.history(subject) for pair in change.values.items()))
