"""A house's edits and their history, and forms that are sent twice."""

import json

import pytest

from rules.examples import every_example
from webapp.survey import answering

DETAILS = "main form[data-warns]"
UNDO = "form[action$='/undo']"
FIX = {"latitude": "40.5", "longitude": "122.5", "accuracy_m": "5"}


def count(tab):
    return tab.store.summaries.count(removed=None)


def test_an_address_and_position_are_in_the_history_and_undone_together(tab):
    tab.start(**FIX).go("house").submit(DETAILS, address="No. 9", latitude="40.6").go("history")
    assert "No. 1 → No. 9" in tab.text(".history li")
    assert "40.5, 122.5 ±5 m WGS84 → 40.6, 122.5 WGS84" in tab.text(".history li")
    house = tab.submit(UNDO).survey.house
    assert (house.address, house.position.latitude, house.position.accuracy_m) == ("No. 1", 40.5, 5)


def test_naming_a_new_house_cannot_be_undone(tab):
    assert not tab.start().go("history").all(UNDO)


def test_the_history_says_that_a_name_was_changed_and_keeps_neither(tab):
    tab.start(householder="Zhang Yi").go("house").submit(DETAILS, householder="Zhang Er").go("history")
    assert "Householder changed" in tab.text(".history") and "Zhang" not in tab.text(".history")


@pytest.mark.parametrize(
    ("typed", "accuracy"),
    [
        ({"latitude": "40.6"}, None),
        ({"latitude": "40.6", "accuracy_m": "20"}, 20),
        ({"latitude": "40.6", "located": "40.6 122.5 5"}, 5),
        ({"latitude": "40.7", "accuracy_m": "3", "located": "40.6 122.5 3"}, None),
        ({"built": "1980"}, 5),
    ],
)
def test_an_accuracy_stays_only_with_the_fix_that_it_came_with(tab, typed, accuracy):
    assert tab.start(**FIX).go("house").submit(DETAILS, **typed).survey.house.position.accuracy_m == accuracy


def test_a_window_saved_box_by_box_is_undone_as_one_edit(tab):
    key = next(key for key in tab.load().survey.given if key.startswith("wall.openings@"))
    for typed in ("1.2x1.2", "1.8x1.2", "1.8x1.5"):
        seen = list(tab.survey.state.heads([f"answer:{key}"]))
        answering.answer(tab.store, tab.survey, [key], typed, seen=seen, author="A")
    assert "1 of 1.2×1.2 m → 1 of 1.8×1.5 m" in tab.go("history").text(".history li")
    assert tab.submit(UNDO).survey.given[key] == "1.2x1.2"
    assert tab.submit(UNDO).survey.given[key] == "1.8x1.5"


def test_a_new_house_sent_twice_is_one_and_the_next_door_is_another(tab):
    once = tab.open("/houses/new").one("[name=once]").get("value")
    tab.start(once=once).start(once=once, phone="00012345678")
    assert (count(tab), tab.survey.house.personal) == (1, {"phone": "00012345678"})
    assert count(tab.start("No. 2", once=once)) == 2


@pytest.mark.parametrize(
    ("example", "page", "form"),
    [
        ("brick-repair", "plan", "form[action$='/follow-up']"),
        ("design-brick-meets", "result", "#supervise"),
        ("brick-repair", "house", "#other-jobs"),
    ],
)
def test_a_second_tap_goes_on_with_the_survey_that_the_first_began(tab, example, page, form):
    [found] = [each for each in every_example() if each.id == example]
    url = tab.import_file(json.dumps(found.survey()).encode()).go(page).url
    first = tab.submit(form).survey_id
    assert (tab.open(url).submit(form).survey_id, count(tab)) == (first, 2)


@pytest.mark.parametrize("edited", [False, True])
def test_a_file_imported_where_it_was_saved_makes_no_double(tab, edited):
    id = tab.start().survey_id
    saved = tab.client.get(f"/surveys/{id}/survey.json").data
    if edited:
        tab.go("house").submit(DETAILS, address="No. 9")
    assert (tab.import_file(saved).survey_id, count(tab)) == (id, 1)


def test_an_urgent_survey_is_removed_only_with_a_reason(tab):
    tab.load(changes={"site.ground": "dangerous"}).go("house")
    assert tab.submit("#remove").status == 422 and not tab.survey.removed
    tab.submit("#remove", reason="A practice run")
    assert "A practice run" in tab.follow("a[href*='only=removed']").follow(".houses a").text("#removal")
