import csv
import io
import math
import re
from decimal import Decimal
from fractions import Fraction
from random import Random
from urllib.parse import urlencode

import pytest

from tests.webapp.jobs.appraisal import building
from tests.webapp.office import county
from tests.webapp.office.programme import year
from tests.webapp.office.programme.year import accept_on_paper, enter, freeze, ids, set_terms, workbook
from tests.webapp.office.site import EAST, WEST, Screen, Site, add_survey, on_both
from tests.webapp.screens import Tab
from webapp import dates
from webapp.jobs.appraisal import planning
from webapp.office import audit, maintenance
from webapp.office.index import ledger, updating
from webapp.office.index.tables import LEDGER
from webapp.office.tasks import costing
from webapp.records.areas import Area
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars

ALL = 3_000_000 + 2_000_000 + year.REPAIR_FEN + 50_001


@pytest.fixture
def office(office):
    year.fill(office)
    return office


@pytest.fixture
def frozen(reviewer):
    set_terms(reviewer)
    return Screen(reviewer).open(freeze(reviewer).url)


def stage(client, house_id):
    return client.visit(f"/houses/{house_id}/ledger").one(".stages").get("data-stage")


def stored(store):
    return b"".join(each.read_bytes() for each in store.folder.glob("anju.sqlite3*"))


@on_both
def test_a_budget_gives_a_proposal_and_a_batch_takes_its_money(office, reviewer):
    page = set_terms(reviewer, budget="50,550.50")
    assert ids(page) == ["earth", "slope", "poor"]
    assert [page.text(f"#{each} strong") for each in ("proposed", "left")] == ["50,550.50", "0"]
    assert "2 (7 people)" in page.text("#buys") and "500.01" in page.text("#further")
    assert "Risk 1, On the minimum living allowance, 1 living there, about ¥550.50: number 3" in page.text("#list")
    assert "¥50,550.50" in page.submit("#freeze").text("#frozen")
    assert ids(reviewer.visit("/funding?part=waiting")) == ["plain"] and not reviewer.visit("/funding").all("#freeze")
    assert "already listed" in set_terms(reviewer, budget="50,550.49").text(".mistake")
    assert "already listed" in set_terms(reviewer, **{f"quota:{WEST.township}": "29999"}).text(".mistake")
    assert ids(set_terms(reviewer)) == ["plain"]
    assert freeze(reviewer).text("h1").endswith("batch 2")
    assert ids(reviewer.visit("/ledger?sort=-fen")) == ["earth", "slope", "poor", "plain"]
    next_year = f"year={dates.now().year + 1}"
    assert ids(reviewer.visit(f"/funding/terms?{next_year}").submit("main form", budget="100万")) == []


def test_a_list_that_has_changed_or_is_being_costed_is_not_frozen(office, reviewer, monkeypatch):
    page = Screen(reviewer).open(set_terms(reviewer).url)
    planning.set_prices(office.store, EAST.county, {"secure_chimney": "151"}, author="Reviewer")
    assert "still being worked out" in page.submit("#freeze").text(".mistake")
    office.work()
    assert "has just changed" in page.submit("#freeze").text(".mistake")
    monkeypatch.setattr(planning, "planned", None)  # No page plans, and no arrival.
    county.write(office.store, "survey:s-poor", {"assigned": "Surveyor B"})
    assert not costing.due_shares(office.store) and "551.50" in reviewer.visit("/houses?sort=-cost").text(
        "tbody, .rows"
    )
    again = Screen(reviewer).open("/funding")
    assert (page.submit("#freeze").status, again.submit("#freeze").status) == (200, 422)
    assert ledger.committed(office.store, EAST.county, dates.now().year).total() == ALL + 100


