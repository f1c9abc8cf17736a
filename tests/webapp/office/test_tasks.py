import io
import os
import signal
import subprocess
import sys
import zipfile

import pytest
from pypdf import PdfReader
from sqlalchemy import select

from sync.errors import failed
from tests.webapp.office import county
from tests.webapp.office.site import WEST, Site, finished, on_both, url_of
from webapp.convert.pdf import render_pdf
from webapp.errors import PdfUnavailable
from webapp.host import Host
from webapp.office import audit, maintenance
from webapp.office.config import Config
from webapp.office.dashboard import filters, overview
from webapp.office.index import deriving
from webapp.office.models import Paper
from webapp.office.tasks import pdf_exports, progress, reassessing


@pytest.fixture
def worker_of(store, new_store):
    """Starts another of the office's processes. Its reports are their HTML, unless it is given a renderer."""
    return lambda render=lambda html, _: html.encode(): Site(
        store, new_store, host=Host(None, render), config=Config(url_of(store))
    )


@pytest.fixture
def office(worker_of, store):
    site = worker_of()
    county.surveyed(store, "a", "brick-meets", householder="张示例")
    county.surveyed(store, "b", "earth-demolish", WEST, address="../2号")
    county.house(store, "unvisited")
    return site


def run(office, client, path="/tasks/pdfs", **form):
    assert client.post(path, data=form).status_code == 303
    office.work()
    return progress.of_user(office.store, client.user)[0]


def unzipped(client, task):
    response = client.get(f"/tasks/download?task={task.id}")
    if response.status_code != 200:
        return response.status_code
    with zipfile.ZipFile(io.BytesIO(response.data)) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def test_a_zip_of_real_pdfs(office, admin):
    office.queue.render = render_pdf
    [(name, pdf)] = unzipped(admin, run(office, admin, urgent="yes")).items()
    assert (name, "西村" in PdfReader(io.BytesIO(pdf)).pages[0].extract_text()) == ("0001_西村_2号_B--.pdf", True)


@on_both
def test_any_worker_serves_a_zip_and_only_to_its_owner(office, worker_of, admin, reader):
    task = run(office, admin, personal="yes")
    assert "2 of 2 done" in admin.get("/tasks").text
    other = worker_of().stranger()
    other.environ_base["HTTP_AUTHORIZATION"] = office.bearer(admin)["Authorization"]
    assert ["张示例" in each.decode() for each in unzipped(other, task).values()] == [False, True]
    assert unzipped(reader, task) == 404
    assert reader.post("/tasks/pdfs", data={"personal": "yes"}).status_code == 400
    assert ["张示例" in each.decode() for each in unzipped(reader, run(office, reader)).values()] == [False, False]
    assert len(audit.page(office.store, action="export")) == 4


@pytest.mark.parametrize(
    ("back_end", "how"),
    [*(("sqlite", how) for how in ("erase", "purge", "erase while printing", "a day")), ("postgresql", "erase")],
)
def test_an_export_does_not_outlive(office, store, admin, how, monkeypatch):
    def render(html, _):
        if "张示例" in html and how == "erase while printing":
            maintenance.erase(store, "a", login="head")
        return html.encode()

    office.queue.render = render
    task = run(office, admin, personal="yes")
    if how != "erase while printing":
        county.write(store, "house:a", {"built": "1985"})
        assert len(unzipped(admin, task)) == 2
    if how == "erase":
        maintenance.erase(store, "a", login="head")
    elif how == "purge":
        office.exchange.purge("house:a")
    elif how == "a day":
        monkeypatch.setattr(progress, "KEPT_SECONDS", 0)
    assert unzipped(admin, task) == 404
    if how != "a day":
        assert store.database.read(select(Paper).where(Paper.house_id == "a")) == []
        assert [file.name for file in store.folder.glob("*.sqlite3*") if "张示例".encode() in file.read_bytes()] == []
    assert ("was destroyed" in admin.get("/tasks").text) == (how != "a day")
    office.work()
    assert store.database.read(select(Paper)) == []


def test_a_zip_is_refused_once_a_house_has_left_its_owners_area(office, store):
    client = office.client("surveyor", [WEST])
    task = run(office, client)
    assert len(unzipped(client, task)) == 1
    county.write(store, "house:b", {"village": "别村"})
    assert unzipped(client, task) == 404


