"""The browsers that people have: an old Chromium, as Chinese vendors ship it, Firefox and Safari's engine."""

import base64
import io
import json
import re
import subprocess
from collections import Counter

import pytest
from PIL import Image

from rules.examples import every_example
from sync import Store, restore_backup
from tests.browser.driving import picture
from tests.browser.phone.driving import PATH, Site
from tests.browser.phone.engines import Chromium102, Firefox, WebKit
from webapp.records.loading import load_survey


def shown(browser, selector):
    browser.until(f"frames[0].document.readyState == 'complete' && cover.hidden && !!$({selector!r})")


def tap(browser, selector):
    shown(browser, selector)
    browser.run(f"$({selector!r}).click()")


def give(browser, selector, name, content):
    shown(browser, selector)
    assert browser.run(f"""(() => {{
        const [input, chosen] = [$({selector!r}), new DataTransfer()];
        const bytes = Uint8Array.from(atob("{base64.b64encode(content).decode()}"), (each) => each.charCodeAt(0));
        chosen.items.add(new File([bytes], {name!r}));
        input.files = chosen.files;
        return input.dispatchEvent(new Event("change", {{ bubbles: true }}));
    }})()""")


def survey(browser):
    example = next(each for each in every_example() if each.id == "brick-meets").survey()
    tap(browser, "a.bar-link")
    give(browser, "#survey-file", "house.json", json.dumps(example).encode())
    tap(browser, "form[action$='/import'] button")
    tap(browser, "#tab-site")
    give(browser, "#add-house input[capture]", "wall.jpg", picture(size=(2000, 1500))["buffer"])
    shown(browser, "#house-photos img")
    tap(browser, "[id='answer-site.intensity'] [value='6']")
    shown(browser, "[id='answer-site.intensity']:not([data-unsaved]) [value='6'][aria-pressed=true]")


def reopen(browser):
    """From the stored screen, and from the snapshot of Python's memory."""
    browser.run("""window.left = setTimeout(async () => {
        await (await import(new URL("static/phone/storage.js", location))).read("screen");
        location.reload();
    }, 500)""")
    browser.until("!window.left && !!$('style[nonce]')")
    shown(browser, "html:not([data-stale]) [id='answer-site.intensity'] [value='6'][aria-pressed=true]")


def printed_pages(browser, path):
    """The text of each page of the signed report, and what the screen shows of it."""
    tap(browser, "#tab-result")
    shown(browser, "#sign")
    browser.run("($('#surveyor').value = '示例鉴定人', $('#training').value = '示例培训 001')")
    tap(browser, "#sign")
    shown(browser, "#report .notice")
    tap(browser, "#view-report")
    browser.until("printed.querySelector('img').naturalWidth == 1600")
    browser.run("window.print = () => (window.asked = true)")
    tap(browser, "[data-print]")
    browser.until("window.asked")
    browser.print(path)
    text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, text=True, check=True).stdout
    return text.split("\f")[:-1], browser.run("$('main').textContent")


def backup(browser):
    browser.run("location.hash = '/settings'")
    tap(browser, "#backup")
    browser.run("""(HTMLAnchorElement.prototype.click = () => {}, URL.createObjectURL = (file) =>
        (window.reader = new FileReader()).readAsDataURL(file))""")
    tap(browser, "#backup-ready:not([hidden]) #save")
    return io.BytesIO(base64.b64decode(browser.until("reader.result").partition(",")[2]))


@pytest.mark.parametrize("engine", [Chromium102, Firefox, WebKit])
def test_it_installs_surveys_photographs_prints_and_backs_up(engine, files, tmp_path):
    with Site(files, secure=False) as site:
        address = f"http://127.0.0.1:{site.server_port}{PATH}"
        with engine(tmp_path / "private", site, private=True) as browser:
            browser.open(address)
            assert browser.until("cover.dataset.state != 'starting' && cover.dataset.state") == "private"
            assert site.pieces() == []
        with engine(tmp_path / "profile", site) as browser:
            browser.open(address)
            assert browser.until("cover.dataset.state != 'starting' && cover.dataset.state") != "private"
            browser.until("cover.hidden", seconds=600)
            site.up = False
            survey(browser)
            reopen(browser)
            pages, on_screen = printed_pages(browser, tmp_path / "report.pdf")
            file = backup(browser)

    assert len(pages) > 4
    for number, page in enumerate(pages, 1):
        assert re.search(rf"[0-9A-Z]{{4}}-[0-9A-Z]{{4}}.* {number} ?/ ?{len(pages)}\s*$", page), page
    clauses = re.compile(r"\d\.\d\.\d")
    assert not Counter(clauses.findall(on_screen)) - Counter(clauses.findall("".join(pages)))

    with Store(tmp_path / "laptop") as laptop:
        restore_backup(laptop, file)
        (kept,) = (load_survey(laptop, each.removeprefix("survey:")) for each in laptop.subjects("survey:"))
        assert (kept.given["site.intensity"], bool(kept.current_report)) == ("6", True)
        assert Image.open(io.BytesIO(laptop.blobs.get(kept.photos[0].blob))).size == (1600, 1200)