def test_an_override_needs_a_reason_and_stays_within_the_money(office, reviewer):
    def override(house_id, kind, **typed):
        return reviewer.visit(f"/houses/{house_id}/ledger").submit("#override", kind=kind, **typed)

    set_terms(reviewer, budget="50000")
    assert "reason" in override("plain", "include").text(".mistake")
    assert "cannot pay" in override("plain", "include", reason="Ill", sum="50000.01").text(".mistake")
    assert "Put in by hand: number 1 in the order (Ill)" in override("plain", "include", reason="Ill").text("#line")
    assert ids(reviewer.visit("/funding")) == ["plain", "earth"]
    override("earth", "exclude", reason="Declined")
    assert ids(reviewer.visit("/funding")) == ["plain", "slope", "poor"]
    override("earth", "clear")
    assert ids(reviewer.visit("/funding")) == ["plain", "earth"]
    assert reviewer.post("/houses/sound/override", data={"kind": "include", "reason": "x"}).status_code == 422
    assert [each.action for each in audit.page(office.store, subject="house:earth")] == [
        "ledger_clear",
        "ledger_exclude",
    ]


def test_the_proposal_follows_particulars_that_arrive_alone(office, reviewer, phone):
    office.sync(phone)
    assert ids(set_terms(reviewer))[2:] == ["poor", "plain"]
    particulars.write(phone.store, "plain", Particulars(6, "低保户"))
    office.sync(phone)
    assert ids(reviewer.visit("/funding"))[2:] == ["plain", "poor"]


def test_one_id_number_is_funded_once(office, reviewer, frozen):
    year.household(office.store, "second", "earth-demolish", kind="低保户", id_number=year.ID_NUMBER)
    office.work()
    assert ids(set_terms(reviewer, budget="100万")) == []
    page = reviewer.visit("/houses/second/ledger")
    assert page.one("#line").get("data-why") == "same_household"
    assert page.submit("#override", kind="include", reason="Anyway").status == 422


def test_the_public_list_has_no_phone_or_id_number_wherever_it_was_typed(office, frozen):
    county.house(office.store, "slope", address=f"5号 {year.ID_NUMBER}", householder="李示例 000-1234-5678")
    text = frozen.follow("#posting").text()
    assert year.NAME in text and "李示例" in text and "30,000" in text
    assert [each for each in (year.PHONE, year.ID_NUMBER[:8], "1234", "低保") if each in text] == []


def test_payments_wait_for_acceptance_never_pass_the_subsidy_and_are_made_once(office, reviewer, frozen):
    assert "only part" in enter(reviewer, "earth", "payment", sum="30000").text(".mistake")
    first, second = (Screen(reviewer).open("/houses/earth/ledger") for _ in range(2))
    assert [each.submit("#payment", sum="10000.01").status for each in (first, second)] == [200, 422]
    assert (
        reviewer.post(
            "/houses/earth/ledger",
            data={"kind": "withdrawn", "reason": "x", "seen": first.one("[name=seen]").get("value")},
        ).status_code
        == 422
    )
    accept_on_paper(reviewer, "earth")
    assert "¥19,999.99 still owed" in enter(reviewer, "earth", "payment", sum="20000").text(".mistake")
    assert stage(reviewer, "earth") == "accepted"
    enter(reviewer, "earth", "payment")
    assert stage(reviewer, "earth") == "paid" and "Paid: ¥30,000" in reviewer.visit("/").text("#programme")
    acceptance = reviewer.visit("/houses/earth/ledger").all("#undo option")[1].get("value")
    assert "paid in full" in enter(reviewer, "earth", "undo", of=acceptance, reason="Slip").text(".mistake")
    assert "Paid: ¥10,000.01" in enter(reviewer, "earth", "undo", reason="Wrong house").text("#sums")
    most = 3_000_000 + 6_000_000 - ALL
    assert [
        enter(reviewer, "earth", "change", sum=fen / 100, reason="Audit").status for fen in (1_000_000, most + 1, most)
    ] == [422, 422, 200]


def test_a_withdrawn_house_frees_its_money_and_stays_out(reviewer, frozen):
    enter(reviewer, "slope", "withdraw", reason="Moved to town")
    page = reviewer.visit("/funding")
    assert (page.text("#committed strong"), ids(page)) == ("31,050.51", [])
    assert "Withdrawn" in frozen.open(frozen.url).text(".rows") and "door slope" not in frozen.follow("#posting").text()


