"""A household's name and phone go where they may, and an erasure leaves them nowhere."""

import io
import subprocess
import sys
from urllib.parse import urlencode

import pytest

from tests.field.laptops import at_office
from tests.webapp.office.site import EAST, WEST, Site, hand_in
from webapp import dates
from webapp.data import backups
from webapp.office import audit, maintenance
from webapp.office.devices import enrolment
from webapp.records.decisions import reviews
from webapp.records.loading import load_house, load_survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing

NAME, PHONE, KIND, KEPT = EVERY = ["独一户主", "00012345678", "独一低保户", "独一备注"]


def traces(store):
    """Read by another process, because closing a database file here would drop this process's locks on it."""
    code = "import pathlib, sys\nfor p in pathlib.Path().rglob('*'):"
    code += " p.is_file() and sys.stdout.buffer.write(p.read_bytes())"
    data = subprocess.run([sys.executable, "-S", "-c", code], cwd=store.folder, capture_output=True, check=True).stdout
    return [each for each in EVERY if each.encode() in data]


def describe(laptop, **details):
    return laptop.open(f"/surveys/{laptop.survey_id}/house").submit("main form[data-warns]", **details)


def erase_here(laptop):
    return laptop.open(f"/surveys/{laptop.survey_id}/house").submit(
        "form.actions", f"/surveys/{laptop.survey_id}/erase-personal"
    )


def at_the_office(admin, house, deed):
    page = admin.visit(f"/houses/{house.id}").submit(f"form[action$='/{deed}']", **{deed: house.number})
    assert page.status == 200


def grant(office, laptop, area, personal):
    office.exchange.devices.grant(laptop.syncer.device.link.token, enrolment.grants([area], personal))


@pytest.fixture
def admin(office):
    return office.client("administrator")


@pytest.fixture
def household(a, office):
    """Signed on `a`, and at the office, whose roster then says more of it."""
    describe(a.house(), householder=NAME, phone=PHONE)
    signing.sign(a.store, a.survey_id, Surveyor("A", "", "Made-up course"), date=dates.today())
    house = at_office(office, a.sync()).house
    roster = f"县,乡镇,村,门牌号,农户类型,备注\n{','.join(EAST)},{house.address},{KIND},{KEPT}"
    office.client("reviewer").post("/roster", data={"pasted": roster, "keep": "yes", "confirm": "yes"})
    assert traces(a.sync().store) == EVERY
    return house


def test_an_erasure_leaves_no_byte_in_any_store_even_after_a_restore(
    a, household, office, admin, new_laptop, new_store, link
):
    reassigned, stripped, remote = (new_laptop().at(a) for _ in range(3))
    for laptop in (reassigned, stripped):
        assert traces(laptop.store) == EVERY
    grant(office, reassigned, WEST, True)
    grant(office, stripped, EAST, False)
    never, carrier = new_laptop(joined=False).at(a), new_laptop(joined=False)
    for laptop, area in ((never, EAST), (carrier, WEST)):
        code = office.exchange.devices.invite("No right", enrolment.grants([area], False))
        laptop.join(f"https://app.example/#/sync?{urlencode({'office': link.address, 'code': code})}")
    assert traces(never.store) == []
    describe(never, householder=NAME, phone=PHONE)

    def by_hand():
        carrier.read(remote.sync_file())
        carrier.read(hand_in(admin, carrier.sync_file()).submit(".delivery").response.data)
        remote.read(carrier.sync_file())

    describe(a, id_number="made up").sync()
    by_hand()
    assert load_house(remote.store, household.id).personal["id_number"] == "made up"
    assert (traces(carrier.store), carrier.listed()) == ([], [])

    laptops = (a, reassigned, stripped, never, carrier, remote)
    older = [laptop.backup() for laptop in laptops]
    maintenance.back_up(office.store, of_office := io.BytesIO())
    at_the_office(admin, household, "erase")
    for laptop in laptops[:4]:
        laptop.sync()
    by_hand()
    stores = [office.store, *(laptop.store for laptop in laptops)]
    assert [traces(store) for store in stores] == [[]] * 7

    maintenance.restore(office.store, of_office)
    for laptop, backup in zip(laptops, older, strict=True):
        assert laptop.restore(backup).status == 200
    assert [traces(store) for store in stores] == [[]] * 7
    assert (office.exchange.review.count(), bool(at_office(office, a).current_report)) == (0, True)

    # An empty office cannot know of the erasure, until any device calls.
    maintenance.restore(anew := new_store(), of_office)
    link.office = Site(anew, new_store).confirm_all()
    assert traces(anew) == EVERY
    reassigned.sync()
    assert traces(anew) == []


