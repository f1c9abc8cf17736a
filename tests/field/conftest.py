"""Surveyors at the real screens, whose laptops call the real office."""

import pytest

from tests.field.laptops import Laptop
from tests.field.link import Link
from tests.servers import postgres_server, postgres_url, s3_options, s3_server  # noqa: F401
from tests.webapp.office.conftest import back_end, new_store, office, quick_passwords, reviewer, store  # noqa: F401


@pytest.fixture
def link(office):  # noqa: F811
    with Link(office) as made:
        yield made


@pytest.fixture
def new_laptop(new_store, link):  # noqa: F811
    def make(name="Surveyor A", *, joined=True, **options):
        laptop = Laptop(new_store(**options))
        laptop.open("/settings").submit("main form[data-warns]", surveyor=name, training="Made-up course")
        return laptop.join(link.invite()) if joined else laptop

    return make


@pytest.fixture
def a(new_laptop):
    return new_laptop()


@pytest.fixture
def b(new_laptop):
    return new_laptop("Surveyor B")