@on_both
def test_the_field_moves_the_ledger_and_fills_the_file(office, reviewer, reader, phone):
    survey = add_survey(phone.store, householder="王示例")
    office.sync(phone)
    office.work()
    set_terms(reviewer, **{"strengthen:": "500"})
    freeze(reviewer)
    tab, id = Tab(phone.store).open(f"/surveys/{survey.id}/result"), survey.house.id
    tab.open("/settings").submit("main form[data-warns]", surveyor="Inspector A", training="Course 7")

    def after(_):
        office.sync(phone)
        return stage(reviewer, id)

    assert after(building.confirm(tab)) == "planned"
    assert after(building.judge(tab.go("works"), building.work_ids(tab)[0], "rework")) == "begun"
    assert "sent work back" in accept_on_paper(reviewer, id).text(".mistake")
    assert after(building.accept(tab)) == "accepted"
    moves = [each.action for each in audit.page(office.store, subject=f"house:{id}")]
    assert moves == ["field_accepted", "field_begun", "field_planned"]
    page = reviewer.visit(f"/houses/{id}/ledger")
    links = [each.get("href") for each in page.all("#surveys a, #plan a, #photos a, #file")]
    assert len(links) >= 7 and {reader.get(each).status_code for each in links} == {200}
    assert [each for each in links if "王示例".encode() in reader.get(each).data] == []
    printed = page.follow("#file").text()
    assert all(each in printed for each in ("王示例", "Engineer A", "Accepted as built", "¥500"))
    enter(reviewer, id, "payment")
    reviewer.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    for url in (
        "/funding",
        "/funding/terms",
        "/funding/batches",
        "/ledger",
        "/ledger/return",
        "/ledger/materials",
        f"/houses/{id}/ledger",
        f"/houses/{id}/file",
    ):
        assert (url, re.findall(r"[A-Za-z][a-z]+ [a-z]{2,}", re.sub(r"door \w+", "", reviewer.visit(url).text()))) == (
            url,
            [],
        )
    maintenance.purge(office.exchange, id, login="")
    kept = ledger.of_houses(office.store, [id])[id]
    assert (kept.stage_id, kept.paid, kept.accepted, kept.address) == ("paid", 50_000, dates.today(), "")


def test_a_new_house_is_moved_by_its_design_and_the_checks_of_its_work(office, reviewer, frozen):
    for house_id, stages in (("earth", ["listed", "planned", "begun"]), ("poor", ["listed"] * 3)):
        for example in ("design-brick-two-storeys-revise", "design-brick-meets", "supervision-under-way"):
            county.survey(office.store, f"{house_id}-{example}", house_id, example)
            assert (example, stage(reviewer, house_id)) == (example, stages.pop(0))


def test_a_villages_work_adds_up_from_stored_costs_and_says_what_it_leaves_out(office, reviewer):
    url = f"/villages/work?{urlencode(EAST._asdict())}"
    assert reviewer.visit(url).text("#total") == "1,101"
    planning.set_prices(office.store, EAST.county, {"mesh_strip": ""}, author="Reviewer")
    office.work()
    page = reviewer.visit(url)
    assert page.text("#total") == "300" and "6 m No price" in page.text() and "leaves out" in page.text()


def test_an_office_of_two_counties_asks_which_and_keeps_to_it(office, reviewer, frozen):
    year.household(office.store, "far", "earth-demolish", Area("别的县", "远乡", "远村"), kind="低保户")
    page = reviewer.visit("/funding").follow("main a")
    assert not page.all("#budget") and "别的县" in page.text()
    assert ids(page.follow(".pages a[href*=terms]").submit("main form", **year.TERMS)) == ["far"]
    assert ids(page.follow(".places a[href^='/ledger?']")) == []


