"""Starting each job from the home screen."""

import re

import pytest

from tests.webapp.screens import photo
from webapp.records import offers

OTHERS = [each for each in offers.OFFERS.values() if each is not offers.APPRAISAL]


def begin(tab, job, **details):
    return tab.open("/").follow(f"#more-jobs a[href$='job={job}']").submit("main form", **details)


@pytest.mark.parametrize("offer", OTHERS, ids=lambda offer: offer.id)
def test_each_job_starts_from_home_and_its_row_names_it(tab, offer):
    assert offers.offer_of(begin(tab, offer.id, village="Made-up", address="One").survey) is offer
    assert tab.open("/").text(".houses .job") == offer.name.en


@pytest.mark.parametrize(("job", "details"), [("village", {}), ("heritage", {"address": "Main hall"})])
def test_a_village_or_a_hall_is_not_called_a_house(tab, job, details):
    assert not re.search("[Hh]ouse", tab.open(f"/houses/new?job={job}").text("body"))
    assert not re.search("[Hh]ouse", begin(tab, job, village="Made-up", **details).go("house").text("body"))


def test_the_next_building_keeps_its_site_and_its_privacy(tab):
    first = begin(tab, "heritage", village="Made-up Temple", address="Main hall", stays="1").survey
    assert tab.go("house").follow("#next-building").one("#stays [selected]").get("value") == "1"
    second = tab.submit("main form", address="Gate").survey
    assert (second.house.title, second.standard) == ("Made-up Temple Gate", first.standard)


def test_a_house_can_be_surveyed_for_another_job(tab):
    first = tab.load().survey
    repair = tab.go("house").press("#other-jobs", "[value=repair]").survey
    assert (repair.house.id, offers.offer_of(repair).id) == (first.house.id, "repair")
    assert repair.given["plan.depth_m"] == {"value": first.given["plan.depth_m"], "unconfirmed": "copied"}


def test_a_technical_question_has_its_drawing(tab):
    drawing = tab.load().go("sections/outside").one(".sketch img[src$='/ring.svg']")
    assert tab.open(drawing.get("src")).status == 200


def test_the_gallery_names_the_question_that_a_photo_is_about(tab):
    tab.load().go("sections/plan").submit('[id="add-plan.depth_m"]', photo=photo())
    assert "Depth" in tab.go("photos").text(".photo")
