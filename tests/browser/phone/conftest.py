import shutil

import pytest

from tests.browser.phone.driving import Phone, Site
from webapp.hosts.phone_site.release import site_files


@pytest.fixture(scope="session")
def files():
    return site_files()


@pytest.fixture(scope="session")
def installed(playwright, files, tmp_path_factory):
    """The profile of a browser that has opened the link once, and has then been closed."""
    profile = tmp_path_factory.mktemp("installed")
    with Site(files) as site, Phone(playwright, profile, site) as phone:
        phone.open()
    return profile


@pytest.fixture
def site(files):
    with Site(files) as serving:
        yield serving


@pytest.fixture
def new_phone(playwright, installed, site, tmp_path_factory):
    """Makes phones that have Anju installed, no houses and no signal."""
    site.up, made = False, []

    def make(**options):
        profile = tmp_path_factory.mktemp("phone")
        shutil.copytree(installed, profile, dirs_exist_ok=True, symlinks=True)
        made.append(Phone(playwright, profile, site, **options))
        return made[-1]

    yield make
    for phone in made:
        phone.close()
        shutil.rmtree(phone.profile, ignore_errors=True)


@pytest.fixture
def phone(new_phone):
    return new_phone()
