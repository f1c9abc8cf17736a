"""Ways in which field collection is known to fail, tried through a surveyor's screens and the office's.

F01, F02 and F11 need no office, and are in tests/browser/phone/test_offline.py.
"""

import csv
import io
import random
import shutil
import threading

import openpyxl
import pillow_heif
import pytest
from PIL import Image
from werkzeug.wrappers import Response

from sync import Store
from sync.blob_transfer import PIECE_BYTES
from tests.field.laptops import Laptop, at_office
from tests.webapp.office.site import EAST, Site
from tests.webapp.screens import field, photo, upload
from webapp import dates
from webapp.data import backups
from webapp.device_sync.http_client import post
from webapp.office import maintenance
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import survey_subject
from webapp.survey import photos

DETAILS = "main form[data-warns]"


def exported(client, form):
    reply = client.get(f"/export?form={form}&personal=yes")
    assert reply.status_code == 200
    return reply.data


def cells(workbook):
    return [cell for row in openpyxl.load_workbook(io.BytesIO(workbook)).active.iter_rows() for cell in row]


def test_f03_two_houses_come_back_from_the_office_and_three_from_the_file(a, new_laptop, office):
    for number in range(1, 6):
        a.start(f"{number}号").add_photos(photo((40 * number, 0, 0), (400, 300)))
        if number == 2:
            a.sync()
    assert (backups.only_here(a.store), a.open("/sync").text("#sync-state")) == (3, "3 houses not sent yet")
    wiped = new_laptop()
    assert wiped.listed() == ["1号", "2号"]
    assert wiped.restore(a.backup()).listed() == [f"{number}号" for number in range(1, 6)]
    assert "5 of 5 photos" in wiped.sync().text("#sync-photos")
    assert office.store.summaries.count() == 5


def test_f04_the_office_sees_photos_upright_whatever_their_type_or_name(a, reviewer):
    exif = Image.Exif()
    exif[0x0112] = 6
    pillow_heif.from_pillow(Image.new("RGB", (48, 64))).save(heic := io.BytesIO())
    a.house().add_photos(photo(size=(64, 48), exif=exif), upload(heic.getvalue(), "wall.jpg")).sync()
    for each in a.survey.photos:
        for query in ("", "?small=1"):
            shown = Image.open(io.BytesIO(reviewer.get(f"/surveys/{a.survey_id}/photos/{each.id}{query}").data))
            assert (shown.format, shown.size) == ("JPEG", (48, 64))
    assert len(a.survey.photos) == 2


def test_f05_thirty_photos_pass_cuts_and_a_restart_and_both_sides_count_them(a, link, office, new_store):
    a.house()
    for number in range(30):
        large, small = (a.store.blobs.put(random.Random(number).randbytes(size)) for size in (400_000, 100))
        photos.attach_stored(a.store, a.survey_id, photos.Stored(large, small, 4, 3), about="", author="")
    link.loses = lambda: sum(map(len, link.sent)) // 1_500_000 > link.lost
    for _ in range(4):
        assert "cannot be reached" in a.sync().text("#sync-problem")
    arrived, _ = office.exchange.progress([survey_subject(a.survey_id)])
    assert 10 < arrived < 20
    assert f"{arrived} of 30 photos" in office.client("reviewer").get(f"/surveys/{a.survey_id}").text
    assert a.text("#sync-photos") in (f"At the office: {count} of 30 photos" for count in (arrived - 1, arrived))
    link.office = Site(office.store, new_store)
    while a.sync().all("#sync-problem"):
        assert link.lost < 10
    assert a.text("#sync-photos") == "At the office: 30 of 30 photos"
    assert all(office.store.blobs.get(each.blob) == a.store.blobs.get(each.blob) for each in a.survey.photos)
    assert sum(map(len, link.sent)) < 30 * 400_000 + link.lost * PIECE_BYTES + 100_000


