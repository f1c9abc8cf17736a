import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.db11_1689_2019 import STANDARD
from rules.examples.heritage import analysed, on, otherwise_sound, school
from rules.facts.heritage import building
from rules.facts.heritage.timber import ironed, pull_accepted
from tests.webapp.jobs.heritage.reports import EXAMPLE, answers, printed, survey
from tests.webapp.reports.reading import rows, words
from webapp.dates import today
from webapp.errors import Refused
from webapp.records.model import House, Photo, Survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing
from webapp.reports.document import Signature, compose, draft

PYTHON = str.maketrans({"×": "*", "−": "-", "²": "**2"})


def english(*args, **more):
    return draft(survey(*args, **more), "en").html


def part(html, id):
    """From a heading to the next of its level or above."""
    return re.search(rf'<h([23]) id="{id}">.*?(?=<h2|<h\1|</main>)', html, re.DOTALL)[0]


@pytest.mark.parametrize("language", ["zh", "en"])
@pytest.mark.parametrize("example", EXAMPLE)
def test_every_example_prints_its_conclusion_and_a_contents_page_that_fits(example, language):
    html = printed(example, language)
    assert survey(example).assessment.conclusion.says[language] in words(part(html, "result"))
    assert ('class="verdict passed"' in html) == example.endswith("meets")
    assert re.findall(r'<a href="#(\w+)"', html) == re.findall(r'<h[23] id="(\w+)"', html)
    assert not re.search(r"<script|<link| style=|url\(| src=|Text\(|Fraction|object at", html)
    if language == "en":
        assert not re.search(r"[一-鿿]", words(html).replace("虚构示例", ""))


def test_the_contents_of_11_2_come_in_their_order():
    html = printed("hall-meets", "zh")
    headings = [words(each).split()[-1] for each in re.findall(r"<h[12]\b.*?</h[12]>", html)]
    assert headings[:8] == [
        *("文物建筑抗震鉴定报告", "目录", "建筑概况", "鉴定范围、依据及内容"),
        *("检测仪器", "现状勘查", "抗震鉴定", "鉴定结论和处理意见"),
    ]
    assert [row[0] for row in rows(part(printed("hall-meets"), "signatures"))[1:]] == [
        *("Inspected by", "Checked by", "Approved by")
    ]


def test_every_part_of_the_written_record_is_printed_as_text_and_a_blank_says_so():
    written = {fact.id: f"<i>{fact.id}\nmore" for fact in building.RECORD.facts}
    html = english("bridge-meets", written)
    assert [id for id in written if f"<i>{id} more" not in words(html)] == []
    assert "<i>" not in html
    assert "Not recorded." in part(english("bridge-meets", {"record.instruments": None}), "instruments")


@pytest.mark.parametrize("example", EXAMPLE)
def test_every_measurement_is_printed_by_name(example):
    text = words(printed(example))
    facts = {STANDARD.facts[key.partition("@")[0]] for key in answers(example)}
    assert [fact.id for fact in facts if fact.type in ("number", "integer") and fact.name.en not in text] == []


def test_the_schedule_counts_every_member_and_keeps_sound_unseen_and_hidden_apart():
    changes = {"column.seen@1-A1": "hidden", "column.seen@1-A10": None, "column.present@1-C2": False}
    html = english(changes=changes, photos=(Photo("p", "1" * 64, "", 4, 3, "column.seen@1-B3", 1),))
    columns = part(html, "schedules").split("<h4>Column</h4>")[1].split("<h4>")[0]
    listed = rows(columns)[1:]
    assert sum(int(row[1]) for row in listed) == 10 * 6 - 1
    assert [row[2] for row in listed if row[0].startswith("Corner")] == ["Hidden", "Not yet seen", "Seen and sound"]
    (leaning,) = (row for row in listed if row[0].startswith("Inner column B3 "))
    assert "20 mm" in leaning[0]
    assert leaning[2:] == ["Within the limits", "1"]
    assert "Recorded as not there: C2" in words(columns)
    assert "Photo 1 — Inner column B3" in words(part(html, "photos"))


