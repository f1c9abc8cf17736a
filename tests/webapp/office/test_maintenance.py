"""The commands that back an office up, restore it and move it, and the real server."""

import os
import re
import signal
import subprocess
import sys
import urllib.request
from contextlib import contextmanager
from http.client import HTTPException
from random import Random

import pytest
from click.testing import CliRunner

from sync.device import Device
from sync.exchange import Exchange, synchronise
from sync.scopes import DONE
from tests.webapp.cli.running import example
from tests.webapp.office.site import EAST, PASSWORD, WEST, Site, add_photo, add_survey, bundle, on_both
from webapp.cli import main
from webapp.device_sync.policy import Houses
from webapp.office import maintenance
from webapp.office.accounts import users
from webapp.office.config import Config
from webapp.office.devices import enrolment
from webapp.records.loading import load_survey


def anju(*arguments, fails=False, **options):
    result = CliRunner().invoke(main, [*map(str, arguments), "--lang", "en"], **options)
    assert result.exit_code == (2 if fails else 0), result.output
    return result.output


@pytest.fixture
def at_scale(request, monkeypatch):
    """Sets the environment for an empty PostgreSQL database and S3 store."""

    def set_environment():
        s3 = request.getfixturevalue("s3_options")
        monkeypatch.setenv("ANJU_DATABASE_URL", request.getfixturevalue("postgres_url"))
        monkeypatch.setenv("ANJU_PHOTOS_URL", s3["url"])
        monkeypatch.setenv("AWS_ALLOW_HTTP", "true")
        for name in ("endpoint", "access_key_id", "secret_access_key", "region"):
            monkeypatch.setenv(f"AWS_{name.upper()}", s3[name])

    return set_environment


@pytest.fixture
def working(office, admin, phone):
    """An office with a signed survey and its photo."""
    survey = add_survey(phone.store, householder="独一户主")
    photo = add_photo(phone.store, survey)
    office.sync(phone)
    code = admin.visit(f"/surveys/{survey.id}").submit("#approve").submit("#sign").text("#check-code")
    office.sync(phone)

    def check(successor):
        client = successor.stranger()
        client.visit("/log-in").submit("main form", login=admin.user.login, password=PASSWORD)
        assert "独一户主" in client.visit(f"/verify?code={code}").follow("#found .primary").response.text
        assert client.get(f"/surveys/{survey.id}/photos/{photo.id}").data == b"a wall"
        assert "东村" in client.visit(f"/villages?county={EAST.county}&township={EAST.township}").text()
        assert "Approved" in client.visit("/audit").text("table")

    return check


@pytest.mark.parametrize("target", ["sqlite", "postgresql"])
def test_a_restored_office_works_and_phones_send_what_came_after(
    office, phone, working, tmp_path, new_store, at_scale, target
):
    file, folder = tmp_path / "backup.zip", tmp_path / "restored"
    anju("office", "backup", file, "--data", office.store.folder)
    assert "exists" in anju("office", "backup", file, "--data", office.store.folder, fails=True)
    later = add_survey(phone.store, area=WEST)
    office.sync(phone)
    if target == "postgresql":
        at_scale()
    anju("office", "--data", folder, "restore", file)
    with Config.from_environment().open_store(folder) as store:
        restored = Site(store, new_store).confirm_all()
        working(restored)
        restored.sync(phone)
        assert load_survey(store, later.id).given == later.given and restored.exchange.review.count() == 0
    anju("office", "backup", file, "--data", folder, "--overwrite")
    assert file.stat().st_mode & 0o077 == 0


def test_a_review_that_the_backup_missed_comes_back_from_the_phone_for_the_office_to_accept(
    office, admin, phone, tmp_path, new_store
):
    anju("office", "backup", tmp_path / "backup.zip", "--data", office.store.folder)
    survey = add_survey(phone.store)
    office.sync(phone)
    admin.visit(f"/surveys/{survey.id}").submit("#approve")
    office.sync(phone)
    store = new_store()
    anju("office", "restore", tmp_path / "backup.zip", "--data", store.folder)
    restored = Site(store, new_store).confirm_all()
    restored.sync(phone)
    page = restored.client("reviewer").visit("/held").submit("main form", accept="yes")
    assert page.open(f"/surveys/{survey.id}").one("#decision").get("data-standing") == "approved"


def test_a_moved_office_carries_on_where_it_was(office, phone, working, new_store, at_scale):
    folder = office.store.folder
    assert "ANJU_DATABASE_URL" in anju("office", "move", "--data", folder, fails=True)
    at_scale()
    anju("office", "move", "--data", folder)
    assert "not empty" in anju("office", "move", "--data", folder, fails=True)
    with Config.from_environment().open_store(folder) as store:
        moved, epoch = Site(store, new_store), phone.link.epoch
        working(moved)
        add_survey(phone.store, area=WEST)
        moved.sync(phone)
        assert (store.database.dialect, phone.link.epoch, len(store.subjects("house:"))) == ("postgresql", epoch, 2)


