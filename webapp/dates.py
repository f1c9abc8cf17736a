"""Today's date, dates that people type, and the one check of whether a date is plausible.

The standards are Chinese, and China keeps one time zone with no summer time. So every date and time is Beijing's,
wherever a server stands and whatever zone a device is set to. A date is printed and queried; it never decides anything.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone

from rules.engine import BadAnswer, Fact, Text
from rules.engine.dates import read_date
from webapp.errors import Refused

BEIJING = timezone(timedelta(hours=8))
EARLIEST = "2008-01-01"  # the year of the oldest standard
EARLIEST_READING = "1950-01-01"  # a crack may have been watched for long before any survey
PHOTO_DAYS = 30  # a photo that is older than its survey by more may show the house as it no longer is

TOO_EARLY = Text(
    "日期 {date} 早于 {earliest}，不大可能。请核对这个日期和本机的日期。",
    "The date {date} is before {earliest}, which is unlikely. Check it, and this device's date.",
)
TOO_LATE = Text(
    "日期 {date} 比本机的日期 {today} 还晚。请改正其中一个。",
    "The date {date} is later than this device's, {today}. Correct one of them.",
)
_OLD_PHOTO = Text(
    "这张照片拍于 {date}，比调查日期早了 {days} 天。请核实它是不是房屋的现状。",
    "Taken on {date}, {days} days before the survey. Check that it shows the house as it is now.",
)
_ODD_PHOTO = Text(
    "这张照片的拍摄日期是 {date}，不大可能。请核实照片和相机的日期。",
    "This photo is dated {date}, which is unlikely. Check the photo, and the camera's date.",
)


def now() -> datetime:
    return datetime.now(BEIJING)


def today() -> str:
    return now().date().isoformat()


def clock_time(at: str) -> str:
    """A stored moment, to the minute. What cannot be read as one is shown as it is."""
    try:
        return f"{datetime.fromisoformat(at).astimezone(BEIJING):%Y-%m-%d %H:%M}"
    except (ValueError, OverflowError):
        return at


def read(typed: str) -> str:
    """A date as it is stored, plausible or not. For files, which are taken whole and queried afterwards."""
    try:
        return read_date(typed).isoformat()
    except BadAnswer as error:
        raise Refused(error.why, "date") from None


def checked(typed: str, earliest: str = EARLIEST) -> str:
    """A date that someone has just typed, as it is stored. An implausible one is refused."""
    day = read(typed)
    if why := doubt(day, earliest):
        raise Refused(why, "date")
    return day


def doubt(day: str, earliest: str = EARLIEST) -> Text | None:
    """Why a stored date is implausible. A clock that has been reset cannot say what lies in the future."""
    if day < earliest:
        return TOO_EARLY.format(date=day, earliest=earliest)
    return TOO_LATE.format(date=day, today=today()) if day > today() >= EARLIEST else None


def doubt_of_photo(taken: str, surveyed: str) -> Text | None:
    """Why a photo's date is queried. That stops no signing, as nobody can correct it and an old photo has its uses."""
    if not taken:
        return None
    if doubt(taken):
        return _ODD_PHOTO.format(date=taken)
    try:
        age = datetime.fromisoformat(min(written_in(surveyed), default=today())) - datetime.fromisoformat(taken)
    except ValueError:
        return _ODD_PHOTO.format(date=taken)
    return _OLD_PHOTO.format(date=taken, days=age.days) if age.days > PHOTO_DAYS else None


def written_in(stored: object) -> list[str]:
    """The dates in something stored, such as the two that two people gave one survey."""
    return re.findall(r"\d{4}-\d\d-\d\d", str(stored))


def doubts_of_answer(fact: Fact, stored: object) -> Iterator[Text]:
    """Why the dates in an answer are implausible."""
    if fact.dated:
        earliest = EARLIEST_READING if fact.type == "series" else EARLIEST
        yield from filter(None, (doubt(day, earliest) for day in written_in(stored)))
