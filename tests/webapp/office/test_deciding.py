"""Standing decisions, from the office's form to a device's screens and reports."""

import io
import json

import pytest
from click.testing import CliRunner

from rules.engine import CANNOT_TELL
from rules.examples.liaoning import brick
from sync.bundles import read_bundle, receive_bundle, write_replies
from tests.rules.houses import changed
from tests.webapp.office.site import EAST, WEST, bundle, on_both
from webapp.cli import main
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey, write_survey
from webapp.dates import today
from webapp.errors import Refused
from webapp.office import audit
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS
from webapp.records import county_decisions, county_settings
from webapp.records.areas import Area
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing

COUNTY = f"county={EAST.county}"
SURVEYOR = Surveyor("A", "", "Course")
BRICKS = {"wall.unit_mpa": "10", "materials": ["fired_solid"], "basis": "虚构报告 <b>7</b>"}


def add(store, area=EAST, address="1号"):
    house = {**area._asdict(), "address": address, "built": "1985"}
    content = {
        "standard": "liaoning-2021",
        "house": house,
        "answers": changed(brick, wall__unit_mpa=CANNOT_TELL),
    }
    return import_survey(store, read_survey(json.dumps(content).encode()), author="Surveyor")[0]


def issue(client, kind="strength", **typed):
    usual = {"name": "虚构工程师", "qualification": "虚构证书", "date": today()}
    return client.post(f"/decisions/new?{COUNTY}&kind={kind}", data=usual | BRICKS | typed)


def withdraw(office, client, reason="复检不符"):
    issued = (each.decision for each in county_decisions.issued(office.store, EAST.county))
    id = min(issued, key=lambda each: each.kind).id
    return client.post(f"/decisions/withdraw?{COUNTY}", data={"id": id, "reason": reason})


def row(office, survey):
    return rows_where(office.store, ROWS.c.id, [survey.id])[0]


@on_both
def test_houses_are_assessed_again_everywhere_as_a_decision_comes_and_goes(office, reviewer, phone):
    east, west = add(phone.store), add(phone.store, WEST)

    def conclusions():
        office.sync(phone)
        here = [phone.store.summaries.get(each.id).conclusion for each in (east, west)]
        assert here == [row(office, each).status for each in (east, west)]
        assert "differs" not in row(office, east).flags
        return here

    assert conclusions() == ["incomplete", "incomplete"]
    page = reviewer.visit("/decisions")
    assert page.text('[data-need="test_units:fired_solid"]').split()[-2:] == ["2", "2"]
    assert "1号" in reviewer.visit(page.one("[data-need] .number a").get("href")).text("main")
    for _ in range(2):
        assert issue(reviewer, township=EAST.township, built_from="1980").status_code == 303
    assert conclusions() == ["meets", "incomplete"]
    assert "虚构报告 <b>7</b>" in reviewer.visit(f"/surveys/{east.id}").text("#county-decisions")
    assert withdraw(office, reviewer, " ").status_code == 422
    assert withdraw(office, reviewer).status_code == withdraw(office, reviewer).status_code == 303
    assert conclusions() == ["incomplete", "incomplete"]
    assert "复检不符" in reviewer.visit("/decisions").text("#withdrawn")
    noted = [each.action for each in audit.page(office.store, login=reviewer.user.login)]
    assert noted == ["decision_withdrawn", "decision_issued"]


def test_a_decision_reaches_a_village_device_by_file_and_no_other_county(office, reviewer):
    phone, far = office.join([EAST]), office.join([Area("别的县")])
    survey, reply = add(phone.store), io.BytesIO()
    issue(reviewer)
    write_replies(office.exchange, receive_bundle(office.exchange, io.BytesIO(bundle(phone))).answer, reply)
    read_bundle(phone, io.BytesIO(reply.getvalue()))
    assert phone.store.summaries.get(survey.id).conclusion == "meets"
    office.sync(far)
    assert county_decisions.issued(far.store, EAST.county) == ()