def test_materials_add_up_by_village_until_the_work_is_finished(office, reviewer, frozen):
    one = planning.planned(county.load_survey(office.store, "s-poor"), {}).chosen.materials
    cement = next(each for each in one if each.material.id == "cement")
    village, total = workbook(reviewer, "/ledger/materials?form=xlsx")
    assert (village["Village"], village["Houses"]) == (EAST.village, 2)
    assert village["Cement (kg)"] == total["Cement (kg)"] == math.ceil(2 * cement.net * Fraction("1.05"))
    accept_on_paper(reviewer, "plain")
    assert workbook(reviewer, "/ledger/materials?form=xlsx")[0]["Cement (kg)"] == cement.amount


@on_both
def test_the_ledger_the_return_and_the_exports_agree_to_the_fen(office, reviewer, frozen):
    random, owed = Random(1), {"earth": 3_000_000, "slope": 2_000_000, "poor": year.REPAIR_FEN, "plain": 50_001}
    county.survey(office.store, "again", "poor")
    for house_id in ("earth", "poor"):
        accept_on_paper(reviewer, house_id)
    for house_id in [*owed] * 2:
        owed[house_id] -= (fen := random.randrange(1, owed[house_id] // 2))
        assert enter(reviewer, house_id, "payment", sum=str(Decimal(fen) / 100)).status == 200
    enter(reviewer, "poor", "payment")
    expected = (ALL, ALL - sum(owed.values()) + owed["poor"])

    def sums(rows, *names, times=100):
        return tuple(sum(Decimal(str(row[name] or 0).replace(",", "")) * times for row in rows) for name in names)

    columns, keys = ("Subsidy (yuan)", "Paid (yuan)"), ("subsidy_fen", "paid_fen")
    *townships, total = workbook(reviewer, "/ledger/return?form=xlsx")
    pages = [Screen(reviewer).open(url) for url in ("/ledger", "/ledger/return")]
    assert {
        sums(townships, "Subsidies (yuan)", "Paid out (yuan)"),
        sums([total], "Subsidies (yuan)", "Paid out (yuan)"),
        sums(workbook(reviewer, "/ledger?form=xlsx"), *columns),
        sums(workbook(reviewer, "/export?form=xlsx&per=survey"), *columns),
        sums([*csv.DictReader(reviewer.get("/export?form=csv").text.splitlines())], *columns),
        sums([each["properties"] for each in reviewer.get("/export?form=geojson").json["features"]], *keys, times=1),
        sums(reviewer.get("/api/v1/surveys").json["items"], *keys, times=1),
        *(
            sums([{id: page.text(f"#{id} strong") for id in ("subsidies", "paid")}], "subsidies", "paid")
            for page in pages
        ),
    } == {expected}
    stages = {name: (total[f"{name}: houses"], total[f"{name}: yuan"]) for name in ("Listed", "Accepted", "Paid")}
    assert stages == {"Listed": (2, 20500.01), "Accepted": (1, 30000), "Paid": (1, 550.5)}


def test_a_township_sees_and_enters_only_its_own(office, reviewer):
    west, elsewhere = office.client("reviewer", [WEST]), office.client("administrator", [Area("别的县")])
    set_terms(reviewer, **{f"quota:{EAST.township}": "44444"})
    seal = reviewer.visit("/funding").one("[name=seen]").get("value")
    assert ids(west.visit("/funding")) == ["earth"] and EAST.township not in west.visit("/funding").text()
    for url in ("/funding/freeze", "/funding/terms", "/houses/earth/override"):
        assert west.post(url, data={"seen": seal, "kind": "exclude", "reason": "x"} | year.TERMS).status_code == 404
    batch = freeze(reviewer).url.partition("?")[2]
    for path in (
        "funding/batches",
        "funding/batch",
        "funding/batch/posting",
        "ledger",
        "ledger/return",
        "ledger/materials",
    ):
        text = west.visit(f"/{path}?{batch}").text()
        assert (path, [each for each in (EAST.township, EAST.village, "20,000", "51,050") if each in text]) == (
            path,
            [],
        )
        assert elsewhere.get(f"/{path}?{batch}").status_code == 404
    assert [each["Township"] for each in workbook(west, "/ledger?form=xlsx")] == [WEST.township]
    page = enter(west, "earth", "payment", sum="1")
    assert page.status == 200 and page.submit("#payment", kind="sum", sum="5", reason="x").status == 404


def test_names_types_and_reasons_are_only_for_those_allowed(office, reviewer):
    plain = office.client("reviewer", personal=False)
    set_terms(reviewer)
    reviewer.visit("/houses/earth/ledger").submit("#override", kind="include", reason="Gravely ill")
    assert ids(plain.visit("/funding")) == [] and not plain.visit("/houses/earth/ledger").all("#line")
    assert (
        plain.post(
            "/funding/freeze", data={"seen": reviewer.visit("/funding").one("[name=seen]").get("value")}
        ).status_code
        == 400
    )
    batch = freeze(reviewer).url.partition("?")[2]
    for url in (
        f"funding/batch?{batch}",
        f"funding/batch/posting?{batch}",
        "ledger",
        "houses/earth/ledger",
        "houses/earth/file",
    ):
        assert year.NAME in reviewer.get(f"/{url}").text
        assert (url, re.findall(f"{year.NAME}|低保|Gravely|{year.PHONE}", plain.get(f"/{url}").text)) == (url, [])
    assert ids(plain.visit(f"/ledger?q={year.NAME}")) == [] and ids(reviewer.visit(f"/ledger?q={year.NAME}")) == [
        "earth"
    ]
    assert [plain.get(f"/ledger?{each}").status_code for each in ("form=xlsx&personal=yes", "sort=hardship")] == [
        400,
        400,
    ]
    assert "Householder" not in workbook(reviewer, "/ledger?form=xlsx")[0]
    named = workbook(reviewer, f"/ledger?form=xlsx&personal=yes&township={WEST.township}")
    assert [(each["Householder"], each["Household type"]) for each in named] == [(year.NAME, "低保户")]


@on_both
def test_backups_merge_in_any_order_and_no_restore_undoes_an_erasure(office, reviewer, frozen, new_store):
    def backup():
        maintenance.back_up(office.store, out := io.BytesIO())
        return out

    def accounts(store):
        return sorted(tuple(each.values()) for each in store.database.dump(LEDGER))

    enter(reviewer, "earth", "payment", sum="100", reason="Gravely ill")
    old = backup()
    enter(reviewer, "poor", "payment", sum="200")
    maintenance.erase(office.store, "earth", login="")
    before, new = accounts(office.store), backup()
    for store, files in ((new_store(), (old, new)), (new_store(), (new, old)), (office.store, (old,))):
        for each in files:
            maintenance.restore(store, io.BytesIO(each.getvalue()))
        assert accounts(store) == before
        assert [each for each in ("Gravely ill", year.NAME) if each.encode() in stored(store)] == []
        client = Site(store, new_store).confirm_all().client("reviewer") if store is not office.store else reviewer
        for url in (frozen.url, "/ledger?township=西河乡", "/houses/earth/file"):
            text = client.visit(url).text()
            assert "30,000" in text and year.NAME not in text and "Gravely" not in text


def test_a_purged_house_leaves_only_its_money_and_a_rebuild_changes_nothing(office, reviewer, frozen):
    enter(reviewer, "earth", "payment", sum="100", reason="Gravely ill")
    for house_id in ("earth", "slope"):
        maintenance.purge(office.exchange, house_id, login="")
    assert reviewer.visit("/funding").text("#committed strong") == "1,150.51"
    assert [each for each in ("Gravely ill", year.NAME, "door earth") if each.encode() in stored(office.store)] == []
    before = reviewer.visit("/ledger").text()
    assert "Record deleted" in before and reviewer.visit("/ledger/return").text("#paid strong") == "100"
    with office.store.transaction():
        office.store.database.write(LEDGER.delete())
    updating.rebuild(office.store)
    assert reviewer.visit("/ledger").text() == before and not audit.page(office.store, action="field_listed")
