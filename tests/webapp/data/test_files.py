"""Photos, reports, backups and survey files."""

import errno
import io
import json
import os
import re

import pillow_heif
import pytest
from PIL import Image

from sync.prepared import Prepared
from tests.webapp.screens import EXAMPLE, Tab, field, photo, upload
from webapp.app import create_app
from webapp.convert.images import prepare_photo
from webapp.errors import PdfUnavailable
from webapp.host import Host

RESTORE, SIGN = "form[action$='/restore']", "form[action$='/sign']"


def printing_with(tab, render_pdf):
    return Tab(tab.store, create_app(tab.store, Host(prepare_photo, render_pdf))).open(tab.url)


def backup(tab):
    return tab.open("/settings").follow("#backup").response.data


def test_photos_are_upright_downsized_and_read_by_their_bytes(tab):
    heic, turned = io.BytesIO(), Image.Exif()
    pillow_heif.from_pillow(Image.new("RGB", (64, 48), "green")).save(heic)
    turned[0x0112] = 6
    files = [
        photo(size=(3000, 1500), exif=turned),
        photo("blue", kind="PNG"),
        upload(heic.getvalue(), "a.txt"),
    ]
    views = [each.get("href") for each in tab.start().submit("#add-house", photo=files).all(".photo > a")]
    links = [tab.open(view).one("#viewed image").get("href") for view in views]
    pictures = [Image.open(io.BytesIO(tab.open(link).response.data)) for link in links]
    assert [each.format for each in pictures] == ["JPEG"] * 3
    assert pictures[0].height == 2 * pictures[0].width < 3000


def test_a_photo_of_one_wall_is_captioned_listed_removed_and_brought_back(tab):
    tab.load().go("sections/outside?each=wall.crack_mm")
    for _ in range(2):
        tab.submit('[id="add-wall.crack_mm@1-back"]', photo=photo())
    tab.submit(".photo", caption="Below the window").go("photos")
    assert [each.get("alt") for each in tab.all(".photo img")] == ["Below the window"]
    assert "back wall" in tab.text(".photo").lower()
    assert tab.press(".photo", "[name=remove]").all(".photo") == []
    assert tab.go("history").submit(".history li form").go("photos").all(".photo")


@pytest.mark.parametrize(
    "data, why",
    [
        (b"", "empty"),
        (b"<svg onload='alert(1)'/>", "not a photo"),
        (photo(size=(900, 900))[0].read()[:2000], "damaged"),
    ],
    ids=["empty", "svg", "cut short"],
)
def test_an_unreadable_photo_is_refused_with_the_cause(tab, data, why):
    tab.start().submit("#add-house", photo=photo()).submit("#add-house", photo=upload(data, "wall.jpg"))
    assert (tab.status, why in tab.text(), len(tab.survey.photos)) == (415, True, 1)


