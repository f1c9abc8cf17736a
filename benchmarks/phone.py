"""The phone app in Chromium, in turns with Enketo and with the previous release: download, start, taps and memory."""

import gzip
import sqlite3
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, nullcontext
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks import phone_peers
from benchmarks.browser import Browser, slowed
from benchmarks.figures import MB, Figure
from benchmarks.laptop import TWO_STOREYS
from sync import Store
from tests.browser.phone.driving import ADDRESS, Phone, Site
from webapp.hosts.phone_site.release import site_files
from webapp.records import summaries

PHOTOS, ROUNDS, TAPS = 2000, 5, 4
CASES = ((200, False), (200, True), (2000, False), (2000, True))  # houses, and whether slowed
ANJU, RELEASE, ENKETO = "Anju", "the release", "Enketo"
# What is timed, its peer, and the most that it may be of the peer's with 200 houses at full speed.
ROWS = {
    "readable": ("Start to a screen that can be read and tapped", ENKETO, 0.5),
    "first": ("Start to the first saved answer", RELEASE, 0.5),
    "start_cpu": ("The same in CPU time", RELEASE, None),
    "chosen": ("Tap to shown as chosen", ENKETO, 0.5),
    "saved": ("Tap to durable, with its verdict", RELEASE, 0.4),
    "tap_cpu": ("The same in CPU time", RELEASE, None),
}
# A question in each of three large sections. Each start reopens the last.
_TAPPED = {"site": "site.ground", "outside": "ring.roof", "walls": "wall.unit_mpa@0-all"}
_TIMING = Path(__file__).with_name("phone_timing.js").read_text()
# Restoring as many houses from a backup would take minutes. Starts and taps read no photo, so one serves for all.
_PUT_STORE = """async (photos) => {
    const { transact } = await import("./static/phone/storage.js");
    const get = async (name) => (await fetch(name)).arrayBuffer();
    const [file, photo] = [await get("store"), await get("icon-512.png")];
    await transact(["blocks", "blobs", "meta"], "readwrite", ({ blocks, blobs, meta }) => {
        for (const each of [blocks, blobs]) each.clear();
        for (let at = 0; at < file.byteLength; at += 32768) {
            blocks.put(new Uint8Array(file.slice(at, at + 32768)), at / 32768);
        }
        for (let n = 0; n < photos; n++) blobs.put(new Blob([photo]), `${n}`.padStart(64, "0"));
        meta.put(file.byteLength, "size");
    });
}"""
Samples = dict[str, list[float]]


def measure(cases: Sequence[tuple[int, bool]] = CASES, rounds: int = ROUNDS) -> Iterator[Figure]:
    sites = {ANJU: dict(site_files()), RELEASE: phone_peers.release_site(), ENKETO: phone_peers.enketo_files()}
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="anju-benchmark-")))
        playwright = stack.enter_context(sync_playwright())
        phones = {
            name: Phone(playwright, folder / f"profile-{n}", stack.enter_context(Site(files)))
            for n, (name, files) in enumerate(sites.items())
        }
        commands = {name: _install(name, phone) for name, phone in phones.items()}
        for name in (ANJU, RELEASE):
            files = [sites[name][each] for each in set(phones[name].site.sent)]
            size = sum(min(len(file), len(gzip.compress(file))) for file in files)
            yield Figure(f"First download: {name}", size / MB, "MB", 8 if name == ANJU else None)
        surveys: dict[int, str] = {}
        for houses, slow in cases:
            if houses not in surveys:
                surveys[houses] = _fill(phones, folder / str(houses), houses)
            samples: dict[str, Samples] = {name: defaultdict(list) for name in phones}
            for _ in range(rounds):
                for name, command in commands.items():
                    _take_turn(command, None if name == ENKETO else surveys[houses], slow, samples[name])
            yield from _figures(samples, f"{houses} houses{', slowed' * slow}", judged=(houses, slow) == CASES[0])


def _install(name: str, phone: Phone) -> list[str]:
    """Returns the command that starts this browser."""
    with phone:
        phone.launch()
        if name == ENKETO:
            phone.site.lets_cache = True
            (page := phone.context.new_page()).goto(ADDRESS + "theme.css")
            phone.site.files["index.html"] = phone_peers.enketo_page(page)
            for _ in range(3):  # until its compiled code is cached too
                page.goto(ADDRESS)
                page.wait_for_selector("body[data-state=ready]")
        else:
            phone.open()
        phone.site.up = False
        return list(phone.processes()[0].cmdline())


def _fill(phones: dict[str, Phone], folder: Path, houses: int) -> str:
    """Give both versions the same houses, and leave each on the walls of one. Returns that survey's id."""
    survey_id = phone_peers.release_store(folder, houses, PHOTOS // houses)[TWO_STOREYS][0]
    for name in (RELEASE, ANJU):
        if name == ANJU:
            with Store(folder) as store:
                summaries.catch_up(store)
        with closing(sqlite3.connect(folder / "anju.sqlite3")) as database:
            database.execute("PRAGMA journal_mode = delete")
        with phones[name] as phone:
            phone.site.up, phone.site.files["store"] = True, (folder / "anju.sqlite3").read_bytes()
            phone.launch()
            (page := phone.context.new_page()).goto(ADDRESS + "licences.txt")
            page.evaluate(_PUT_STORE, PHOTOS)
            phone.site.up = False
            phone.open(f"{ADDRESS}#/surveys/{survey_id}/sections/walls")
            phone.settle()
    return survey_id


def _take_turn(command: list[str], survey_id: str | None, slow: bool, samples: Samples) -> None:
    """One start in a new browser, and then taps."""
    with Browser(command) as browser:
        time.sleep(3)
        idle, cpu = browser.memory(), browser.cpu_ms()
        with slowed(browser) if slow else nullcontext():
            browser.open(ADDRESS, _TIMING)
            timed = [browser.until("window.opened")]
            samples["start_cpu"].append(browser.cpu_ms() - cpu)
            for section, field in _TAPPED.items():
                if survey_id:
                    browser.run(f"location.hash = '/surveys/{survey_id}/sections/{section}'")
                    browser.until(
                        f"frames[0].document.querySelector('#tab-{section}[aria-current]') && !!frames[0].htmx"
                    )
                    browser.run(f"frames[0].document.getElementById('answer-{field}').closest('.question').open = true")
                time.sleep(4 if slow else 1)
                cpu = browser.cpu_ms()
                for turn in range(TAPS):
                    timed.append(browser.run(f"tap('{field}', {turn})"))
                    time.sleep(0.8 if slow else 0.2)
                samples["tap_cpu"].append((browser.cpu_ms() - cpu) / TAPS)
        samples["memory"].append((browser.memory() - idle) / MB)
    for key, value in (pair for each in timed for pair in each.items()):
        samples[key].append(value)


def _figures(samples: dict[str, Samples], case: str, judged: bool) -> Iterator[Figure]:
    for key, (title, peer, most) in ROWS.items():
        ours, theirs = (median(samples[name][key]) for name in (ANJU, peer))
        name = f"{title}, {case}: {ours:.0f} ms over {peer}'s {theirs:.0f}"
        yield Figure(name, ours / theirs, "x", most if judged else None)
    for name in (ANJU, RELEASE):
        most = 200 if judged and name == ANJU else None
        yield Figure(f"Memory beyond the idle browser's, {case}: {name}", median(samples[name]["memory"]), "MB", most)
