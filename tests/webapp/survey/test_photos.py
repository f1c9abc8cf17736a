"""A photo's date, viewer, removal and arrival, and a house's position."""

import pytest

from tests.webapp.screens import photo, taken_at, upload
from webapp.records.model import Position


def add(tab, *files):
    return tab.go("photos").submit("#add-house", photo=list(files))


def test_a_bad_file_among_many_large_ones_is_named_and_the_others_stay(tab):
    large = [upload(photo((15 * n, 0, 0))[0].getvalue().ljust(23 << 20, b"\0")) for n in range(3)]
    add(tab.start(), large[0], upload(b"\0\0\0\x18ftypmp42", "walk.mp4"), *large[1:])
    assert len(tab.survey.photos) == 3
    assert "walk.mp4: This file is not a photo" in tab.text()


@pytest.mark.parametrize(
    "moment, kept, says",
    [
        ("2024:05:02 09:00:00", "2024-05-02", None),
        ("2024:05:01 09:00:00", "2024-05-01", "31 days before the survey"),
        ("2024:07:01 09:00:00", "2024-07-01", None),
        ("1980:01:01 00:00:00", "1980-01-01", "unlikely"),
        ("2999:01:01 00:00:00", "2999-01-01", "unlikely"),
        ("0000:00:00 00:00:00", "", None),
    ],
)
def test_a_photo_keeps_its_date_and_an_old_or_implausible_one_is_queried(tab, moment, kept, says):
    add(tab.load(date="2024-06-01"), photo(exif=taken_at(moment)))
    assert tab.survey.photos[0].taken == kept
    for page in ("photos", "result"):
        assert says in tab.go(page).text(".photo-date") if says else not tab.go(page).all(".photo-date")
    assert kept in tab.sign().go("report/").text(".photos figcaption")
    assert tab.survey.current_report


def test_a_photo_opens_in_a_viewer_that_leads_back(tab):
    gallery = add(tab.start(), photo()).url
    assert tab.follow(".photo a").follow("#done").url == gallery


def test_removing_twice_removes_once_and_undoing_keeps_the_report_current(tab):
    add(tab.load(), photo("red"), photo("blue")).submit(".photo", caption="Gable")
    before = tab.sign().survey.photos
    address = tab.go("photos").one(".photo").get("action")
    form = {"remove": "1", "csrf_token": tab.one("[name=csrf_token]").get("value")}
    for _ in range(2):
        tab.open(address, "POST", data=form, headers={"HX-Request": "true"})
    assert (tab.status, tab.survey.photos) == (200, before[1:])
    tab.press("#photo-removed", "[name=put_back]")
    assert tab.survey.photos == before
    assert tab.survey.current_report


@pytest.mark.parametrize("choice, kept", [("earlier", (41.5, 4)), ("new", (41.52, 2800))])
def test_a_much_rougher_fix_is_queried(tab, choice, kept):
    tab.start(latitude="41.5", longitude="123.2", accuracy_m="4").go("house")
    tab.submit("main form", latitude="41.52", accuracy_m="2800", built="1985")
    assert "±2800 m" in tab.text("#rougher")
    assert tab.survey.house.position.accuracy_m == 4
    house = tab.submit("main form", fix=choice, datum="WGS84").survey.house
    assert (house.position.latitude, house.position.accuracy_m, house.built) == (*kept, "1985")


def test_a_fix_that_is_about_as_good_is_not_queried(tab):
    tab.start(latitude="41.5", longitude="123.2", accuracy_m="4").go("house")
    tab.submit("main form", latitude="41.5001", accuracy_m="24")
    assert tab.survey.house.position == Position(41.5001, 123.2, 24)
