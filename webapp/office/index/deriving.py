"""What the index says of one survey or house, read from the log."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from rules.capacity.engineer import OnTrust
from rules.catalogue import VERSION
from rules.engine import Assessment, Outcome
from rules.engine.answers import unwrap
from rules.engine.check import Check
from rules.engine.values import options
from rules.facts import site
from rules.problems import problems
from rules.settling.needs import needs
from sync.changes import Change, State
from webapp.office.index import taxonomy
from webapp.office.index.tables import ALONE, SEPARATOR, Row
from webapp.records import ahead, briefs, geo, offers, works
from webapp.records.answers import doubts
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import reviews
from webapp.records.model import LONGEST_DETAIL, House, Position, Survey, as_text, house_subject
from webapp.records.standing import INCOMPLETE, unread
from webapp.sheets.addresses import spot
from webapp.sheets.cleaning import squeeze

BLANK = "-"  # in an address, a place or name that is not given
HASTY = timedelta(minutes=3)
_WHERE = ("county", "township", "village", "address", "built")


def label(text: str) -> str:
    """Another device may send any text at all; an index takes only so much."""
    text = (text if text.isprintable() else re.sub(r"[\x00-\x1f]", " ", text))[:LONGEST_DETAIL].strip()
    return "" if text == BLANK else text


def defect_id(standard: str, check: Check) -> str:
    """A clause may ask for several things, so the fact that it tests is part of the name."""
    return f"{standard}:{check.clause}:{check.about[0].id if check.about else ''}"


def house_row(house: House) -> Row:
    return Row(house_subject(house.id), house.id, **_whereabouts(house))


def _whereabouts(house: House) -> dict[str, Any]:
    found: dict[str, Any] = {name: label(getattr(house, name)) for name in _WHERE}
    if house.position and (point := _in_wgs84(house.position)):
        found |= {"latitude": point.latitude, "longitude": point.longitude, "accuracy_m": point.accuracy_m}
        found["datum"] = house.position.datum
    return found


def survey_row(survey: Survey) -> Row:
    return Row(
        survey.id,
        survey.house.id,
        survey.id,
        taxonomy=taxonomy.taxonomy(survey.given, survey.house.built),
        disputed=not survey.removed and bool(survey.disputed or survey.disputed_details),
        **_whereabouts(survey.house),
        **_found(survey),
    )


@ahead.once_for_blanks
def _found(survey: Survey) -> dict[str, Any]:
    brief, seen = briefs.of(survey), _changes(survey, briefs.observed(survey))
    kind, assigned = unwrap(survey.given.get("house.system"))[0], label(reviews.assigned(survey))
    row: dict[str, Any] = {
        "standard": survey.standard.id,
        "job": brief.job,
        "kind": "heritage" if brief.job == "heritage" else label(kind) if isinstance(kind, str) else "",
        "date": label(survey.date),
        "surveyor": _surveyor(seen) or assigned,
        "assigned": assigned,
        "rules": VERSION,
        "outcome": brief.outcome,
        "so_far": label(brief.so_far),
        "alarm": brief.alarm,
        "brief": brief.to_json(),
        "intensity": _intensity(survey),
    }
    if survey.removed:
        return row
    if (progress := works.progress(survey)).stage:
        row["works"] = SEPARATOR.join(label(str(each)) for each in progress)
    raised = {"removal": bool(survey.removal), "date": bool(doubts.doubts(survey)) or doubts.signed_doubtfully(survey)}
    review: str = reviews.state(survey)
    if found := briefs.appraised(survey):
        missed = {each.check for each in found.findings if each.outcome is Outcome.NOT_MET}
        row["defects"] = SEPARATOR.join(sorted({defect_id(survey.standard.id, check) for check in missed}))
        row["signed"], row["problem"] = survey.current_report is not None, _main_problem(found)
        row["basis"] = "" if found.conclusion.passes else _basis(survey)
        row["needs"] = SEPARATOR.join(f"{id}{ALONE * alone}" for id, alone in needs(found).items())
        review = review or ("" if brief.outcome == INCOMPLETE else "waiting")
        raised |= {"hasty": _hasty(survey, seen), "differs": _differs(survey)}
        raised["on_trust"] = any(isinstance(note, OnTrust) for note in found.notes)
    return row | {"review": review, "own_flags": SEPARATOR.join(name for name, holds in raised.items() if holds)}


def unreadable_row(survey_id: str, house_id: str, state: State) -> Row:
    """From the state of the house. Neither the house nor a conclusion that it had before may pass unnoticed."""
    texts: dict[str, Any] = {name: label(as_text(state.values(name))) for name in _WHERE}
    row = Row(survey_id, house_id, survey_id, job=offers.APPRAISAL.id, rules=VERSION, **texts)
    return row._replace(outcome=INCOMPLETE, own_flags="unreadable", brief=unread(survey_id).to_json())


def clues(row: Row, survey: Survey | None) -> set[str]:
    """Each starts with the flag that it raises where another house has it too."""
    if row.outcome == "removed":
        return set()
    found = {f"shared_photo:{_short(photo.blob)}" for photo in survey.photos} if survey else set()
    if row.job != "village":
        if row.address and row.village:
            *place, address = (unicodedata.normalize("NFKC", part) for part in (*row.place, row.address))
            found.add(f"duplicate:{_short(*map(squeeze, place), spot(address))}")
        if row.accuracy_m:  # measured on the spot; a roster may give a whole village one position
            found.add(f"duplicate:{_short(f'{row.latitude:.5f}', f'{row.longitude:.5f}')}")
    return found


def _intensity(survey: Survey) -> str:
    """The highest of those that the survey leaves open."""
    codes = options(survey.assessment.context.values.get(site.intensity.id))
    return max((each for each in codes if isinstance(each, str)), default="")


def _main_problem(found: Assessment) -> str:
    return next((SEPARATOR.join((each.id, each.found.zh, each.found.en)) for each in problems(found)), "")


def _basis(survey: Survey) -> str:
    seals = sorted(str(each.get("seal")) for each in works.records(survey, "plan"))
    return _short(VERSION, survey.fingerprint, survey.decided_under, seals)


def _changes(survey: Survey, keys: Iterable[str]) -> list[Change]:
    return [*filter(None, map(survey.state.change, [ANSWER + key for key in keys]))] if survey.state else []


def _surveyor(seen: list[Change]) -> str:
    """Whoever gave the most answers."""
    authors = Counter([change.author for change in seen if change.author])
    return label(min(authors, key=lambda name: (-authors[name], name), default=""))


def _hasty(survey: Survey, seen: list[Change]) -> bool:
    """A file is imported in a moment, and one answer may rightly end a survey, as on a landslide."""
    conclusion = survey.assessment.conclusion
    if not seen or conclusion.final or conclusion is survey.standard.incomplete:
        return False
    if any(change.action == "import" for change in seen):
        return False
    try:
        times = [datetime.fromisoformat(at) for at in {change.at for change in seen}]
        return max(times) - min(times) < HASTY
    except (ValueError, TypeError):
        return False


def _differs(survey: Survey) -> bool:
    """One device that agrees is enough: another may have sent the survey before it was finished.

    What a device concluded under other standing decisions cannot be compared.
    """
    alike = (each for each in reviews.verdicts(survey).values() if each.get("decisions", []) == survey.decided_under)
    stated = [(each.get("conclusion"), each.get("urgent")) for each in alike]
    return bool(stated) and (survey.assessment.conclusion.id, survey.assessment.urgent) not in stated


def _in_wgs84(position: Position) -> Position | None:
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        accuracy = float(position.accuracy_m or 0) or None
        point = Position(float(position.latitude), float(position.longitude), accuracy, position.datum)
        if abs(point.latitude) <= 90 and abs(point.longitude) <= 180:
            return geo.convert(point, "WGS84")
    return None


def _short(*texts: object) -> str:
    return hashlib.sha256(repr(texts).encode()).hexdigest()[:20]
