"""A county's own questions, from the office to the laptop and back into the export."""

import csv
import io

import pytest

from tests.field.laptops import at_office
from tests.webapp.screens import photo
from webapp.dates import today
from webapp.errors import Refused
from webapp.records.households import questions
from webapp.records.surveyor import Surveyor
from webapp.reports import signing

PAGE = "/questions?county=示例县"
ASKED = {
    "yes_no": "愿意改造吗",
    "choice": "取暖方式",
    "number": "自筹（元）",
    "text": "意见",
    "date": "拟开工",
    "photo": "门牌照片",
}


@pytest.fixture
def asked(office, reviewer):
    for kind, words in ASKED.items():
        assert reviewer.visit(PAGE).submit("#question-new", kind=kind, words=words, choices="火炕、电").status == 200
    return {each.kind: each.id for each in questions.asked(office.store, "示例县")}


def answer(laptop, id, **typed):
    return laptop.go("county").submit(f"#county-{id}", **typed)


def test_answers_reach_the_export_and_leave_the_verdict_and_signature_alone(a, asked, office, reviewer):
    a.sync().house().go("county").submit(f"#add-county-{asked['photo']}", photo=photo())
    assert "门牌照片" in a.text()
    a.sign()
    before = a.survey.assessment.conclusion
    for kind, typed in {"number": "多", "date": "明年", "choice": "煤"}.items():
        assert answer(a, asked[kind], value=typed).status == 422
    for kind, typed in {
        "yes_no": "yes",
        "choice": "电",
        "number": "５０００",
        "text": "<b>",
        "date": "2030年5月1日",
    }.items():
        answer(a, asked[kind], value=typed)
    survey = at_office(office, a.sync())
    assert survey.current_report and survey.assessment.conclusion is before
    [row] = csv.DictReader(io.StringIO(reviewer.get("/export?form=csv").data.decode("utf-8-sig")))
    assert [row[words] for words in ASKED.values()] == ["Yes", "电", "5000", "<b>", "2030-05-01", "Photos: 1"]
    assert "取暖方式: 电" in reviewer.visit("/houses").text()
    assert "5000" in reviewer.visit(f"/surveys/{survey.id}").text("#county-answers")
    assert "county:" not in a.go("report/").text() + a.go("history").text()


def test_signing_waits_for_what_the_county_requires(a, asked, office, reviewer):
    reviewer.visit(PAGE).submit("#requirements", photos="1", position="yes")
    reviewer.visit(PAGE).submit(f"#question-{asked['yes_no']}", required="yes")
    assert len(a.sync().house().go("result").all("#county-lacks li")) == 3 and not a.all("#sign")
    with pytest.raises(Refused, match="the county requires"):
        signing.sign(a.store, a.survey_id, Surveyor("A", "", "Course"), date=today())
    a.add_photos().go("house").submit("main form[data-warns]", latitude="41.8", longitude="123.4")
    a.sync()
    assert "愿意改造吗" in reviewer.visit(f"/surveys/{a.survey_id}").text("#county-lacks")
    answer(a, asked["yes_no"], choice="no").sign()
    assert a.survey.current_report


def test_rival_answers_both_stay_and_a_retired_question_keeps_its_own(a, b, asked, office, reviewer):
    a.sync().house().sync()
    answer(b.sync().at(a), asked["choice"], choice="电").sync()
    answer(a, asked["choice"], choice="火炕").sync()
    assert "Two different answers" in a.go("county").text()
    answer(a, asked["choice"], choice="电")
    for kind in ("choice", "text"):
        reviewer.visit(PAGE).submit(f"#question-{asked[kind]}", retired="yes")
    shown = a.sync().go("county").text()
    assert ("取暖方式" in shown, "意见" in shown, "Two different" in shown) == (True, False, False)


@pytest.mark.parametrize(
    "typed", [{"words": " "}, {"words": "意见"}, {"kind": "choice", "choices": "一个"}, {"kind": "x"}]
)
def test_a_bad_question_is_refused_and_stays_in_the_form(asked, office, reviewer, typed):
    page = reviewer.visit(PAGE).submit("#question-new", **{"words": "新问题"} | typed)
    assert (page.status, len(questions.asked(office.store, "示例县"))) == (422, 6)
    assert page.one("#words").get("value") == typed.get("words", "新问题")
