"""The phone app in Chromium, holding 200 houses and 2,000 photos: download, start, saving and memory."""

import gzip
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import sync_playwright

from benchmarks import village
from benchmarks.browser import Browser
from benchmarks.figures import MB, Figure, milliseconds, percentile
from benchmarks.laptop import TWO_STOREYS
from sync import Store, write_backup
from tests.browser.phone.driving import ADDRESS, Phone, Site
from webapp.convert.images import prepare_photo
from webapp.hosts.phone_site.release import site_files
from webapp.survey import photos

HOUSES, PHOTOS_A_HOUSE, TAPS, STARTS = 200, 10, 60, 5
ORDINARY = "brick-meets"

# From the tap until a frame has been drawn in which the answer is shown as saved.
_TAP = """async (field, turn) => {
    const form = frames[0].document.getElementById(`answer-${field}`);
    const button = [...form.querySelectorAll("[aria-pressed=false]:not(.unsure)")].slice(0, 2).at(turn % 2 - 1);
    await new Promise((done) => setTimeout(done, 200));
    const start = performance.now();
    button.click();
    await new Promise((done) => {
        new MutationObserver(() => form.dataset.unsaved || done()).observe(form, { attributes: true });
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name, sync_playwright() as playwright:
        folder = Path(name)
        surveys = _write_backup(folder)
        with Site(site_files()) as site, Phone(playwright, folder / "profile", site) as phone:
            yield Figure("Install, on a fast link", milliseconds(phone.open) / 1000, "s")
            sent = sum(min(len(site.files[name]), len(gzip.compress(site.files[name]))) for name in site.sent)
            yield Figure("First download, gzipped", sent / MB, "MB", 12)
            site.up = False
            yield from _restoring(phone, folder / "backup.zip")
            command = phone.processes()[0].cmdline()
            phone.close()
            yield from _working(command, surveys, slow=False)
            yield from _working(command, surveys, slow=True)


def _write_backup(folder: Path) -> dict[str, list[str]]:
    picture = prepare_photo(village.photo(0))
    with Store(folder / "data") as store, (folder / "backup.zip").open("wb") as out:
        surveys = village.fill(store, HOUSES, photos_a_house=0)
        for survey in (each for made in surveys.values() for each in made):
            for number in range(PHOTOS_A_HOUSE):
                mark = f"{survey}{number}".encode()  # after the end of a JPEG, so that each is another file
                marked = replace(picture, jpeg=picture.jpeg + mark, thumbnail=picture.thumbnail + mark)
                photos.attach(store, survey, marked, about="", author=village.AUTHOR)
        write_backup(store, out)
    return surveys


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


def _working(command: list[str], surveys: dict[str, list[str]], slow: bool) -> Iterator[Figure]:
    """The targets are for the CPU at full speed."""
    how = ", slowed" if slow else ""
    starts = []
    for _ in range(STARTS):
        with _started(command, slow) as (_, seconds, _):
            starts.append(seconds)
    yield Figure(f"Offline start to the list of houses{how}, median", median(starts), "s", None if slow else 3)
    with _started(command, slow) as (browser, _, idle):
        for example, name in ((ORDINARY, "one storey"), (TWO_STOREYS, "two storeys")):
            times = []
            for section, field in _TAPPED.items():
                browser.run(f"location.hash = '/surveys/{surveys[example][slow]}/sections/{section}'")
                browser.until(f"!!frames[0].document.querySelector('#tab-{section}[aria-current]')")
                time.sleep(2 if slow else 0.5)
                times += [browser.run(f"({_TAP})('{field}', {turn})") for turn in range(TAPS // len(_TAPPED))]
            title = f"Tap to saved and shown, {name}{how}"
            yield Figure(f"{title}, median", median(times), "ms")
            yield Figure(f"{title}, p95", percentile(times, 95), "ms", None if slow else 100)
        memory = (_memory(browser) - idle) / MB
        yield Figure(f"Memory beyond the idle browser's{how}", memory, "MB", None if slow else 300)


@contextmanager
def _started(command: list[str], slow: bool) -> Iterator[tuple[Browser, float, int]]:
    """A new browser with the app open, the seconds which that took, and the browser's memory before it."""
    with Browser(command) as browser:
        time.sleep(3)
        idle = _memory(browser)
        with _slowed(browser) if slow else nullcontext():
            browser.open(ADDRESS + "#/")
            yield browser, browser.until("performance.getEntriesByName('ready')[0]?.startTime") / 1000, idle


# A question in each of the four largest sections.
_TAPPED = {
    "site": "site.province",
    "plan": "plan.shape",
    "walls": "wall.unit_mpa@0-all",
    "outside": "ring.roof",
}


def _memory(browser: Browser) -> int:
    """Proportional set size, over all the browser's processes."""
    total = 0
    for process in browser.processes():
        with suppress(psutil.NoSuchProcess):
            total += process.memory_full_info().pss
    return total


@contextmanager
def _slowed(browser: Browser) -> Iterator[None]:
    """Stop the browser for 6 ms in every 8. DevTools' own throttle is for pages, and Python runs in a worker."""
    over = threading.Event()
    processes = browser.processes()

    def watch() -> None:
        while not over.wait(0.25):
            processes[:] = browser.processes()

    def throttle() -> None:
        while not over.is_set():
            held = list(processes)
            for act, seconds in ((psutil.Process.suspend, 0.006), (psutil.Process.resume, 0.002)):
                for process in held:
                    with suppress(psutil.NoSuchProcess):
                        act(process)
                time.sleep(seconds)

    threads = [threading.Thread(target=each) for each in (watch, throttle)]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        over.set()
        for thread in threads:
            thread.join()
