"""An office on SQLite. A test marked `@on_both` also runs on PostgreSQL with S3."""

from contextlib import ExitStack
from itertools import count

import pytest
from argon2 import PasswordHasher

from sync import Store
from sync.s3 import S3Blobs
from tests.servers import empty_database, postgres_server, postgres_url, s3_options, s3_server  # noqa: F401
from tests.webapp.office.site import Site
from webapp.office.accounts import users


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch):
    monkeypatch.setattr(users, "HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))


@pytest.fixture
def new_store(tmp_path):
    numbers = count()
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(Store(tmp_path / f"store{next(numbers)}", **options))


@pytest.fixture
def back_end():
    return "sqlite"


@pytest.fixture
def store(request, back_end, new_store):
    if back_end == "sqlite":
        return new_store()
    url = empty_database(request.getfixturevalue("postgres_server"))
    return new_store(url=url, blobs=S3Blobs(**request.getfixturevalue("s3_options")))


@pytest.fixture
def office(store, new_store):
    return Site(store, new_store)


@pytest.fixture
def admin(office):
    return office.client("administrator")


@pytest.fixture
def reviewer(office):
    return office.client("reviewer")


@pytest.fixture
def surveyor(office):
    return office.client("surveyor")


@pytest.fixture
def reader(office):
    return office.client("read_only", personal=False)


@pytest.fixture
def phone(office):
    return office.join()
