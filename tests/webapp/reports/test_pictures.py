"""The result's drawings, marks on a photo, and the things to print."""

import io
import re
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from PIL import Image

from rules.examples import shapes
from rules.liaoning_2021 import STANDARD
from tests.webapp.reports.reading import ANSWERS, labels, rough_surveys, survey, words
from tests.webapp.screens import photo
from webapp.convert.pdf import render_pdf
from webapp.errors import Refused
from webapp.records import marks
from webapp.records.model import House, Photo, Survey
from webapp.reports import paper_form
from webapp.reports.document import draft, printout
from webapp.reports.drawing.pictures import Pictures


def badges(svg, kind):
    return [
        "".join(each.itertext()) for each in ElementTree.fromstring(svg).findall(f".//{{*}}g[@class='badge-{kind}']")
    ]


def test_each_wall_shows_its_demand_over_capacity_rounded_up():
    house = survey("brick-two-storeys-strengthen")
    pictures, walls = Pictures(house, "en"), house.assessment.sheet("appendix_a").walls
    for id, result in walls.items():
        shown = float(pictures.usage[id].words.lstrip("× "))
        assert 0 <= shown - float(result.wall.shear) / float(result.strongest.capacity_kn) < 0.0101
        assert (shown > 1) == (pictures.usage[id].kind == "over") == (result.holds is False)
    (_, ground), (_, upper) = pictures.plans
    assert badges(ground, "over") == [pictures.usage[id].words for id in ("1-front", "1-back")]
    assert badges(upper, "over") == []
    assert [len(badges(each, "over")) for each in pictures.elevations] == [1, 1, 0]


@pytest.mark.parametrize("example", shapes.EXAMPLES, ids=lambda each: each.id)
def test_no_two_badges_touch_on_a_house_with_wings(example):
    for _, svg in Pictures(Survey("", House(), STANDARD, example.answers()), "zh").plans:
        found = re.findall(r'class="badge-\w+" transform="translate\((\S+) (\S+)\)"><rect \S+ width="(\S+)"', svg)
        boxes = [tuple(map(float, each)) for each in found]
        assert len(boxes) >= 4
        for (x, y, width), (u, v, other) in combinations(boxes, 2):
            assert abs(y - v) >= 19 or x + width + 2 <= u or u + other + 2 <= x  # each is 17 high


def test_a_wall_that_may_be_too_weak_is_never_drawn_as_strong_enough():
    front = Pictures(survey("brick-estimated-mortar-incomplete"), "en").usage["1-front"]
    low, high = map(float, front.words.lstrip("? ").split("–"))
    assert (front.kind, low < 1 < high) == ("doubt", True)
    html = draft(survey(changes={"wall.thickness_mm@1-left": None}), "en").html
    assert "badge-within" not in html
    assert "say nothing of it" in words(html)


def test_defects_and_photos_are_pinned_to_their_own_wall():
    photos = (Photo("a", "1" * 64, "", 4, 3, "", 1), Photo("b", "1" * 64, "", 4, 3, "wall.crack_mm@1-back", 2))
    pictures = Pictures(survey("brick-repair", photos=photos), "en")
    assert [(pin.name, pin.clause, pin.walls[0].id) for pin in pictures.pins] == [
        ("a", "4.2.3-4", "1-back"),
        ("2", "", "1-back"),
    ]
    assert [badges(each, "defect") + badges(each, "photo") for each in pictures.elevations] == [[], ["a", "2"], []]


@pytest.mark.parametrize("language, codes", [("en", ("C1", "LF", "LM", "LB")), ("zh", ("横1", "纵前", "纵中", "纵后"))])
def test_the_plan_has_a_key_to_its_wall_codes(language, codes):
    ((_, svg),) = Pictures(survey(changes={"plan.shape": "inner_long_wall"}), language).plans
    key = " ".join(each for each in labels(svg) if re.search("[:：]", each))
    assert all(code in labels(svg) and code in key for code in codes)


@settings(derandomize=True, max_examples=30, deadline=None, database=None)
@given(rough_surveys())
def test_any_survey_draws_and_only_a_wall_that_passes_looks_so(house):
    pictures = Pictures(house, "zh")
    for svg in [*(each for _, each in pictures.plans), *pictures.elevations]:
        assert ElementTree.fromstring(svg).get("aria-label")
        assert not re.search(r'\bnan\b|\binf\b|(width|height)="-', svg)
    for id, badge in pictures.usage.items():
        assert (badge.kind == "within") == (house.assessment.sheet("appendix_a").walls[id].holds is True)


