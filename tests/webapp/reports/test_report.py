import io
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pypdf import PdfReader

from rules.examples import shapes
from rules.liaoning_2021 import STANDARD
from sync import Store
from tests.webapp.reports.reading import ANSWERS, english, rough_surveys, rows, section, survey, words
from webapp.convert.pdf import render_pdf
from webapp.records.model import House, Photo, Position, Survey
from webapp.records.surveyor import Surveyor
from webapp.reports.document import draft, files


def first_page(html):
    return words(section(html, "What we found"))


def findings(html):
    return rows(section(html, "Findings, clause by clause"))[1:]


@pytest.mark.parametrize("language", ["zh", "en"])
@pytest.mark.parametrize("example", ANSWERS)
def test_every_example_prints_its_conclusion_in_one_self_contained_document(example, language):
    house = survey(example)
    html = draft(house, language).html
    assert house.assessment.conclusion.says[language] in words(html)
    assert html.count("<style>") == 1
    assert not re.search(r"<script|<link| style=|url\(|@import| src=", html)
    assert not re.search(r"Text\(|Fraction|object at|[₀₁₂ᵢ✗✕☐]", html)
    if language == "en":
        assert not re.search(r"[一-鿿]", words(html))


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match="'fr'"):
        draft(survey(), "fr")


def test_a_keep_out_warning_comes_before_the_conclusion():
    page = first_page(english("earth-demolish"))
    assert page.index("keep out of this house") < page.index("Demolition recommended") < page.index("visibly leans")
    assert "keep out" not in first_page(english("brick-repair"))


@pytest.mark.parametrize("example", ANSWERS)
def test_only_a_pass_looks_like_one_and_only_losing_the_house_offers_a_second_appraisal(example):
    html = english(example)
    assert ('class="verdict passed"' in html) == example.endswith("meets")
    assert ("second appraisal" in first_page(html)) == example.endswith(("demolish", "relocate"))


def test_an_estimate_is_shown_both_ways():
    html = english("brick-estimated-mortar-incomplete")
    assert "weak end of the estimate: Fails: strengthen At the strong end of the estimate: Meets" in first_page(html)
    assert "Have the mortar tested" in first_page(html)
    assert "DRAFT: survey incomplete" in first_page(html)


def test_an_incomplete_survey_says_what_is_proven_and_what_is_missing():
    html = english("brick-repair", {"wall.leaning@1-left": None, "wall.hollow@1-x1": "cannot_tell"})
    assert "already leads to “Not passed: repair”" in first_page(html)
    missing = rows(section(html, "What is still missing"))
    assert ["Leaning or bulging [C1]", "Not answered"] in missing
    assert ["Hollow or parting masonry [C2]", "Could not be seen or judged"] in missing
    assert any("Could not be seen" in row[2] and row[3] == "? Not known" for row in findings(html))


def test_a_standard_applied_by_reference_says_so_on_the_first_page():
    assert "by reference only" in first_page(english(changes={"site.province": None}))


def test_each_failure_and_each_piece_of_advice_has_its_treatment():
    house = survey("brick-repair", {"roof.purlins_tied_down": False})
    treated = rows(section(draft(house, "en").html, "Treatment"))[1:]
    assert [row[0] for row in treated] == ["4.2.3-4 × Not met", "4.2.8-2 × Not met", "4.2.9-1(4) △ Advice"]
    missed = [each for each in house.assessment.findings if each.outcome in ("not_met", "advisory")]
    assert {row[2] for row in treated} == {each.check.requirement.advice.en for each in missed}


def test_findings_run_in_clause_order_and_fold_walls_that_read_alike():
    listed = findings(english())
    clauses = [row[0].split()[0] for row in listed]
    assert clauses.index("3.0.2") < clauses.index("4.2.9-2") < clauses.index("4.2.12") < clauses.index("A.2.1")
    thickness = [row[2] for row in listed if "] Thickness" in row[2]]
    assert [re.findall(r"(\[.*?) \(limit: ≥ 240 mm\)", each) for each in thickness] == [
        ["[C1, C4, LF, LB] Thickness 370 mm", "[C2, C3] Thickness 240 mm"]
    ]
    left_out = sum(each.outcome == "not_applicable" for each in survey().assessment.findings)
    assert f"Left out as not applicable: {left_out}." in words(english())


def test_a_wall_that_misses_a_check_never_shares_a_row_with_those_that_meet_it():
    shear = [row for row in findings(english("brick-two-storeys-strengthen")) if row[0].startswith("A.2.1")]
    missed = [re.findall(r"\[(.*?)\]", row[2]) for row in shear if row[3] == "× Not met"]
    assert missed == [["1-LF", "1-LB"]]
    assert not any(tag in row[2] for row in shear if row[3] == "Met" for tag in missed[0])