def test_a_reading_stands_beside_its_limit():
    assert "20 mm (limit: ≤ 28 mm)" in words(part(printed("hall-meets"), "structure"))  # 4200 / 150


def test_the_levels_are_told_apart():
    level_one, level_two = part(printed("school-meets"), "structure").split("<h4>Level 2</h4>")
    assert "× Not met" in level_one
    assert "Not met" not in level_two
    assert "Composite index" in level_two
    assert "Level 2 is not needed" in part(printed("hall-meets"), "structure")


@pytest.mark.parametrize("example", ["school-meets", "house-meets", "old-hall-meets", "hall-meets"])
def test_a_checker_can_repeat_every_sum(example):
    sums = re.findall(r"<br>= ([^<>]+) = <b>([\d.]+)</b>", part(printed(example), "sheets"))
    assert sums
    for terms, result in sums:
        worked = eval(terms.translate(PYTHON), {"__builtins__": {"min": min, "max": max}})
        assert worked == pytest.approx(float(result), rel=3e-4), terms


def test_the_earthquake_action_and_the_ageing_factor_agree_with_a_hand_calculation():
    text = words(part(printed("old-hall-meets"), "sheets"))
    assert "FEK = 0.72 × α1 × Geq × η = 0.72 × 0.25 × 2760 × 1 = 496.8 kN" in text  # 1.15 × 2400 kN
    assert "0.74 × 95 = 70.3" in text  # 420 years: 0.80 − 0.10 × 120 / 200


def test_a_corrected_misprint_is_shown_beside_the_printed_value():
    strong = {"bearing": False, "mortar_mpa": 10}
    changed = otherwise_sound(
        school() | on("brick_wall", "1-long-a", **strong) | {"brickwork.self_bearing_relief": False}
    )
    html = draft(Survey("", House(), STANDARD, changed), "en").html
    assert any(row[3:5] == ["0.0032", "0.0048 (corrected)"] for row in rows(part(html, "sheets")))
    assert "Misprint corrected, and used here: Table B.1" in words(html)
    assert "Misprint corrected, not used here: Table B.2" in words(html)
    assert "R26" in part(html, "rulings")


def test_an_outside_analysis_has_its_author_method_date_and_attachment_or_is_owed():
    entered = analysed("analysis.sections") | {
        "analysis.sections_author": "Firm A",
        "analysis.sections_method": "Frame model",
        "analysis.sections_qualification": "Class 1",
        "analysis.sections_attachment": "frame.pdf",
    }
    done = rows(part(english("old-hall-meets", entered), "analyses"))[1]
    assert done[1:] == ["Satisfactory", "Firm A", "Class 1", "Frame model", "2024-05-31", "frame.pdf"]
    html = printed("old-hall-incomplete")
    assert rows(part(html, "analyses"))[1][1:] == [*["? Still owed"] * 5, "None attached"]
    assert "still waits for" in part(html, "structure")
    assert "DRAFT: survey incomplete" in words(html)


def test_the_engineers_decisions_are_printed_with_reason_and_name():
    changes = {"joint.pull_out_mm@1-A7-J": 40, f"{pull_accepted.id}@1-A7-J": "Strapped", "judgement.engineer": "E-1"}
    changes |= {"judgement.qualification": "Class 1", "judgement.source": "Report 7"}
    changes |= {f"{ironed.id}@1-A7-J": False}
    changes |= {"judgement.stricter": ["key_parts"], "judgement.stricter_reason": "A rare mural"}
    accepted, stricter = rows(part(english(changes=changes), "decisions"))[1:]
    assert accepted[1].startswith("Accepted although missed")
    assert (accepted[2:], stricter[2:]) == (
        ["Strapped", "E-1, Class 1, Report 7"],
        ["A rare mural", "E-1, Class 1, Report 7"],
    )