def test_f06_repeats_make_one_house_and_a_login_page_is_no_receipt(a, link, office):
    link.instead = Response("<html>Log in to the Wi-Fi</html>", mimetype="text/html")
    assert "log-in page" in a.house().sync().text("#sync-problem")
    link.instead, link.loses = None, lambda: True
    assert a.sync().listed("unsent") == ["1号"]
    link.loses, batch = lambda: False, link.sent[-1]
    for _ in range(5):
        pair = [threading.Thread(target=post, args=[f"{link.address}/sync", batch]) for _ in range(2)]
        for step in (threading.Thread.start, threading.Thread.join):
            list(map(step, pair))
    assert a.sync().listed("unsent") == []
    assert office.store.summaries.count() == 1
    assert [each.action for each in office.store.history(survey_subject(a.survey_id))] == ["import", "assess"]


@pytest.mark.parametrize("settler", [0, 1])
def test_f07_a_copied_device_loses_nothing_and_either_settles_the_dispute(a, office, tmp_path, settler):
    wall = "wall.thickness_mm@1-all"
    a.house(without=("wall.thickness_mm",)).sync().store.close()
    shutil.copytree(a.store.folder, tmp_path / "copy")
    with Store(a.store.folder) as first, Store(tmp_path / "copy") as second:
        both = a, b = Laptop(first).at(a), Laptop(second).at(a)
        b.open("/settings").submit(DETAILS, surveyor="Surveyor B")
        a.go("sections/walls").choose(wall, "240")
        b.go("sections/walls").choose(wall, "370").start("2号")
        for each in (a, b.at(a), a):
            each.sync()
        for each in both:
            assert (each.listed(), each.listed("disputed")) == (["1号", "2号"], ["1号"])
            rivals = each.go("result").follow("#disputes a").text(f"{field(wall)} p.options")
            assert rivals == "240 mmSurveyor A370 mmSurveyor B"
        assert first.device_id != second.device_id
        both[settler].press(f"{field(wall)} > form", '[value="370"]').sync()
        other = both[1 - settler].sync()
        assert (other.listed("disputed"), at_office(office, a).disputed) == ([], [])
        assert set(other.stored("wall.thickness_mm").values()) == {370}


def test_f08_the_last_edit_stands_and_a_doubtful_date_is_queried(new_laptop, office):
    ahead, behind = (new_laptop(clock=lambda year=year: f"{year}-01-02T00:00:00+00:00") for year in (2036, 1970))
    ahead.house().go("sections/plan").enter("plan.depth_m", "6.1")
    assert ahead.go("house").submit(DETAILS, date="2936-01-02").status == 422
    ahead.store.record(survey_subject(ahead.survey_id), {"date": "2936-01-02"}, author="", action="describe")
    ahead.go("result").sync()
    office.store.record(survey_subject(ahead.survey_id), {f"{ANSWER}plan.depth_m": 6.2}, author="", action="answer")
    behind.sync().at(ahead).go("sections/plan").enter("plan.depth_m", "6.3").sync()
    assert ahead.sync().stored("plan.depth_m") == {"plan.depth_m": at_office(office, ahead).given["plan.depth_m"]}
    assert ahead.go("sections/plan").shown("plan.depth_m") == "6.3"
    history = office.client("reviewer").get(f"/surveys/{ahead.survey_id}/history").text
    assert all(year in history for year in ("2036-01-0", "1970-01-0", dates.today()[:4]))
    assert "2936-01-02" in behind.go("result").text("#doubtful-date")
    assert (behind.sign().status, behind.survey.reports) == (400, ())


def test_f09_old_surveys_open_under_new_rules_and_a_changed_conclusion_is_shown(a, office):
    """The earlier version left an answer under a name that has gone, and a conclusion that no longer holds."""
    signed = a.house("1号").sign().survey
    issued = a.go("report/").text("main")
    a.house("2号", "brick-repair")
    with a.store.transaction():
        saving.record(a.store, a.survey_id, {f"{ANSWER}wall.old_name": 3}, author="", action="answer")
        row = a.store.summaries.get(a.survey_id)
        a.store.summaries.put(type(row)(**vars(row) | {"conclusion": "meets", "rules_version": "0"}))
    changed, draft = a.survey, a.start("3号").choose("house.use", "dwelling").survey
    updated = Laptop(a.store)
    assert "Conclusion changed by an update" in updated.open("/?q=2号").text(".houses")
    assert "Meets" in updated.open(f"/surveys/{changed.id}/result").text("#reassessed")
    assert updated.sync().listed("unsent") == []
    for survey in (signed, changed, draft):
        assert updated.open(f"/surveys/{survey.id}/").status == 200
        assert at_office(office, updated).given == survey.given
    assert updated.open(f"/surveys/{signed.id}/report/").text("main") == issued