@pytest.mark.parametrize(("untied", "said", "outcome"), [(True, "没有", "× 不符合"), (False, "有，或无隔墙", "符合")])
def test_an_answer_reads_as_it_was_chosen_on_the_screen(untied, said, outcome):
    photos = (Photo("a", "1" * 64, "", 4, 3, "partition.sides_untied", 1),)
    html = draft(survey(changes={"partition.sides_untied": untied}, photos=photos), "zh").html
    (row,) = (each for each in rows(section(html, "逐条检查结果")) if "隔墙两侧拉结" in each[2])
    assert f"隔墙两侧拉结 {said} " in row[2] + " " and row[3] == outcome
    assert STANDARD.facts["partition.sides_untied"].name.zh not in html
    if untied:
        assert "照片 1" in section(html, "处理意见")


def test_the_size_of_a_defect_is_never_printed_as_a_limit_to_reach():
    text = words(english("earth-demolish"))
    assert "(limit: > 5 mm)" not in text
    assert "(limit: ≥ 10 mm)" not in text


def test_an_engineers_limit_is_printed_with_the_name_and_the_source():
    changes = {
        "limits.source": "engineer",
        "limits.height_m": 3.2,
        "engineer.name": "E-1",
        "engineer.qualification": "Made-up Grade 1",
        "engineer.source": "R-9",
    }
    changes |= {"limits.storeys": "none"}
    basis = words(section(english(changes=changes), "Basis of the appraisal"))
    assert all(each in basis for each in ("Greatest height allowed 3.2 m", "E-1", "R-9", "stand-ins"))


def test_only_rulings_behind_the_conclusion_are_starred():
    rulings = words(section(english("brick-two-storeys-strengthen"), "Rulings"))
    assert "★ Q22" in rulings
    assert "Q16" in rulings
    assert "★ Q16" not in rulings


def test_what_people_type_stays_text():
    typed = '</style><i>"{{ 7*7 }}%(x)s\\'
    house = House("ab" * 16, village=typed, address=typed, note=typed, built=typed, personal={"householder": typed})
    photo = Photo("p", "0" * 64, "", 4, 3, typed, 1, typed)
    typed_in = survey(house=house, notes={typed: typed}, photos=(photo,), date=typed)
    html = draft(typed_in, "en", Surveyor(typed, typed, typed)).html
    assert "<i>" not in html
    assert html.count("</style>") == 1
    assert f"Householder {typed}" in words(html)


def test_the_position_is_printed_with_its_datum_and_accuracy():
    html = english(house=House(position=Position(41.5, 123.25, 8.0, "GCJ-02")))
    assert "41.500000, 123.250000 (GCJ-02) ±8 m" in words(html)


def test_photos_are_numbered_and_say_what_they_show():
    photos = (
        Photo("a", "1" * 64, "", 4, 3, "", 1),
        Photo("b", "1" * 64, "", 4, 3, "wall.crack_mm@1-back", 2, "Under the sill"),
    )
    document = draft(survey("brick-repair", photos=photos), "en")
    assert document.blobs == ("1" * 64,)
    assert "Photo 2 — Back wall: Widest plainly visible crack Under the sill" in words(document.html)
    assert re.findall(r"Photo \d", section(document.html, "Treatment")) == ["Photo 2"]


def test_the_pdf_marks_every_page_of_a_draft_and_shows_a_gap_for_a_lost_photo(tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (40, 30), "red").save(picture, "JPEG")
    with Store(tmp_path) as store:
        kept = Photo("a", store.blobs.put(picture.getvalue()), "", 40, 30, "", 1)
        document = draft(survey("earth-demolish", photos=(kept, replace(kept, blob="0" * 64))), "zh")
        pages = PdfReader(io.BytesIO(render_pdf(document.html, files(store, document)))).pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    assert all("草稿：未签署" in text and f"{n}/{len(pages)}" in text for n, text in enumerate(texts, 1))
    assert "请勿进入" in texts[0]
    assert "重新鉴定" in texts[0]
    assert "照片已丢失或损坏" in "".join(texts)
    assert sum(len(page.images) > 0 for page in pages) >= 1
    assert len(pages) <= 8


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(rough_surveys(), st.sampled_from(["zh", "en"]))
def test_any_survey_prints_as_a_draft(house, language):
    assert house.assessment.conclusion.name[language] in words(draft(house, language).html)


def test_an_empty_survey_prints_as_incomplete():
    assert "No conclusion yet" in first_page(draft(Survey("", House(), STANDARD, {}), "en").html)


def test_outside_the_scope_the_first_page_gives_what_is_proven_and_the_risk_class():
    page = first_page(english("stone-strengthen", {"site.intensity": "9"}))
    assert "would already lead to “Fails: strengthen”" in page
    assert "Risk class 3: Can collapse Anju's own ranking" in page


def test_a_fault_in_both_the_main_block_and_a_wing_is_not_told_of_the_wing_alone(tab):
    winged = next(each for each in shapes.EXAMPLES if each.id == "l-plan").answers()
    tab.load(without=("",), changes=winged | {"timber.rot": "severe", "timber.rot@b": "severe"})
    assert re.search(r"Main block\W+Block B", tab.go("result").text())
    assert re.search(r"(rotten|eaten)[^[]{0,40}\[Main block; Block B\]", tab.go("report/").text())
