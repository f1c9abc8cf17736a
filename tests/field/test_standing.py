"""A house with several surveys stands the same on every device, page and list."""

import csv
import io
import random
from itertools import permutations

import pytest

from tests.field.laptops import Laptop, at_office
from tests.webapp.office import county
from tests.webapp.office.site import add_survey
from tests.webapp.screens import EXAMPLE
from webapp import dates
from webapp.jobs import starting
from webapp.office.index.queries import standing_of
from webapp.records import saving, standing
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.model import survey_subject

DANGER, SOUND = "brick-landslide-relocate", "brick-meets"
CONFIRM = "form[action$='/covers']"


def answers(example):
    return EXAMPLE[example].survey()["answers"]


HAZARD = {key: value for key, value in answers(DANGER).items() if answers(SOUND).get(key) != value}


def give(laptop, given, survey_id=None, **more):
    values = {ANSWER + key: value for key, value in given.items()} | more
    saving.record(laptop.store, survey_id or laptop.survey_id, values, author="Surveyor A", action="import")
    return laptop.go("result")


def again(laptop, example=None, **more):
    laptop.go("house").press("form.actions", "[formaction$='/again']")
    return give(laptop, answers(example), **more) if example else laptop.go("result")


def stands(store, survey_id):
    found = standing.of_house(store, load_survey(store, survey_id).house.id)
    return found.status, bool(found.urgent), found.risk[0]


def from_api(office, client):
    [house] = client.get("/api/v1/houses", headers=office.bearer(client)).json["items"]
    return house["status"], bool(house["urgent"]), house["risk"]


@pytest.mark.parametrize(("first", "second"), [("2025-05-01", "2001-01-01"), ("2040-01-01", "2025-06-01")])
def test_a_revisit_that_finds_danger_counts_whatever_the_dates_which_are_flagged(a, office, reviewer, first, second):
    earlier = give(a.house(), {}, date=first).survey_id
    again(a, DANGER, date=second).sync()
    assert stands(a.store, earlier) == from_api(office, reviewer) == ("relocate", True, 4)
    assert county.listed(reviewer, "/houses?flag=date") == [earlier if first > second > "2008" else a.survey_id]


def test_every_page_of_a_survey_that_met_says_how_the_house_stands_now(a, office, reviewer):
    signed = a.house().sign().survey
    again(a, DANGER)
    again(a).sync()
    code = reviews.check_code(signed.id, signed.reports[0])
    old, report = f"/surveys/{signed.id}", f"report/?signed={signed.reports[0].blob}"
    for page in ("result", "findings", "house", "history", "photos", "sections/site", report):
        for survey in (old, f"/surveys/{a.survey_id}") if page != report else (old,):
            shown = a.another().open(f"{survey}/{page}")
            assert "Urgent" in shown.text("#standing") and "Relocate" in shown.text("#standing"), (survey, page)
    for page in (old, f"{old}/history", f"{old}/{report}", f"/verify?code={code}", f"/houses/{signed.house.id}"):
        assert "Urgent" in reviewer.visit(page).text("#standing"), page
    for printed in (a.open(f"{old}/{report}"), reviewer.visit(f"{old}/{report}")):
        assert "Urgent · Relocate" in printed.text("#since")
    notice = a.open(f"{old}/notice").text()
    assert "keep out of this house" in notice and "Relocate" in notice and "passed this check" not in notice


def test_an_old_signed_version_says_what_the_same_survey_has_found_since(a):
    [report] = a.house().sign().survey.reports
    assert not a.go("report/").all("#standing, #since")
    give(a, HAZARD)
    assert not a.go("report/").all("#since")
    assert "Relocate" in a.go(f"report/?signed={report.blob}").text("#since")
    assert "Urgent" in a.go(f"report/?signed={report.blob}").text("#standing")