def test_a_laptop_erases_only_its_own_copy_until_an_administrator_agrees(a, b, household, office, admin, reviewer):
    assert "The office decides" in erase_here(b.sync().at(a)).text()
    assert not b.sync().all("#sync-held")
    assert (traces(b.store), traces(a.sync().store), traces(office.store)) == ([], EVERY, EVERY)
    asked = reviewer.visit("/held")
    assert "A request to erase" in asked.text()
    request = asked.one("[name=id]").get("value")
    asked.submit("main form", accept="yes", id=request)
    assert traces(office.store) == EVERY
    admin.visit("/held").submit("main form", accept="yes", id=request)
    assert (traces(office.store), traces(a.sync().store), b.sync().listed("unsent")) == ([], [], [])
    [entry] = audit.page(office.store, action="erase")
    assert (entry.login, entry.subject) == (admin.user.login, f"house:{household.id}")


def test_a_declined_erasure_gives_the_laptop_its_signed_report_back(a, household, office, admin):
    report = f"/surveys/{a.survey_id}/report/"
    before = a.open(report).text("main")
    erase_here(a).sync()
    assert NAME in before and NAME not in a.open(report).text("main")
    asked = admin.visit("/held")
    asked.submit("main form", discard="yes", sure="yes", id=asked.one("[name=id]").get("value"))
    assert a.sync().open(report).text("main") == before
    assert len(audit.page(office.store, action="erase_declined")) == 1


def test_a_corrected_name_alters_no_copy_of_the_signed_report_and_other_edits_are_warned_of(a, b, household, office):
    office.client("reviewer").visit(f"/surveys/{a.survey_id}").submit("#approve")
    assert "must be signed and approved again" in b.sync().at(a).open(f"/surveys/{a.survey_id}/house").text()
    describe(b, householder="独二户主").sync()
    for store in (a.sync().store, b.store, office.store):
        survey = load_survey(store, a.survey_id)
        html = signing.frozen(store, survey, survey.current_report.blob, "zh").html
        assert (NAME in html, "独二户主" in html, survey.house.personal["householder"]) == (True, False, "独二户主")
        assert reviews.state(survey) == "approved"
    assert not a.house("2号").open(f"/surveys/{a.survey_id}/house").all("#signed-house")


def test_both_ends_are_told_of_unsent_answers_that_a_purge_took(a, b, household, office, admin):
    b.sync()
    describe(a, note="not sent")
    at_the_office(admin, household, "purge")
    assert household.number in a.sync().text("#sync-lost") and not b.sync().all("#sync-lost")
    assert "unsent work" in a.open("/").text("#sync-line")
    assert [household.number in each.text for each in admin.visit("/").all(".lost-work")] == [True]
    assert not a.open("/sync").submit("#sync-lost").sync().all("#sync-lost")


def test_details_added_after_a_backup_are_only_here_and_a_restore_keeps_both_names(new_laptop):
    one, two = new_laptop(joined=False), new_laptop(joined=False)
    two.restore(one.house().backup())
    backups.mark_kept(two.store, backups.position(two.store))
    assert backups.only_here(two.store) == 0
    describe(two.at(one), householder="乙")
    assert backups.only_here(two.store) == 1
    two.restore(describe(one, householder="甲").backup())
    assert two.open(f"/surveys/{two.survey_id}/house").one("[name=householder]").get("value") == "乙 / 甲"