def test_the_commands_refuse_what_would_do_harm(tmp_path, phone):
    (tmp_path / "bad.zip").write_bytes(b"PK")
    assert "no office" in anju("office", "backup", tmp_path / "b.zip", "--data", tmp_path / "mistyped", fails=True)
    assert "cannot be restored" in anju("office", "restore", tmp_path / "bad.zip", "--data", tmp_path / "o", fails=True)
    assert "belongs to a device" in anju("office", "--data", phone.store.folder, "--port", 0, fails=True)


def test_a_locked_out_administrator_gets_a_new_password_at_the_server(office, admin):
    anju("office", "admin", admin.user.login, "--data", office.store.folder, input="a second password\n")
    assert users.check_password(office.store, admin.user.login, "a second password") == admin.user
    assert admin.get("/users").status_code == 303


def test_the_bundle_commands_serve_an_office_too(office, phone, tmp_path):
    add_survey(phone.store)
    (tmp_path / "in.zip").write_bytes(bundle(phone))
    anju("bundle", "read", tmp_path / "in.zip", "--data", office.store.folder)
    anju("bundle", "write", tmp_path / "out.zip", "--data", office.store.folder)
    anju("bundle", "read", tmp_path / "out.zip", "--data", phone.store.folder)
    assert len(office.store.subjects("survey:")) == 1 and not phone.unsent()


@contextmanager
def running(folder, workers):
    """Yields what the server printed, and a way to call it. It ends by SIGKILL, workers and all."""
    command = [sys.executable, "-m", "webapp", "office", "--data", str(folder), "--port", "0", "--lang", "en"]
    command += ["--workers", str(workers)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            printed = "".join(
                iter(lambda: process.stdout.readline() or "Press Ctrl+C to stop.\n", "Press Ctrl+C to stop.\n")
            )
            address = re.search(r"http://127\.0\.0\.1:\d+", printed)[0]
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def call(body, path="/sync", headers=()):
                with opener.open(urllib.request.Request(address + path, body, dict(headers)), timeout=60) as reply:
                    return reply.read()

            yield printed, call, lambda: os.killpg(process.pid, signal.SIGKILL)
        finally:
            os.killpg(process.pid, signal.SIGKILL)


@on_both
def test_killing_the_server_in_mid_upload_loses_nothing_acknowledged(tmp_path, new_store, at_scale, back_end):
    if back_end == "postgresql":
        at_scale()
    folder, phone = tmp_path / "office", Device(new_store(), Houses())
    survey = add_survey(phone.store)
    photos = [add_photo(phone.store, survey, Random(number).randbytes(400_000)) for number in range(8)]
    with running(folder, 2) as (printed, call, kill), Config.from_environment().open_store(folder) as store:
        assert f"/set-up?code={maintenance.setup_code(store)}" in printed
        phone.join(
            call(phone.join_request(maintenance.open_office(store).devices.invite("P", enrolment.grants([EAST], True))))
        )
        exchange = Exchange(phone)
        while phone.progress().blobs_sent < 2:
            exchange.take_reply(call(exchange.next_request()))
        request = exchange.next_request()

        def half_sent():
            yield request[: len(request) // 2]
            kill()
            yield request[len(request) // 2 :]

        with pytest.raises((OSError, HTTPException)):
            call(half_sent(), headers={"Content-Length": str(len(request))})
    acknowledged = phone.blobs(DONE)
    with Config.from_environment().open_store(folder) as store:
        assert load_survey(store, survey.id).given == survey.given
        assert acknowledged and all(store.blobs.get(each) == phone.store.blobs.get(each) for each in acknowledged)
        assert not all(store.blobs.has(each.blob) for each in photos)
        with running(folder, 1) as (_, call, _):
            synchronise(phone, call)
        assert all(store.blobs.get(each.blob) == phone.store.blobs.get(each.blob) for each in photos)


def test_a_survey_file_imported_into_an_office_is_on_its_lists_whatever_comes_next(tmp_path):
    data, roster, out = ("--data", tmp_path / "office"), tmp_path / "roster.csv", tmp_path / "houses.csv"
    anju("office", "admin", "clerk", *data, input=PASSWORD)
    roster.write_text(f"县,乡镇,村,门牌号\n{','.join(EAST)},1号", encoding="utf-8")
    anju("import", example(tmp_path, "earth-demolish", house={**EAST._asdict(), "address": "77号"}), *data)
    anju("roster", roster, *data)
    anju("office", "export", out, "status=demolish", *data)
    assert "77号" in out.read_text(encoding="utf-8")
