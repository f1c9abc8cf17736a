import io
import zipfile

import pytest
from pypdf import PdfReader
from sqlalchemy import select, update

from tests.webapp.office import county
from tests.webapp.office.site import WEST, Site, on_both
from webapp.convert.pdf import render_pdf
from webapp.errors import PdfUnavailable
from webapp.host import Host
from webapp.office import audit
from webapp.office.config import Config
from webapp.office.dashboard import filters, overview
from webapp.office.index import deriving, houses
from webapp.office.index.tables import PAPERS, TASKS
from webapp.office.tasks import queue, steps


@pytest.fixture
def worker_of(store, new_store, monkeypatch):
    """Starts another of the office's processes. Its reports are their HTML, unless it is given a renderer."""
    monkeypatch.setattr(queue, "IDLE_SECONDS", 0.02)
    url = store.database._url.render_as_string(hide_password=False) if store.database.dialect != "sqlite" else ""
    return lambda render=lambda html, _: html.encode(): Site(
        store, new_store, host=Host(None, render), config=Config(url)
    )


@pytest.fixture
def office(worker_of, store):
    site = worker_of()
    county.surveyed(store, "a", "brick-meets", householder="张示例")
    county.surveyed(store, "b", "earth-demolish", WEST, address="../2号")
    county.house(store, "unvisited")
    return site


def worker(office):
    return office.app.extensions["anju.worker"]


def run(office, client, path="/tasks/pdfs", **form):
    assert client.post(path, data=form).status_code == 303
    worker(office).wait()
    return steps.of_user(office.store, client.user)[0]


def unzipped(client, task):
    response = client.get(f"/tasks/download?task={task.id}")
    if response.status_code != 200:
        return response.status_code
    with zipfile.ZipFile(io.BytesIO(response.data)) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def erase(store, house_id):
    with store.transaction():
        store.private.erase(f"house:{house_id}")
        houses.refresh(store, [f"house:{house_id}"])


def test_a_zip_of_real_pdfs(office, admin):
    worker(office).render = render_pdf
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
            erase(store, "a")
        return html.encode()

    worker(office).render = render
    task = run(office, admin, personal="yes")
    if how != "erase while printing":
        county.write(store, "house:a", {"built": "1985"})
        assert len(unzipped(admin, task)) == 2
    if how == "erase":
        erase(store, "a")
    elif how == "purge":
        office.exchange.purge("house:a")
    elif how == "a day":
        monkeypatch.setattr(steps, "KEPT_SECONDS", 0)
    assert unzipped(admin, task) == 404
    if how != "a day":
        assert store.database.read(select(PAPERS).where(PAPERS.c.house_id == "a")) == []
        assert [file.name for file in store.folder.glob("*.sqlite3*") if "张示例".encode() in file.read_bytes()] == []
    assert ("was destroyed" in admin.get("/tasks").text) == (how != "a day")
    worker(office).wait()
    assert store.database.read(select(PAPERS)) == []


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

    worker(office).render = render
    assert unzipped(admin, run(office, admin)) == {
        "0002_东村_door_a_A--.pdf": b"pdf",
        "not made.txt": "0001_西村_2号_B--.pdf".encode(),
    }
    assert "Failed: 1" in admin.get("/tasks").text


def test_a_full_zip_names_what_it_leaves_out(office, admin, monkeypatch):
    monkeypatch.setattr(steps, "MOST_BYTES", 10)
    assert [name[:4] for name in unzipped(admin, run(office, admin))] == ["0001", "not "]
    assert "The ZIP is full" in admin.get("/tasks").text


def test_limits_and_a_missing_renderer_are_explained(office, admin, monkeypatch):
    assert "1 to 1000 reports" in admin.post("/tasks/pdfs", data={"status": "unvisited"}).text
    worker(office).render = None
    task = run(office, admin)
    assert "install Pango" in admin.get("/tasks").text
    monkeypatch.setattr(steps, "MOST_TASKS", 1)
    assert "Remove one first" in admin.post("/tasks/pdfs").text
    admin.post("/tasks/remove", data={"task": task.id})
    monkeypatch.setattr(steps, "MOST_PDFS", 1)
    assert "1 to 1 reports" in admin.post("/tasks/pdfs").text
    assert steps.of_user(office.store, admin.user) == []


@on_both
def test_another_worker_finishes_a_task_whose_steps_died_with_the_first(office, worker_of, store, admin):
    steps.start_pdfs(store, admin.user, filters.read(admin.user, {}), "en", personal=False)
    with store.transaction():
        store.database.write(update(TASKS).values(beat=0))
    worker(worker_of()).wait()
    [task] = steps.of_user(store, admin.user)
    assert (task.done, len(unzipped(admin, task))) == (2, 2)


@on_both
def test_surveys_are_assessed_again_under_new_rules_within_the_users_area(office, store, admin, monkeypatch):
    county.surveyed(store, "c", "brick-repair")
    for module in (deriving, filters, overview):
        monkeypatch.setattr(module, "VERSION", "later")
    monkeypatch.setattr(steps, "SURVEYS_A_STEP", 1)
    assert "older rules: 3" in admin.get("/").text
    assert run(office, office.client("reviewer", [WEST]), "/tasks/reassess").done == 1
    assert county.listed(admin, "/houses?rules=old") == ["s-c", "s-a"]
    task = run(office, admin, "/tasks/reassess", rules="old")
    assert (task.state, task.done, task.total, "older rules" in admin.get("/").text) == ("done", 2, 2, False)
    county.assert_consistent(store)
