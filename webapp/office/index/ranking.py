"""Writing a house's standing, and its place in every list, on its rows."""

from __future__ import annotations

from collections.abc import Sequence

from rules.catalogue import VERSION
from webapp.office.index.tables import SEPARATOR, Row, parts
from webapp.records import standing
from webapp.records.standing import MOST_RANK, URGENT_RANK, VILLAGE, Brief

_SEQ_BITS, _NO_ROW = 36, Row("", "")
NOT_URGENT = (MOST_RANK - URGENT_RANK + 1) << _SEQ_BITS  # every urgent row has an earlier turn


def turns_of(level: int) -> tuple[int, int]:
    """The first and last turn of a risk class."""
    above, least = (standing.rank((each, 0, 0), 0) for each in (level + 1, level))
    return (MOST_RANK - above + 1) << _SEQ_BITS, ((MOST_RANK - least + 1) << _SEQ_BITS) - 1


def brief(row: Row) -> Brief:
    return standing.stored(row.id, row.brief, urgent=bool(row.alarm))


def settle(rows: Sequence[Row]) -> list[Row]:
    """One house's rows, each with its turn. The one that stands for the house has its status, urgency and risk.

    Of equal rank, the house that the office has known of longer comes first. A village counts only while in danger.
    """
    briefs = [brief(row) for row in rows]
    house, settled = standing.of(briefs), []
    for row, own in zip(rows, briefs, strict=True):
        alarm, risk, status = own if own.alarm else None, own.risk, ""
        flags = [each for each in parts(row.own_flags) if each != "unsettled"]
        if house and own is house.lead:
            alarm, risk = house.alarm, house.risk
            status = house.status if house.status != VILLAGE or alarm else ""
        elif house and not house.counts(row.id):
            alarm, risk = None, (0, 0, 0)
        flags += ["unsettled"] if house and house.unsettled_by(row.id) else []
        settled.append(
            row._replace(
                status=status,
                urgent=alarm.alarm if alarm else "",
                urgent_id=alarm.survey_id if alarm else "",
                risk=risk[0],
                own_flags=SEPARATOR.join(flags),
                turn=((MOST_RANK - standing.rank(risk, own.grade)) << _SEQ_BITS) + row.seq,
            )
        )
    return settled


def is_outdated(row: Row) -> bool:
    return not row.brief or bool(row.survey_id and row.rules != VERSION)


def note_change(before: Sequence[Row], after: Sequence[Row]) -> list[Row]:
    """Say how a house stood, if new rules have changed that. The note stays until it changes again."""
    old, new = (next((row for row in rows if row.status), _NO_ROW) for rows in (before, after))
    if (old.status, old.urgent) == (new.status, new.urgent):
        was = old.was
    else:
        was = SEPARATOR.join((old.status or new.status, old.urgent)) if any(map(is_outdated, before)) else ""
    return [row._replace(was=was if row.status else "") if was or row.was else row for row in after]