def marking(tab):
    return (
        tab.load().go("photos").submit("#add-house", photo=photo(size=(200, 100))).go("photos").follow("[data-marks]")
    )


def test_marks_lie_over_an_untouched_photo_reach_the_report_and_come_off(tab):
    before = marking(tab).survey.photos[0].blob
    page = tab.submit("#marking", marks="arrow,100,200,500,800").url
    assert tab.one("#drawn path").get("d").startswith("M20.0 20.0L100.0 80.0")
    assert tab.survey.photos[0].blob == before
    assert tab.go("report/").one(".marked path").get("d").startswith("M20.0 20.0L100.0 80.0")
    assert tab.open(page).submit("#marking", marks="").survey.photos[0].marks == ()


def test_marks_drawn_on_two_screens_are_both_kept(tab):
    other = marking(tab).another()
    tab.submit("#marking", marks="arrow,1,2,300,400")
    other.submit("#marking", marks="circle,1,2,300,400")
    assert {each.kind for each in tab.survey.photos[0].marks} == {"arrow", "circle"}


@pytest.mark.parametrize(
    "typed", ["arrow,1,2,3", "star,1,2,3,4", "arrow,1,2,3,1001", "arrow,-1,2,3,4", "arrow,1,2,3,4 " * 31]
)
def test_marks_that_cannot_be_drawn_are_refused(typed):
    with pytest.raises(Refused):
        marks.read(typed)


@pytest.mark.parametrize("example", [each for each in ANSWERS if "out-of-scope" not in each])
def test_the_paper_form_holds_every_question_that_the_house_is_asked_on_site(example):
    form = paper_form.form(STANDARD, ANSWERS[example]["house.system"])
    on_paper = {fact.id for _, runs in form for run in runs for fact in run.facts} | {"house.system"}
    at_the_desk = {fact.id for topic in paper_form._AT_THE_DESK for fact in topic.facts}
    assert {key.partition("@")[0] for key in survey(example).assessment.asked} - on_paper - at_the_desk == set()


@pytest.mark.parametrize("kind", paper_form.KINDS)
def test_each_paper_form_opens_from_the_list(tab, kind):
    assert tab.open("/print").follow(f"a[href$='/{kind}']").all('[id="plan.bays"]')
    assert paper_form.KINDS[kind].en in tab.text("h1")
    assert all(each in tab.text("#blocks") for each in ("On which side", "Bay width", "The walls of block C"))


def test_the_gauge_prints_true_to_size():
    made = render_pdf(printout("print/gauge.html", "zh"), {})
    drawn = subprocess.run(["pdftoppm", "-gray", "-r", "254"], input=made, capture_output=True, check=True).stdout
    page = Image.open(io.BytesIO(drawn)).point(lambda grey: ord("#") if grey < 128 else ord("."))
    lines = (page.crop((0, y, page.width, y + 1)).tobytes() for y in range(0, page.height // 2, 5))
    runs = [list(re.finditer(b"#+", line)) for line in lines]
    bars = next(
        [len(each[0]) / 10 for each in run]
        for run in runs
        if any(len(each[0]) in range(98, 103) for each in run) and len(run) >= 12
    )
    assert [each for each in bars if each > 0.7] == pytest.approx([1, 1.5, 2, 3, 4, 5, 6, 8, 10], abs=0.11)
    assert any(
        len(run) >= 101 and abs(run[n + 100].start() - run[n].start() - 1000) <= 2
        for run in runs
        for n in range(len(run) - 100)
    )


def test_the_result_asks_for_a_new_signature_after_a_correction(tab):
    tab.load(house={"address": "No. 1", "householder": "Holder A"}).sign()
    assert tab.all("#corrected") == []
    tab.go("house").submit("main form[data-warns]", householder="Holder B")
    assert "Sign again" in tab.go("result").text("#corrected")
    assert tab.submit("form[action$='/sign']").all("#corrected") == []
    assert "Holder B" in tab.go("report/").text()
