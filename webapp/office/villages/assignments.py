"""A village's houses, read from the index, and giving them to surveyors."""

from __future__ import annotations

import uuid
from collections import defaultdict
from collections.abc import Iterable, Sequence

from sqlalchemy import ColumnElement, bindparam, func, select

from rules.engine import Text
from sync import Store
from sync.canonical import Json
from sync.database import AnyRow
from sync.enrolment import Devices
from sync.prepared import Prepared
from webapp import dates
from webapp.errors import Refused
from webapp.office import places
from webapp.office.accounts.users import User
from webapp.office.devices.policy import areas_of, changed
from webapp.office.index.ranking import NOT_URGENT
from webapp.office.index.tables import ROWS, parts
from webapp.records import houses, offers, saving
from webapp.records.areas import Area
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.model import House, Survey, survey_subject
from webapp.records.standing import VILLAGE
from webapp.sheets.addresses import door_order, group_of, spot
from webapp.sheets.cleaning import squeeze

_PLACE = (ROWS.c.county, ROWS.c.township, ROWS.c.village)
_IN_VILLAGE = Prepared(
    select(ROWS)
    .where(*(column == bindparam(column.name) for column in _PLACE), ROWS.c.status != "", ROWS.c.status != VILLAGE)
    .order_by(ROWS.c.seq)
)


def _within(areas: Sequence[Area]) -> ColumnElement[bool]:
    return places.condition(areas, _PLACE)


def below(store: Store, user: User, parent: Area) -> list[Area]:
    """The counties, or a county's townships, or a township's villages, in which this user has houses.

    A village whose county or township was never given is listed where that is missing.
    """
    depth = min(sum(map(bool, parent)) + 1, len(_PLACE))
    query = select(*_PLACE[:depth]).where(_within(user.areas), _within([parent]), _PLACE[depth - 1] != "").distinct()
    unplaced = select(*_PLACE).where(_within(user.areas), _within([parent]), _PLACE[depth - 1] == "", _PLACE[-1] != "")
    return sorted(Area(*row) for each in (query, unplaced.distinct()) for row in store.database.read(each))


def houses_in(store: Store, village: Area) -> Sequence[AnyRow]:
    """For each house, the row of the index that stands for it, in the order of the door numbers."""
    return sorted(store.database.read(_IN_VILLAGE, village._asdict()), key=lambda row: door_order(row.address))


def rows_of(store: Store, house_id: str) -> Sequence[AnyRow]:
    return store.database.read(select(ROWS).where(ROWS.c.house_id == house_id).order_by(ROWS.c.seq.desc()))


def opens(row: AnyRow) -> bool:
    """Whether the row is a survey that this version can read."""
    return bool(row.survey_id) and "unreadable" not in parts(row.flags)


def without_houses(store: Store, areas: Sequence[Area]) -> list[Area]:
    """Those that may be misspelled: the office has houses, but none there."""

    def has_houses(area: Area) -> bool:
        return bool(store.database.read(select(ROWS.c.turn).where(_within([area])).limit(1)))

    return [area for area in areas if not has_houses(area)] if has_houses(Area()) else []


def self_checks(store: Store, user: User, *, assigned: bool, limit: int) -> Sequence[AnyRow]:
    """Those that no surveyor has followed up yet, the most pressing first."""
    query = select(ROWS).where(ROWS.c.status == "self_check", _within(user.areas), (ROWS.c.assigned != "") == assigned)
    return store.database.read(query.order_by(ROWS.c.turn).limit(limit))


def urgent_self_checks(store: Store, user: User) -> int:
    """Those that nobody has been sent to."""
    waiting = (ROWS.c.status == "self_check", ROWS.c.turn < NOT_URGENT, ROWS.c.urgent != "", ROWS.c.assigned == "")
    return int(store.database.read(select(func.count()).where(*waiting, _within(user.areas)))[0][0])


def _devices(store: Store) -> dict[str, list[Area]]:
    """The areas that each name receives, on its devices and by codes not used yet. A revoked device has none."""
    devices, found = Devices(store), defaultdict[str, list[Area]](list)
    for device in devices.all():
        found[device.name] += () if device.revoked else areas_of(device)
    for invitation in devices.invitations():
        found[invitation.name] += areas_of(invitation)
    return found


def surveyors(store: Store, areas: Sequence[Area]) -> list[str]:
    """The names of the devices that receive houses in these areas."""
    return sorted(
        name
        for name, own in _devices(store).items()
        if any(places.covers(own, each) for each in areas) or any(places.covers(areas, each) for each in own)
    )


def has_device(store: Store, name: str, houses: Iterable[House]) -> bool:
    """A name that no device has may be that of someone who joins later. One whose device gets none is refused."""
    own = [areas for each, areas in _devices(store).items() if squeeze(each) == squeeze(name)]
    for house in houses if own else ():
        if not any(places.covers(areas, house) for areas in own):
            why = Text(
                "{name}的设备收不到{place}的房屋。请改派他人，或先在“设备”中调整其区域。",
                "The device of {name} cannot receive houses in {place}. Choose someone else, or first change its areas.",
            )
            raise Refused(why.format(name=name, place=places.name(house)), "surveyor")
    return bool(own)


def groups(rows: Iterable[AnyRow]) -> dict[str, list[AnyRow]]:
    """By 组, under the first spelling of each."""
    names, found = dict[str, str](), defaultdict[str, list[AnyRow]](list)
    for row in rows:
        name = group_of(row.address)
        found[names.setdefault(spot(name), name)].append(row)
    return found


def read_days(first: str, last: str) -> tuple[str, str]:
    first, last = (each.strip() and dates.read(each) for each in (first, last))
    if "" < last < first:
        raise Refused(Text("截止日期不能早于开始日期。", "The last day cannot be before the first."), "last")
    return first, last


def new_visit(store: Store, house_id: str, *, author: str) -> Survey:
    """A blank survey for a house whose surveys were all removed. Asked for twice, it is the same one."""
    with store.transaction():
        if kept := [row for row in store.summaries.of_house(house_id) if not row.removed]:
            return load_survey(store, kept[0].survey_id)
        start = {"house": house_id, "standard": offers.APPRAISAL.standard}
        survey = saving.record(store, uuid.uuid4().hex, start, author=author, action="start")
        changed(store, [survey_subject(survey.id)])
        return survey


def assign(store: Store, survey: Survey, surveyor: str, *, author: str, days: tuple[str, str] = ("", "")) -> bool:
    """A blank name takes the assignment back. Tells whether anything changed."""
    if (name := houses.clean_text(surveyor, "surveyor")) and survey.removed:
        survey = new_visit(store, survey.house.id, author=author)
    subject = survey_subject(survey.id)
    days = days if name else ("", "")
    values: dict[str, Json] = {} if name == reviews.assigned(survey) else {reviews.ASSIGNED: name or None}
    if days != reviews.assigned_dates(survey.state):
        values[reviews.ASSIGNED_DATES] = list(days) if any(days) else None
    if not values:
        return False
    with store.transaction():
        store.record(subject, values, author=author, action="assign")
        changed(store, [subject])
    return True
