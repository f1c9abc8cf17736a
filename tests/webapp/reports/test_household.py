"""The household's page, and the report's first page."""

import io
import re

import pytest
from pypdf import PdfReader

from tests.webapp.reports.reading import ANSWERS, english, section, words
from tests.webapp.screens import Tab, photo
from webapp.records import county_settings

WEAK_FRONT = {
    "wall.openings@1-front": "2.1x1.5*3",
    "site.intensity": "8",
    "plan.facing": "south",
    "walls.flue_in_junction": True,
    **{key: 1 for key in ANSWERS["brick-meets"] if key.startswith("wall.mortar_mpa")},
}
LONG = {"county": "Made-up County", "address": "A long address " * 6, "householder": "A long name " * 5}


def with_front_photo(tab):
    tab.go("photos")
    token = tab.one("meta[name=csrf-token]").get("content")
    return tab.open(tab.url, "POST", data={"photo": photo(size=(400, 300)), "about": "", "csrf_token": token})


def pages(tab, path):
    return PdfReader(io.BytesIO(tab.go(path).response.data)).pages


def test_the_page_shows_their_house_what_is_wrong_and_where_not_to_sleep(tab):
    tab = with_front_photo(Tab(tab.store, language="zh").load(changes=WEAK_FRONT, house={"county": "示例县"}))
    county_settings.write(tab.store, "示例县", {"contact": "住建局 0000-1"}, author="", action="contact")
    tab.go("notice")
    told = tab.text("#problems")
    assert told.index("南墙窗大墙窄，抗震能力不足") < told.index("烟道掏空了墙角，地震时墙容易往外倒")
    assert "南墙" in tab.text("#keep-away") and "烟道" in tab.text("#keep-away")
    assert tab.text("#contact") == "住建局 0000-1"
    assert 'class="badge-over"' in tab.response.text
    assert not re.search("不得|限值|须有", tab.text())
    assert tab.go(tab.one(".front img").get("src")).response.mimetype == "image/jpeg"


@pytest.mark.parametrize(("language", "leaning"), [("zh", False), ("zh", True), ("en", False)])
def test_each_fits_one_page_however_much_is_wrong(tab, language, leaning):
    worst = WEAK_FRONT | {"wall.leaning@1-x1": leaning, "wall.crack_mm@1-left": 3, "walls.toothing": "straight"}
    with_front_photo(tab.load("brick-repair", worst, house=LONG))
    (page,) = pages(tab, f"notice?pdf=1&lang={language}")
    assert page.images
    assert ("请勿进入" in page.extract_text()) == leaning
    first = pages(tab, f"report/?pdf=1&lang={language}")[0]
    assert first.images and {"zh": "需要帮助", "en": "For help"}[language] in first.extract_text()


def test_the_plan_follows_the_result_and_takes_the_room_that_the_words_leave():
    firsts = [section(english(each), "What we found") for each in ("brick-repair", "earth-demolish")]
    roomy, crowded = (int(re.search(r"summary room-(\d+)", each)[1]) for each in firsts)
    assert 58 <= crowded < 100 <= roomy
    assert all(each.index('class="verdict') < each.index("<svg") < each.index('id="problems"') for each in firsts)


@pytest.mark.parametrize("example", ANSWERS)
def test_no_unsigned_page_says_that_the_house_passed(tab, example):
    text = tab.load(example).go("notice").text()
    assert "The house passed" not in text
    assert ("Not passed" in text) != example.endswith("meets")


def test_a_signed_pass_says_so(tab):
    assert "The house passed this check" in tab.load().sign().follow("#notice").text()


def test_a_reports_first_page_says_what_was_found_and_quotes_no_limit():
    page = words(section(english(changes=WEAK_FRONT), "What we found"))
    assert "A flue hollows out a corner, so a wall could fall outwards in an earthquake. 4.2.3-1" in page
    assert not re.search(r"limit|must", page)


def test_no_limit_is_printed_that_means_nothing():
    on_gables = words(english("brick-two-storeys-strengthen", {"site.intensity": "8"}))
    assert "4.2.11-3" in on_gables and "number of the storey" not in on_gables
    unknown_mortar = words(english(changes={"wall.mortar_mpa@1-back": "0~2.5"}))
    assert "kN, perhaps less)" in unknown_mortar and "≤ 0–" not in unknown_mortar
