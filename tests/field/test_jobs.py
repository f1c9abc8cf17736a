"""Each job's survey reaches the office whole, and opens there."""

import json

import pytest

from rules.examples import every_example
from tests.field.laptops import at_office
from tests.webapp.office.site import EAST
from tests.webapp.screens import photo, upload

EXAMPLES = {each.id: each for each in every_example()}


def bring(laptop, id, without=()):
    survey = EXAMPLES[id].survey()
    answers = {key: value for key, value in survey["answers"].items() if not key.startswith(without)}
    house = {**EAST._asdict(), "address": "1号"}
    laptop.import_file(json.dumps(survey | {"answers": answers, "house": house}).encode())
    return laptop


def reviewed(laptop, office, reviewer):
    laptop.sync()
    assert at_office(office, laptop).fingerprint == laptop.survey.fingerprint
    return reviewer.visit(f"/surveys/{laptop.survey_id}")


@pytest.mark.parametrize(
    "id, conclusion, shown, title",
    [
        ("design-brick-two-storeys-revise", "revise", "4–5.8 m", "Design Check"),
        ("repair-brick-work-list", "work_list", "7.5.1-3", "Repair Work List"),
        ("village-adjust", "village_adjust", "3.2 m", "Village Siting"),
    ],
)
def test_a_signed_survey_opens_with_its_findings_and_its_own_report(a, office, reviewer, id, conclusion, shown, title):
    page = reviewed(bring(a, id).sign(), office, reviewer)
    assert (page.one("#conclusion").get("data-conclusion"), shown in page.text()) == (conclusion, True)
    report = page.follow("a[href$='/report/']")
    assert title in report.text("h1") and "DRAFT" not in report.text()


def test_advice_on_planning_a_house_is_no_part_of_its_conclusion(a, office, reviewer):
    page = reviewed(bring(a, "design-brick-two-storeys-revise"), office, reviewer)
    advice = [note.says.en for note in a.survey.assessment.notes if note.clause.startswith("3.")]
    assert advice and not any(each in page.text("#conclusion") for each in advice)


def test_a_stage_stays_signed_off_with_its_photo(a, office, reviewer):
    bring(a, "supervision-under-way", without=("works.walls.date", "works.walls.s")).go("sections/walls")
    a.submit("#add-stage", photo=photo(size=(400, 300))).submit("#signing", name="Checker B")
    page = reviewed(a, office, reviewer)
    assert page.one("#conclusion").get("data-conclusion") == "under_way"  # so both seals hold
    assert "1 of 1 photos" in page.text("#photos") and "Checker B" in page.text("#answers")


def test_a_heritage_survey_brings_its_attachment(a, office, reviewer):
    bring(a, "heritage-old-hall-meets").go("sections/analyses")
    a.submit('[id="file-analysis.sections_attachment"]', file=upload(b"made-up sums", "计算书.pdf"))
    page = reviewed(a, office, reviewer)
    assert page.one("#conclusion").get("data-conclusion") == "meets"
    link = page.one("a[href*='/attachments/']")
    assert (link.text, reviewer.get(link.get("href")).data) == ("计算书.pdf", b"made-up sums")