def test_a_full_disk_refuses_a_photo_and_loses_nothing(tab, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = tab.load().stored()
    tab.go("photos")
    monkeypatch.setattr(os, "fsync", full)
    tab.submit("#add-house", photo=photo())
    assert (tab.status, "disk is full" in tab.text()) == (507, True)
    assert (tab.stored(), tab.survey.photos) == (before, ())


def test_a_full_database_refuses_a_note_and_loses_nothing(tab, monkeypatch):
    write = Prepared.write

    def full(statement, driver, parameters):
        driver.execute("PRAGMA max_page_count = 1")  # SQLite takes this as "no larger than now"
        return write(statement, driver, parameters)

    before = tab.load().stored()
    with monkeypatch.context() as patch:
        patch.setattr(Prepared, "write", full)
        for character in "东南西北前后左右":  # free pages may take the first few
            notes = tab.survey.notes
            if tab.go("sections/plan").submit('[id="note-plan.depth_m"]', note=character * 2000).status != 200:
                break
    assert (tab.status, "disk is full" in tab.text()) == (507, True)
    assert (tab.stored(), tab.survey.notes) == (before, notes)


def test_signing_needs_a_name_and_training(tab):
    tab.load().submit(SIGN, surveyor="Surveyor A", training=" ")
    assert (tab.status // 100, "training" in tab.text(), tab.survey.reports) == (4, True, ())
    tab.go("result").submit(SIGN, training="Course 7")
    assert "Signed by Surveyor A" in tab.text("#report")
    assert "Signed" in tab.open("/").text(".houses")


def test_an_incomplete_survey_prints_only_as_a_draft(tab):
    old = tab.load().another()
    tab.go("sections/plan").enter("plan.depth_m", "").go("result")
    assert tab.all("#sign") == []
    old.submit(SIGN, surveyor="Surveyor A", training="Course 7", seen=tab.survey.seen)
    assert (old.status // 100, tab.survey.reports) == (4, ())
    assert "DRAFT" in tab.follow("#view-report").text("body")


def test_a_survey_changed_since_it_was_shown_is_not_signed(tab):
    old = tab.load().another()
    tab.go("sections/plan").enter("plan.depth_m", "6")
    old.submit(SIGN, surveyor="Surveyor A", training="Course 7")
    assert ("has changed" in old.text(), tab.survey.reports) == (True, ())


def test_a_signed_report_stays_as_it_was(tab):
    tab = printing_with(tab.load().sign(), lambda html, files: html.encode())
    signed = tab.follow("#pdf").response.text
    assert "DRAFT" not in signed
    assert tab.response.headers["Content-Disposition"].startswith("attachment; filename=anju-")
    tab.go("sections/plan").enter("storey.height_m@1", "4.5")
    assert "changed since it was signed" in tab.go("result").text("#report")
    assert "DRAFT" in tab.follow("#pdf").response.text
    old = tab.go("result").follow("a[href*='signed=']").response.text
    above = re.search(r"(?s)<body>(<style>@media screen { #since .*?</p>)", old)[1]
    assert "Fails: strengthen" in above and old.replace(above, "") == signed


def test_erased_details_leave_the_signed_report_and_the_search(tab):
    tab.load(house={"address": "No. 1", "householder": "Holder B"}).sign()
    assert "Holder B" in tab.go("report/").response.text
    tab.go("house").press("form.actions", "[formaction$='/erase-personal']")
    assert "Holder B" not in tab.response.text + tab.go("report/").response.text
    assert tab.open("/?q=Holder").all(".houses li") == []


def test_without_pango_the_app_says_how_to_install_it_and_offers_the_browsers_print(tab):
    def no_pango(html, files):
        raise PdfUnavailable("no_pango")

    tab = printing_with(tab.load(), no_pango).follow("#pdf")
    assert tab.one("#install").get("href").endswith("weasyprint/stable/first_steps.html#installation")
    assert tab.follow("main a.primary").all("[data-print]")


def test_a_host_without_a_renderer_offers_only_the_browsers_print(tab):
    tab = printing_with(tab.load(), None)
    assert tab.all("#pdf") == []
    assert tab.go("report.pdf").all("[data-print]")


def test_a_backup_restores_answers_photos_and_the_signed_report_on_another_laptop(tab, other_laptop):
    tab.load().go("photos").submit("#add-house", photo=photo()).sign()
    saved = backup(tab)
    other_laptop.start("Already here")
    for added in (1, 0):
        assert f"updated: {added}." in other_laptop.open("/settings").submit(RESTORE, backup=upload(saved)).text()
        assert len(other_laptop.all(".houses li")) == 2
    assert other_laptop.open(tab.go("report/").url).response.text == tab.response.text
    picture = "report/" + tab.one("img").get("src")
    assert other_laptop.go(picture).response.data == tab.go(picture).response.data
    assert tab.response.mimetype == "image/jpeg"


def test_an_old_backup_undoes_no_later_work(tab):
    saved = backup(tab.load())
    tab.go("sections/plan").enter("plan.depth_m", "7").open("/settings").submit(RESTORE, backup=upload(saved))
    assert tab.go("sections/plan").shown("plan.depth_m") == "7"


def test_a_broken_backup_changes_nothing(tab, other_laptop):
    saved = backup(tab.load())
    for data in (b"", b"{}", saved[: len(saved) // 2]):
        other_laptop.open("/settings").submit(RESTORE, backup=upload(data))
        assert (other_laptop.status, "not a complete Anju backup" in other_laptop.text()) == (400, True)
    assert other_laptop.store.position() == 0


def test_a_saved_survey_file_imports_once_with_its_notes(tab, other_laptop):
    tab.load().go("sections/plan").submit('[id="note-plan.depth_m"]', note="量到后墙")
    saved = tab.go("house").follow("a[download]").response.data
    assert "was imported" in other_laptop.import_file(saved).text()
    assert "already here" in other_laptop.import_file(saved).text()
    assert other_laptop.stored() == tab.stored()
    assert other_laptop.go("sections/plan").text(field("plan.depth_m") + " textarea") == "量到后墙"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_a_survey_file_reads_as_notepad_saves_it(tab, encoding):
    text = json.dumps(EXAMPLE["brick-meets"].survey(), ensure_ascii=False)
    assert tab.import_file(text.encode(encoding)).text("h1") == "虚构示例：三间砖房"


@pytest.mark.parametrize(
    "data, cause",
    [
        (b"", "empty"),
        (b'{"standard": "liaoning-2021",\n"answers": {', "ine 2"),
        (b'{"standard": "liaoning-2021", "answers": {"plan.dept_m": 6}}', "plan.dept_m"),
        (b'{"standard": "liaoning-2021", "answers": {"plan.depth_m": -6}}', "plan.depth_m"),
        (b'{"standard": "<b>", "answers": {}}', "<b>"),
    ],
)
def test_a_broken_survey_file_is_refused_with_the_cause(tab, data, cause):
    assert cause in tab.import_file(data).text("[role=alert]")
    assert (tab.status, tab.store.position()) == (400, 0)


def test_a_report_is_not_signed_with_a_date_years_ahead(tab):
    assert tab.load().sign(date="2262-01-01").survey.reports == ()


def test_a_removed_survey_is_not_offered_for_signing(tab):
    tab.load().go("house").press("form.actions", "[name=removed]")
    assert tab.go("result").all("#sign") == []