def test_a_follow_up_that_meets_takes_the_house_off_the_urgent_lists(a, b, office, reviewer):
    earlier = a.house(example=DANGER).survey_id
    assert again(a).listed("urgent") == ["1号"]
    give(a, answers(SOUND)).sync()
    for laptop in (a, b.sync()):
        assert (laptop.listed("urgent"), laptop.listed()) == ([], ["1号"])
    assert from_api(office, reviewer) == ("meets", False, 0)
    assert county.listed(reviewer, "/houses?per=survey&urgent=yes") == []
    assert "has taken the place of this one" in a.open(f"/surveys/{earlier}/result").text("#standing")


@pytest.mark.parametrize("blank", [None, "cannot_tell"])
def test_a_follow_up_that_fails_without_having_looked_at_the_ground_ends_nothing(a, blank):
    a.house(example=DANGER)
    give(again(a, "timber-strengthen"), dict.fromkeys(HAZARD, blank))
    assert (a.conclusion(), stands(a.store, a.survey_id)) == ("strengthen", ("relocate", True, 4))


def test_a_warning_comes_back_when_the_survey_that_ended_it_is_removed_or_reopened(a):
    earlier = a.house(example=DANGER).survey_id
    again(a, SOUND)
    give(a, {"plan.depth_m": None})
    assert stands(a.store, earlier) == ("relocate", True, 4)
    give(a, answers(SOUND)).go("house").press("form.actions", "[formaction$='/removed']")
    assert (a.store.summaries.count(), stands(a.store, earlier)) == (1, ("relocate", True, 4))


def test_a_warning_that_is_added_to_the_earlier_survey_afterwards_is_not_ended(a):
    earlier = a.house(example="brick-repair").survey_id
    again(a, SOUND)
    give(a, {"plan.depth_m": 6.05}, earlier, **{"note:": "A slip of the pen"})
    assert stands(a.store, earlier) == ("meets", False, 0)
    give(a, HAZARD, earlier)
    assert stands(a.store, earlier) == ("relocate", True, 4)


def test_a_warning_that_is_withdrawn_and_given_again_is_a_new_one(a):
    earlier = a.house(example=DANGER).survey_id
    again(a, SOUND)
    give(a, {key: answers(SOUND)[key] for key in HAZARD}, earlier)
    give(a, HAZARD, earlier)
    assert stands(a.store, earlier) == ("relocate", True, 4)


@pytest.mark.parametrize("where", ["device", "office"])
def test_a_danger_found_meanwhile_on_another_device_holds_until_a_person_confirms(a, b, office, reviewer, where):
    earlier = a.house().sync().survey_id
    give(b.sync().at(a), HAZARD)
    again(a, SOUND).sync()
    b.sync()
    assert stands(a.sync().store, earlier) == from_api(office, reviewer) == ("relocate", True, 4)
    assert county.listed(reviewer, "/houses?flag=unsettled") == [a.survey_id]
    assert not b.go("result").all(CONFIRM)

    def page():
        return a.go("result") if where == "device" else reviewer.visit(f"/surveys/{a.survey_id}")

    assert page().submit(CONFIRM, why=" ").status == 400
    assert page().submit(CONFIRM, why="The slope was walled").status == 200
    assert stands(a.sync().store, earlier) == from_api(office, reviewer) == ("meets", False, 0)
    assert "The slope was walled" in b.sync().go("result").text("#standing")
    assert county.listed(reviewer, "/houses?flag=unsettled") == []


def test_a_confirmation_covers_only_what_its_page_showed(a):
    earlier = a.house().survey_id
    again(a, SOUND)
    stale = give(a, answers("brick-repair"), earlier).another()
    give(a, HAZARD, earlier)
    assert stale.submit(CONFIRM, why="Repaired").status == 400
    assert stands(a.store, earlier) == ("relocate", True, 4)


def test_the_first_releases_follow_up_ends_a_warning_only_once_confirmed(a):
    earlier = a.house(example=DANGER).survey
    started = {"house": earlier.house.id, "standard": "liaoning-2021", "date": "2026-01-01", "follows": earlier.id}
    a.survey_id = "f" * 32
    give(a, answers(SOUND), **started)
    assert a.listed("urgent") == ["1号"]
    assert a.go("result").submit(CONFIRM, why="Moved to firm ground").listed("urgent") == []