def test_a_device_cannot_issue_one(office, reviewer, phone):
    issue(reviewer)
    office.sync(phone)
    [(id, held)] = county_settings.read(phone.store, EAST.county, "decision:").items()
    county_settings.write(phone.store, EAST.county, {"decision:own": held | {"id": "own"}}, author="X", action="decide")
    office.sync(phone)
    assert [each.id for each in county_decisions.in_force(office.store, EAST.county)] == [id]


@pytest.mark.parametrize(
    "role, area, reads, writes",
    [
        ("reviewer", Area(EAST.county), 200, 303),
        ("administrator", Area(EAST.county, EAST.township), 200, 404),
        ("administrator", Area("别的县"), 404, 404),
        ("surveyor", Area(), 200, 403),
        ("read_only", WEST, 200, 403),
    ],
)
def test_only_staff_of_the_whole_county_decide(office, admin, role, area, reads, writes):
    issue(admin, "half_wall")
    client = office.client(role, [area])
    assert client.get(f"/decisions?{COUNTY}").status_code == reads
    assert issue(client).status_code == withdraw(office, client).status_code == writes
    assert [each.kind for each in county_decisions.in_force(office.store, EAST.county)] == [
        "strength" if writes == 303 else "half_wall"
    ]


def test_the_list_counts_only_the_users_own_area(office, phone):
    add(phone.store)
    office.sync(phone)
    assert [
        len(office.client("read_only", [each]).visit("/decisions").all("[data-need]")) for each in (EAST, WEST)
    ] == [1, 0]


@pytest.mark.parametrize("kind", ["strength", "limits", "facing", "absent"])
def test_a_refused_form_says_why_and_keeps_what_was_typed(office, reviewer, kind):
    response = issue(reviewer, kind, **{"wall.unit_mpa": "75"})
    assert response.status_code == 422 and "虚构报告" in response.text and response.text.count('class="mistake"') == 2
    assert county_decisions.issued(office.store, EAST.county) == ()


def test_a_signed_report_stays_as_signed_and_says_what_it_leaned_on(office, reviewer, phone):
    survey = add(phone.store)
    issue(reviewer)
    office.sync(phone)
    survey = signing.sign(phone.store, survey.id, SURVEYOR, date=today())
    signed = signing.frozen(phone.store, survey, survey.reports[0].blob, "zh").html
    assert "虚构工程师（虚构证书）" in signed and "现场无法判断，按认定取值" in signed
    withdraw(office, reviewer)
    office.sync(phone)
    survey = load_survey(phone.store, survey.id)
    assert signing.frozen(phone.store, survey, survey.reports[0].blob, "zh").html == signed
    verified = reviewer.visit(f"/verify?code={reviews.check_code(survey.id, survey.reports[0])}")
    assert "standing decisions have changed" in verified.text(".older-rules")
    with pytest.raises(Refused):
        signing.sign(phone.store, survey.id, SURVEYOR, date=today())


def test_a_saved_file_carries_its_decisions_and_importing_it_issues_none(office, reviewer, new_store, tmp_path):
    survey = add(office.store)
    issue(reviewer)
    (file := tmp_path / "house.json").write_bytes(write_survey(load_survey(office.store, survey.id)))
    said = json.loads(CliRunner().invoke(main, ["assess", "--json", str(file)]).stdout)
    assert (said["conclusion"], said["to_settle"]) == ("meets", [])
    assert [(each["name"], each["values"]) for each in said["decisions"]] == [("虚构工程师", {"wall.unit_mpa": 10})]
    assert import_survey(new_store(), read_survey(file.read_bytes()), author="X")[0].assessment.conclusion.pending


def test_an_area_with_no_house_is_queried(office, reviewer, phone):
    add(phone.store)
    office.sync(phone)
    for township, queried in ((EAST.township, False), ("东山", True)):
        issue(reviewer, township=township)
        assert ("check the spelling" in reviewer.visit("/decisions").text()) is queried
