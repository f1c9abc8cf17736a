from dataclasses import replace
from datetime import UTC, datetime

import pytest

from rules.engine import BadAnswer
from sync import Store
from tests.webapp.office.site import add_survey
from webapp import dates
from webapp.errors import Refused
from webapp.jobs.appraisal import planning
from webapp.jobs.heritage import editing
from webapp.records.answers import doubts
from webapp.records.surveyor import Surveyor
from webapp.reports import signing
from webapp.survey import answering


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path) as opened:
        yield opened


@pytest.fixture
def clock(monkeypatch):
    """A server on UTC, where it is 23:00 on 1 May: 07:00 on 2 May in Beijing."""

    class Clock(datetime):
        moment = datetime(2026, 5, 1, 23, tzinfo=UTC)

        @classmethod
        def now(cls, zone):
            return cls.moment.astimezone(zone)

    monkeypatch.setattr(dates, "datetime", Clock)
    return Clock


@pytest.mark.parametrize(
    "typed",
    [
        "2026-05-02",
        "2026/5/2",
        "2026.5.2",
        "20260502",
        "2026年5月2日",
        "2026 年 5 月 2 号",
        "２０２６－０５－０２",
        "2026-05-02 00:00:00",
    ],
)
def test_a_date_is_read_however_it_is_written(typed):
    assert dates.read(typed) == "2026-05-02"


@pytest.mark.parametrize(
    "typed", ["", "2026-02-30", "02/05/2026", "26-5-2", "2026-05", "202652", "2026-05-02" + "0" * 10**5]
)
def test_what_is_no_date_is_refused(typed):
    with pytest.raises(Refused, match="Write the date"):
        dates.read(typed)


def test_today_is_the_users_wherever_the_server_is(clock, store):
    survey = add_survey(store)
    assert (dates.today(), dates.clock_time("2026-05-01T23:00:00+00:00")) == ("2026-05-02", "2026-05-02 07:00")
    signed = signing.sign(store, survey.id, Surveyor("A", "", "Course"), date="2026-05-02")
    assert signed.current_report.date == "2026-05-02"


def test_a_plausible_date_lies_between_2008_and_today(clock):
    days = ("2007-12-31", "2008-01-01", "2026-05-02", "2026-05-03")
    assert [dates.doubt(day) is None for day in days] == [False, True, True, False]


def test_a_clock_that_was_reset_refuses_its_own_date_and_takes_the_real_one(clock):
    clock.moment = datetime(2001, 1, 1, tzinfo=UTC)
    assert dates.doubt(dates.today()) and dates.checked("2026-05-02")


def test_a_plan_cannot_be_confirmed_in_the_future(clock, store):
    typed = {"engineer": "A", "qualification": "Made up", "date": "2031-01-01"}
    with pytest.raises(Refused, match="later than this device"):
        planning.confirm(store, add_survey(store).id, None, typed, seen="")


def test_a_reading_may_be_old_but_not_of_next_year(clock):
    assert editing.with_reading({}, "1998-07-01", "2") == {"1998-07-01": 2}
    with pytest.raises(BadAnswer, match="later than this device"):
        editing.with_reading({}, "2027-05-01", "2")


def test_an_analysis_dated_ahead_is_queried_and_cannot_be_signed(clock, store):
    survey = add_survey(store, "heritage-old-hall-meets")
    key = next(key for key in survey.given if survey.standard.facts[key.partition("@")[0]].type == "date")
    assert doubts.doubts(survey) == []
    for insist in (False, True):
        heads = list(survey.state.heads([f"answer:{key}"]))
        survey = answering.answer(store, survey, [key], "2035-01-01", seen=heads, insist=insist, author="A")
        assert (key in survey.assessment.answers.unconfirmed) is not insist
    with pytest.raises(Refused, match="2035-01-01"):
        signing.sign(store, survey.id, Surveyor("A", "", "Course"), date="2026-05-02")


def test_a_signature_from_a_device_whose_clock_was_ahead_is_doubted(clock, store):
    signed = signing.sign(store, add_survey(store).id, Surveyor("A", "", "Course"), date="2026-05-02")
    assert not doubts.signed_doubtfully(signed)
    assert doubts.signed_doubtfully(replace(signed, reports=(replace(signed.reports[0], date="2040-01-01"),)))
