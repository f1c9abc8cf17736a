"""A bucket or a database that fails stops nothing else."""

import os
import subprocess
import sys
import uuid
from contextlib import suppress

import psycopg
import pytest

from sync import StoreError, s3, scopes
from tests.buckets import running_bucket
from tests.webapp.office import county
from tests.webapp.office.site import Site, add_photo, add_survey, finished
from webapp.host import Host
from webapp.office import audit, maintenance
from webapp.office.config import Config


@pytest.fixture
def bucket():
    with running_bucket() as running:
        yield running


@pytest.fixture
def store(new_store, bucket):
    return new_store(blobs=bucket.blobs())


@pytest.fixture
def house_id(office, phone, bucket):
    survey = add_survey(phone.store)
    add_photo(phone.store, survey)
    office.sync(phone)
    assert len(bucket.objects) == 2
    return survey.house.id


def test_a_purge_needs_no_bulk_delete(office, house_id, bucket):
    maintenance.purge(office.exchange, house_id, login="head")
    assert bucket.objects == {}


@pytest.mark.parametrize("refused", [{"DELETE"}, {"DELETE", "HEAD", "GET", "PUT"}])
def test_a_failed_sweep_stops_nothing_and_is_tried_again(office, phone, house_id, bucket, refused, monkeypatch):
    monkeypatch.setattr(scopes, "SWEEP_AGAIN_SECONDS", 0)
    bucket.refused = refused
    maintenance.purge(office.exchange, house_id, login="head")
    assert len(audit.page(office.store, action="purge")) == 1
    later = add_survey(phone.store, address="2号")
    office.sync(phone)
    maintenance.catch_up(maintenance.open_office(office.store))
    assert [row.survey_id for row in office.store.summaries.search("")] == [later.id] and len(bucket.objects) == 2
    bucket.refused = set()
    office.sync(phone)
    assert bucket.objects == {}


def test_answers_sync_while_the_bucket_fails_and_photos_follow(office, phone, bucket):
    survey = add_survey(phone.store)
    photo = add_photo(phone.store, survey)
    bucket.refused = {"HEAD", "GET", "PUT"}
    with suppress(StoreError, AssertionError):  # The photo's turn ends in an error.
        office.sync(phone)
    assert [row.survey_id for row in office.store.summaries.search("")] == [survey.id]
    bucket.refused = set()
    office.sync(phone)
    assert office.store.blobs.get(photo.blob) == b"a wall"


def test_a_failing_bucket_is_not_asked_again_at_every_sync(office, phone, house_id, bucket):
    bucket.refused = {"DELETE"}
    maintenance.purge(office.exchange, house_id, login="head")
    office.sync(phone, phone)
    assert bucket.asked.count("DELETE") == 1


def test_a_large_upload_gets_longer_than_a_silent_bucket_does(bucket, monkeypatch):
    monkeypatch.setattr(s3, "SILENT_SECONDS", 0.1)
    monkeypatch.setattr(s3, "SLOWEST_BYTES_A_SECOND", 2**21)
    blobs, bucket.delay = bucket.blobs(), 1
    blobs.put(bytes(20 * 2**20))
    assert list(map(len, bucket.objects.values())) == [20 * 2**20]
    with pytest.raises(StoreError):
        blobs.put(b"small")


def test_a_misspelt_bucket_is_refused_at_the_start(s3_server, tmp_path):
    settings = {f"AWS_{name.upper()}": value for name, value in s3_server.items() if name != "client_options"}
    settings |= {"AWS_ALLOW_HTTP": "true", "ANJU_PHOTOS_URL": "s3://fotos/anju"}
    command = [sys.executable, "-m", "webapp", "office", "--data", tmp_path, "--port", "0", "--lang", "en"]
    ended = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True, timeout=100)
    assert ended.returncode and "s3://fotos/anju: there is no such bucket" in ended.stderr


def test_a_task_runs_after_postgresql_dropped_every_connection(postgres_server, postgres_url, new_store):
    name = uuid.uuid4().hex
    url = f"{postgres_url}&application_name={name}"
    office = Site(new_store(url=url), new_store, host=Host(None, lambda html, _: b"pdf"), config=Config(url))
    county.surveyed(office.store, "a", "brick-meets")
    admin = office.client("administrator")
    consumer = office.queue.consume_in_background()
    try:
        for _ in range(2):
            assert admin.post("/tasks/pdfs").status_code == 303
            tasks = finished(office.store, admin.user)
            with psycopg.connect(postgres_server) as server:
                ending = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = %s"
                assert len(server.execute(ending, [name]).fetchall()) >= 2  # the store's and the queue's
    finally:
        consumer.stop(graceful=True)
    assert [(task.state, task.failed) for task in tasks] == [("done", 0)] * 2


def test_a_refusal_gives_the_providers_own_reason(bucket):
    bucket.refused = {"PUT"}
    with pytest.raises(StoreError, match="AccessDenied: Please use virtual hosted style"):
        bucket.blobs().put(b"a wall")