def test_f10_after_the_office_is_restored_a_device_sends_again_and_gets_the_rest(a, b, link, office, new_store):
    maintenance.back_up(office.store, backup := io.BytesIO())
    for number in range(3):
        a.start(f"甲{number}号")
    a.sync()
    maintenance.restore(restored := new_store(), io.BytesIO(backup.getvalue()))
    link.office = Site(restored, new_store).confirm_all()
    for number in range(5):
        b.start(f"乙{number}号")
    b.sync()
    assert (len(a.sync().listed()), restored.summaries.count(), a.listed("unsent")) == (8, 8, [])
    assert not a.open("/sync").all("#sync-held")


def test_f12_ids_and_door_numbers_survive_a_spreadsheet_and_a_ruined_id_is_refused(a, office, reviewer):
    typed = {"address": "3-12", "householder": "007", "id_number": "999999199001011238"}
    a.start(**typed).sync()
    assert {*typed.values(), EAST.village} <= {each.value for each in cells(exported(reviewer, "xlsx"))}
    assert exported(reviewer, "csv").startswith(b"\xef\xbb\xbf")
    ruined = "门牌,户主,身份证号\n5号,示例甲,\n6号,示例乙,9.99999E+17".encode("gbk")
    form = {"confirm": "1", **EAST._asdict()}
    assert "Row 3" in reviewer.post("/roster", data={"file": upload(ruined, "名册.csv"), **EAST._asdict()}).text
    for data in (ruined, exported(reviewer, "xlsx")):
        reviewer.post("/roster", data={"file": upload(data, "名册"), **form})
    assert a.sync().listed() == ["3-12", "5号"]
    assert a.survey.house.personal == {"householder": "007", "id_number": typed["id_number"]}


def test_f13_text_that_looks_like_a_formula_arrives_as_typed_and_is_exported_inert(a, office, reviewer):
    texts = ["=1+1", "@east wall", "-crack 2 mm"]
    for text in texts:
        a.start(text, note=text, latitude="-0.15", longitude="103").sync()
        assert (at_office(office, a).house.address, at_office(office, a).house.note) == (text, text)
    sheet = cells(exported(reviewer, "xlsx"))
    assert {each.value: each.data_type for each in sheet if each.value in (*texts, -0.15)} == {
        **dict.fromkeys(texts, "s"),
        -0.15: "n",
    }
    values = [cell for row in csv.reader(io.StringIO(exported(reviewer, "csv").decode("utf-8-sig"))) for cell in row]
    assert {each for each in values if each.startswith(("=", "@", "-"))} == {"-0.15"}
    assert all(any(each.endswith(text) for each in values) for text in texts)


def test_f14_a_house_by_gps_and_one_from_a_gcj_list_meet_on_the_map(a, reviewer):
    a.start("1号", latitude="30", longitude="103", accuracy_m="4", datum="WGS84").start("3号").sync()
    listed = "门牌,纬度(GCJ-02),经度(GCJ-02)\n2号,29.99730,103.00181"
    reviewer.post("/roster", data={"pasted": listed, "confirm": "1", **EAST._asdict()})
    for _ in range(2):
        found = reviewer.get("/export?form=geojson").json["features"]
        placed = {each["properties"]["address"]: each for each in found if each["geometry"]}
        assert (len(found), sorted(placed)) == (3, ["1号", "2号"])
        for each in placed.values():
            assert each["geometry"]["coordinates"] == pytest.approx([103, 30], abs=3e-5)  # about 3 m
            assert each["properties"]["datum"] == "WGS84"
        again = {"file": upload(exported(reviewer, "xlsx")), "confirm": "1", "replace": "1"}
        assert reviewer.post("/roster", data=again).status_code == 303
    assert a.sync().open("/?q=2号").follow(".houses a").survey.house.position is not None
