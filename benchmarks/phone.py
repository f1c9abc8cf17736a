"""The phone app in Chromium, in turns with Enketo and with the previous release: download, start, taps and memory."""

import gzip
import math
import sqlite3
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, nullcontext
from pathlib import Path
from statistics import median

import click
from playwright.sync_api import sync_playwright

from benchmarks import phone_peers
from benchmarks.browser import Browser, slowed
from benchmarks.figures import MB, Figure, show
from benchmarks.laptop import TWO_STOREYS
from sync import Store
from tests.browser.phone.driving import ADDRESS, Phone, Site
from webapp.hosts.phone_site.release import site_files
from webapp.records import summaries

PHOTOS, ROUNDS, TAPS = 2000, 5, 4
CASES = ((200, False), (200, True), (2000, False), (2000, True))  # houses, and whether slowed
ANJU, RELEASE, ENKETO, BARE = "Anju", "the release", "Enketo", "one word from a service worker"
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
    sites[BARE] = phone_peers.BARE_SITE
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
                for name in (ANJU, RELEASE):  # not counted: the browser is still putting the houses away
                    _take_turn(commands[name], False, defaultdict(list), {})
            sections = {f"/surveys/{surveys[houses]}/sections/{section}": field for section, field in _TAPPED.items()}
            taps = {ANJU: sections, RELEASE: sections, ENKETO: {"": ""}, BARE: {}}
            samples: dict[str, Samples] = {name: defaultdict(list) for name in phones}
            for turn in range(math.ceil(rounds / 2) if slow else rounds):
                for name, command in commands.items():  # Taps vary less than starts, and a turn has a dozen.
                    _take_turn(command, slow, samples[name], {} if turn % 2 or (turn and slow) else taps[name])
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
        elif name == BARE:
            (page := phone.context.new_page()).goto(ADDRESS)
            page.evaluate("navigator.serviceWorker.ready.then(() => {})")
        else:
            phone.open()
        phone.site.up = False
        return [*phone.processes()[0].cmdline(), "--accept-lang=zh-CN"]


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


def _take_turn(command: list[str], slow: bool, samples: Samples, taps: Mapping[str, str]) -> None:
    """One start in a new browser, and then `taps`: a question by the place that shows it."""
    with Browser(command) as browser:
        time.sleep(0.6)
        browser.rest()
        idle, cpu = browser.memory(), browser.cpu_ms()
        with slowed(browser) if slow else nullcontext():
            browser.open(ADDRESS, _TIMING)
            timed = [browser.until("window.opened")]
            samples["start_cpu"].append(browser.cpu_ms() - cpu)
            for place, field in taps.items():
                if place:
                    browser.run(f"location.hash = '{place}'")
                    tab = f"#tab-{place.rpartition('/')[2]}[aria-current]"
                    browser.until(f"frames[0].document.querySelector('{tab}') && !!frames[0].htmx")
                    browser.run(f"frames[0].document.getElementById('answer-{field}').closest('.question').open = true")
                browser.rest(0.8 if slow else 0.4)
                cpu = browser.cpu_ms()
                for turn in range(TAPS):
                    timed.append(browser.run(f"tap('{field}', {turn})"))
                    time.sleep(0.8 if slow else 0.2)
                samples["tap_cpu"].append((browser.cpu_ms() - cpu) / TAPS)
        if taps:
            samples["memory"].append((browser.memory() - idle) / MB)
        browser.rest(0.2)  # it stores its screen for the next start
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
    bare, enketo = (median(samples[name]["readable"]) for name in (BARE, ENKETO))
    yield Figure(f"Start of {BARE}, {case}: {bare:.0f} ms over {ENKETO}'s {enketo:.0f}", bare / enketo, "x")


@click.command()
@click.option("--houses", type=click.IntRange(10, PHOTOS), help="Only this case, instead of the usual four.")
@click.option("--slowed", "slow", is_flag=True, help="With --houses.")
@click.option("--rounds", default=ROUNDS, show_default=True, type=click.IntRange(1), help="Half as many when slowed.")
def main(houses: int | None, slow: bool, rounds: int) -> None:
    """The exit status is 1 if a target is missed."""
    figures = list(measure([(houses, slow)] if houses else CASES, rounds))
    show("phone", figures)
    raise SystemExit(any(figure.missed for figure in figures))


if __name__ == "__main__":
    main()