def test_one_report_that_fails_is_named_and_holds_up_no_other(office, admin):
    def render(html, _):
        if "西村" in html:
            raise PdfUnavailable("failed")
        return b"pdf"

    office.queue.render = render
    assert unzipped(admin, run(office, admin)) == {
        "0002_东村_door_a_A--.pdf": b"pdf",
        "not made.txt": "0001_西村_2号_B--.pdf".encode(),
    }
    assert "Failed: 1" in admin.get("/tasks").text


def test_a_full_zip_names_what_it_leaves_out(office, admin, monkeypatch):
    monkeypatch.setattr(pdf_exports, "MOST_BYTES", 10)
    assert [name[:4] for name in unzipped(admin, run(office, admin))] == ["0001", "not "]
    assert "The ZIP is full" in admin.get("/tasks").text


def test_limits_and_a_missing_renderer_are_explained(office, admin, monkeypatch):
    assert "1 to 1000 reports" in admin.post("/tasks/pdfs", data={"status": "unvisited"}).text
    office.queue.render = None
    task = run(office, admin)
    assert "install Pango" in admin.get("/tasks").text
    monkeypatch.setattr(progress, "MOST_TASKS", 1)
    assert "Remove one first" in admin.post("/tasks/pdfs").text
    admin.post("/tasks/remove", data={"task": task.id})
    monkeypatch.setattr(pdf_exports, "MOST_PDFS", 1)
    assert "1 to 1 reports" in admin.post("/tasks/pdfs").text
    assert progress.of_user(office.store, admin.user) == []


@pytest.mark.parametrize(("failures", "left_out"), [(3, 0), (4, 1)])
def test_a_report_is_tried_four_times_while_the_store_fails(office, admin, failures, left_out):
    errors = [failed("s3://photos", "no answer")] * failures

    def render(html, _):
        if errors:
            raise errors.pop()
        return b"pdf"

    office.queue.render = render
    task = run(office, admin, urgent="yes")
    assert (task.state, task.failed, errors) == ("done", left_out, [])


def test_a_step_is_queued_once_however_often_it_is_asked_for(office, admin):
    huey = office.queue.huey
    office.work()  # the houses' costs
    admin.post("/tasks/pdfs")
    for _ in range(3):
        huey.execute(huey.dequeue())
        office.queue.wake()
    assert [each.name for each in huey.pending()] == ["dispatch", "make_pdf", "make_pdf"]


def test_a_damaged_queue_loses_no_task(office, worker_of, store, admin):
    admin.post("/tasks/pdfs")
    office.queue.huey.storage.close()
    (store.folder / "queue.sqlite3").write_bytes(b"damaged" * 1000)
    worker_of().work()
    assert len(unzipped(admin, progress.of_user(store, admin.user)[0])) == 2


WORKER = """
import os, sys
from webapp.cli import main
from webapp.convert import pdf
pdf.render_pdf = lambda *_: os.kill(os.getpid(), 9) if sys.argv[1] == "killed" else b"pdf"
main(["office", "worker", "--data", sys.argv[2]])
"""


@on_both
def test_a_worker_finishes_the_task_in_which_another_was_killed(office, store, admin):
    admin.post("/tasks/pdfs")
    (store.folder / "blobs").mkdir(exist_ok=True)

    def worker(fate):
        command = [sys.executable, "-c", WORKER, fate, store.folder]
        return subprocess.Popen(command, env=os.environ | {"ANJU_DATABASE_URL": url_of(store)})

    assert worker("killed").wait(100) == -signal.SIGKILL
    assert [each.name for each in office.queue.huey.pending()].count("make_pdf") == 1  # The other died with it.
    with worker("lives") as second:
        try:
            [task] = finished(store, admin.user)
        finally:
            second.terminate()
    assert (second.returncode, list(unzipped(admin, task).values())) == (0, [b"pdf"] * 2)


@on_both
def test_surveys_are_assessed_again_under_new_rules_within_the_users_area(office, store, admin, monkeypatch):
    county.surveyed(store, "c", "brick-repair")
    for module in (deriving, filters, overview):
        monkeypatch.setattr(module, "VERSION", "later")
    monkeypatch.setattr(reassessing, "SURVEYS_A_STEP", 1)
    assert "older rules: 3" in admin.get("/").text
    assert run(office, office.client("reviewer", [WEST]), "/tasks/reassess").done == 1
    assert county.listed(admin, "/houses?rules=old") == ["s-c", "s-a"]
    task = run(office, admin, "/tasks/reassess", rules="old")
    assert (task.state, task.done, task.total, "older rules" in admin.get("/").text) == ("done", 2, 2, False)
    county.assert_consistent(store)
