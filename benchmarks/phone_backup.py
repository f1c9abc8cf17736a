"""The phone app in Chromium: installing, and backing up and restoring 200 houses with 2,000 photos."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks import village
from benchmarks.figures import MB, Figure, milliseconds
from sync import Store, write_backup
from tests.browser.phone.driving import Phone, Site
from webapp.convert.images import prepare_photo
from webapp.hosts.phone_site.release import site_files
from webapp.survey import photos

HOUSES, PHOTOS_A_HOUSE = 200, 10


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name, sync_playwright() as playwright:
        folder = Path(name)
        _write_backup(folder)
        with Site(site_files()) as site, Phone(playwright, folder / "profile", site) as phone:
            yield Figure("Install, on a fast link", milliseconds(phone.open) / 1000, "s")
            site.up = False
            yield from _restoring(phone, folder / "backup.zip")


def _write_backup(folder: Path) -> None:
    picture = prepare_photo(village.photo(0))
    with Store(folder / "data") as store, (folder / "backup.zip").open("wb") as out:
        surveys = village.fill(store, HOUSES, photos_a_house=0)
        for survey in (each for made in surveys.values() for each in made):
            for number in range(PHOTOS_A_HOUSE):
                mark = f"{survey}{number}".encode()  # after the end of a JPEG, so that each is another file
                marked = replace(picture, jpeg=picture.jpeg + mark, thumbnail=picture.thumbnail + mark)
                photos.attach(store, survey, marked, about="", author=village.AUTHOR)
        write_backup(store, out)


def _restoring(phone: Phone, backup: Path) -> Iterator[Figure]:
    surveyor = phone.surveyor
    surveyor.follow("a.bar-link")
    surveyor.at("#backup-file").set_input_files(backup)
    surveyor.tap("#restore")
    seconds = milliseconds(lambda: surveyor.at(".houses").wait_for(timeout=900_000)) / 1000
    yield Figure(f"Restore a backup of {backup.stat().st_size / MB:.0f} MB", seconds, "s")
    surveyor.follow("a.bar-link")
    surveyor.tap("#backup")
    yield Figure("Make that backup", milliseconds(lambda: surveyor.at("#save").wait_for(timeout=900_000)) / 1000, "s")