def test_a_village_in_danger_is_in_every_urgent_count_and_list_but_is_no_house(a, office, reviewer):
    a.survey_id = add_survey(a.store, "village-adjust", address="").id
    a.sync()
    assert len(a.listed("urgent")) == 1
    assert reviewer.visit("/").text(".totals").startswith("0 Houses 1 Urgent")
    assert county.listed(reviewer, "/houses?urgent=yes") == county.listed(reviewer, "/") == [a.survey_id]
    assert county.listed(reviewer, "/houses") == []
    counted = reviewer.get("/api/v1/counts", headers=office.bearer(reviewer)).json["total"]
    assert (counted["houses"], counted["urgent"], counted["status"]) == (0, 1, {})
    assert a.survey_id in reviewer.get("/export?form=csv&urgent=yes").text


def test_the_risk_class_orders_the_lists_and_is_a_column_of_exports(a, office, reviewer):
    worst_first = {DANGER: 4, "brick-two-storeys-strengthen": 3, "stone-strengthen": 3, "brick-repair": 1, SOUND: 0}
    for example in (SOUND, "stone-strengthen", DANGER, "brick-two-storeys-strengthen", "brick-repair"):
        a.house(example, example)
    assert [each.text.split()[-1] for each in a.sync().open("/").all(".houses strong")] == [*worst_first]
    header, *rows = csv.reader(io.StringIO(reviewer.get("/export?form=csv").text))
    assert [(row[4], int(row[header.index("Risk class")])) for row in rows] == [*worst_first.items()]
    assert [len(county.listed(reviewer, f"/houses?risk={level}")) for level in range(5)] == [1, 1, 0, 2, 1]


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_work_and_syncing_ends_a_danger_that_no_later_survey_was_shown(a, b, office, seed):
    """The model: a danger ends once a sound survey has been begun on a device that held it."""
    chance, house_id = random.Random(seed), a.house().sync().survey.house.id
    b.sync()
    dangers, ended = set(), set()
    for _ in range(8):
        laptop, example = chance.choice([a, b]), chance.choice([DANGER, SOUND, None])
        held = {row.survey_id for row in laptop.store.summaries.of_house(house_id)}
        laptop.survey_id = starting.start_survey(laptop.store, house_id, author="A").id
        give(laptop, answers(example) if example else {}, date=f"{chance.randint(1990, 2050)}-01-01")
        ended |= held & dangers if example else set()
        dangers |= {laptop.survey_id} if example == DANGER else set()
        if chance.random() < 0.5:
            laptop.sync()
    for laptop in (a, b, a):
        laptop.sync()
    found = [standing.of_house(each.store, house_id) for each in (a, b)] + [standing_of(office.store, house_id)]
    assert [{brief.survey_id for brief in each.current if brief.alarm} for each in found] == [dangers - ended] * 3


def test_surveys_that_each_claim_to_be_the_later_end_nothing():
    ring = [
        standing.Brief(id, appraises=True, outcome="relocate", alarm="survey", finished=True, later=[by], known_to=[by])
        for id, by in ("ab", "bc", "ca")
    ]
    assert {(len(found.current), found.urgent) for found in map(standing.of, permutations(ring))} == {(3, "survey")}


def test_a_typed_date_in_the_future_or_long_past_is_refused_and_a_stored_one_blocks_signing(a, office):
    a.house()
    for typed in ("2072-05-01", "2007年12月31日"):
        assert a.go("house").submit("main form[data-warns]", date=typed).status == 422
    assert a.go("house").submit("main form[data-warns]", date=dates.today().replace("-", "")).status == 200
    a.store.record(survey_subject(a.survey_id), {"date": "2007-12-31"}, author="", action="describe")
    assert (a.sign().status, at_office(office, a.sync()).reports) == (400, ())
    assert "2007-12-31" in Laptop(a.store).at(a).go("result").text("#doubtful-date")