def test_outside_beijing_the_cover_says_by_reference():
    assert "by reference" in english("bridge-meets", {"heritage.in_beijing": False}).split("<nav")[0]
    assert "by reference" not in printed("bridge-meets").split("<nav")[0]


def test_a_failure_with_a_part_pending_is_provisional():
    html = english("city-wall-fails", {"platform.seen": "hidden"})
    assert "Provisional: a part is still pending" in part(html, "result")
    assert "DRAFT: survey incomplete" in html
    assert "Provisional" not in printed("city-wall-fails")


def test_it_is_not_signed_while_a_part_is_pending(tab):
    file = EXAMPLE["city-wall-fails"].survey()
    file["answers"]["platform.seen"] = "hidden"
    assert tab.import_file(json.dumps(file).encode()).conclusion() == "fails"
    assert tab.all("#sign") == []
    with pytest.raises(Refused, match="only as a draft"):
        signing.sign(tab.store, tab.survey_id, Surveyor("Surveyor A", "", "Course 7"), date=today())


@pytest.mark.parametrize("example", ["hall-meets", "city-wall-fails", "pagoda-fails", "bridge-meets"])
def test_the_members_are_drawn_by_status(example):
    drawing = re.search("<svg.*?</svg>", part(printed(example), "inspection"), re.DOTALL)[0]
    assert ("× Not met" in drawing) == (example == "city-wall-fails")
    assert "Seen and sound" in drawing


@st.composite
def rough_surveys(draw):
    example = draw(
        st.sampled_from(["school-meets", "house-meets", "old-hall-meets", "pagoda-fails", "city-wall-fails"])
    )
    held, changes = answers(example), {}
    measured = sorted(key for key, value in held.items() if value != "sound" and not key.startswith("record."))
    for key in draw(st.lists(st.sampled_from(measured), max_size=6)):
        value = held[key]
        other = not value if isinstance(value, bool) else value * 2 if isinstance(value, int | float) else value
        doubts = [None, "cannot_tell", other, {"any_of": [value, other]}, {"value": value, "unconfirmed": "copied"}]
        changes[key] = draw(st.sampled_from(doubts))
    return survey(example, changes)


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(rough_surveys())
def test_any_survey_prints_as_a_draft(rough):
    assert rough.assessment.conclusion.name.zh in part(draft(rough, "zh").html, "result")


def test_an_empty_survey_prints_as_pending():
    assert "Pending" in part(draft(Survey("", House(), STANDARD, {}), "en").html, "result")


def test_a_brick_building_has_a_diagram_of_its_walls():
    def diagram(html):
        return re.search(r"<svg[^>]*brick walls.*?</svg>", html, re.DOTALL)[0]

    drawn = diagram(printed("school-meets"))
    assert re.findall(r">(Cross walls|Long walls|\d+ m)<", drawn) == [
        "Cross walls",
        *["8 m"] * 4,
        "Long walls",
        *["30 m"] * 2,
    ]
    changes = {"brick_wall.length_m@1-long-a": None, "brick_wall.label@1-cross-1": "<East>"}
    drawn = diagram(english("school-meets", changes))
    assert (drawn.count("dasharray"), "&lt;East&gt;" in drawn) == (1, True)


@pytest.mark.parametrize(("engineer", "row"), [(None, ["Surveyor", "S-1"]), ("E-1", ["Appraising engineer", "E-1"])])
def test_a_signed_cover_names_the_engineer_or_else_who_signed(engineer, row):
    signed = survey("bridge-meets", {"judgement.engineer": engineer})
    html = compose(signed, "en", Surveyor("S-1", "", "Course 7"), {}, Signature("2024-06-01", 1)).html
    assert row in rows(html.split("<nav")[0])


def test_a_column_with_a_reading_is_not_printed_as_seen_and_sound():
    html = english(changes=on("column", "1-B2", seen="sound", head_shift_mm=300))
    said = [row for row in rows(html) if "column B2" in " ".join(row) and "Not met" in " ".join(row)]
    assert said and "Seen and sound" not in str(said)
