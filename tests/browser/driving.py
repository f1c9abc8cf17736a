"""A real `anju run`, and a surveyor at its screens whose every tap and entry is counted."""

import io
import json
import re
import subprocess
import sys

from axe_playwright_python.sync_playwright import Axe
from PIL import Image, ImageDraw
from playwright.sync_api import expect

expect.set_options(timeout=15_000)


class Server:
    def __init__(self, folder, command="run"):
        self.folder, self.command, self.port = folder, command, 0

    def start(self):
        arguments = [self.command, "--data", str(self.folder), "--port", str(self.port), "--no-browser"]
        self.process = subprocess.Popen([sys.executable, "-m", "webapp", *arguments], stdout=subprocess.PIPE, text=True)
        found = next(filter(None, (re.search(r"http://127.0.0.1:(\d+)/", line) for line in self.process.stdout)))
        self.address, self.port = found[0], int(found[1])
        return self

    def kill(self, *_):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    __enter__, __exit__ = start, kill


def picture(colour="#b5651d", size=(2400, 1800), name="wall.jpg"):
    image = Image.new("RGB", size, "#cfe3f3")
    ImageDraw.Draw(image).rectangle([size[0] // 8, size[1] // 3, size[0] * 7 // 8, size[1]], fill=colour)
    out = io.BytesIO()
    image.save(out, "JPEG")
    return {"name": name, "mimeType": "image/jpeg", "buffer": out.getvalue()}


class Surveyor:
    """One tap or one typed value counts one; a photo counts two, for the button and the shutter."""

    def __init__(self, page, screen=None):
        self.page, self.screen, self.count = page, screen or page, 0

    def at(self, selector):
        return self.screen.locator(selector)

    def field(self, name):
        return self.at(f'[id="field-{name}"]')

    def settle(self):
        expect(self.at("[data-unsaved=sending], [data-unsaved=typing]")).to_have_count(0)

    def tap(self, target):
        self.count += 1
        (self.at(target) if isinstance(target, str) else target).click()

    def follow(self, target):
        """Tap what leads to another page, and wait for that page."""
        self.at("body").evaluate("body => body.dataset.left = ''")
        self.tap(target)
        expect(self.at("body:not([data-left]) main")).to_be_visible()
        self.at("body").evaluate(
            "() => new Promise(done => document.readyState == 'complete' ? done() : addEventListener('load', done))"
        )

    def fill(self, target, text):
        self.count += 1
        (self.at(target) if isinstance(target, str) else target).fill(text)

    def unfold(self, name):
        """Tap a folded question, if this field is in one."""
        self.field(name).wait_for(state="attached")
        folded = self.at("details.question:not([open])").filter(has=self.field(name))
        if folded.count():
            self.tap(folded.locator("> summary"))

    def choose(self, name, value):
        self.unfold(name)
        self.tap(self.field(name).locator(f'button[aria-pressed][value="{value}"]'))
        self.settle()

    def enter(self, name, text):
        self.unfold(name)
        box = self.field(name).locator("input[name=value]")
        self.fill(box, text)
        box.blur()
        self.settle()

    def openings(self, name, *rows):
        self.unfold(name)
        for number, row in enumerate(rows):
            for column, text in zip(("width", "height", "count"), row, strict=False):
                box = self.field(name).locator(f"input[name={column}]").nth(number)
                self.fill(box, text)
            box.blur()
            self.settle()

    def shortcuts(self, kind):
        """Tap each topic's "seen and sound" button in this section."""
        while (buttons := self.at(f"form[id^={kind}-] button")).count():
            self.tap(buttons.first)
            self.settle()

    def photo(self, about, file):
        self.count += 2
        self.at(f'[id="add-{about}"] input[capture]').set_input_files(file)
        self.settle()

    def next(self):
        self.follow("#next")

    def conclusion(self):
        return self.at("#conclusion").get_attribute("data-conclusion")

    def serious_faults(self):
        found = Axe().run(self.page).response["violations"]
        return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]

    def overflows(self):
        return self.at("html").evaluate("html => html.scrollWidth > html.clientWidth")


def start_house(surveyor, address="一组 1 号", button="main button.primary"):
    surveyor.follow("a[href$='/houses/new']")
    surveyor.fill("#village", "虚构村")
    surveyor.fill("#address", address)
    if surveyor.at("#surveyor").count():
        surveyor.fill("#surveyor", "示例鉴定人")
        surveyor.fill("#training", "示例培训 001")
    surveyor.follow(button)


def site(surveyor):
    for name, value in (
        ("site.province", "liaoning"),
        ("site.intensity", "7"),
        ("house.use", "dwelling"),
        ("house.system", "masonry"),
    ):
        surveyor.choose(name, value)
    surveyor.choose("site.ground", "favourable")
    surveyor.choose("foundation.settlement", "none")


def plan(surveyor):
    surveyor.choose("house.storeys", "1")
    surveyor.choose("plan.bays", "3")
    surveyor.enter("bay.width_m@0-all", "3.6")
    surveyor.enter("bay.width_m@2", "3.3")
    surveyor.enter("plan.depth_m", "6")
    surveyor.choose("plan.shape", "rectangle")
    surveyor.choose("wall.present@0-all", "true")
    surveyor.enter("storey.height_m@1", "3")
    surveyor.enter("house.eaves_height_m", "3.3")
    surveyor.choose("roof.frame", "purlins_on_walls")
    surveyor.choose("roof.form", "double")
    surveyor.enter("roof.rise_m", "1.5")
    surveyor.choose("roof.covering", "flat_tile")
    surveyor.choose("roof.bed_mm", "50")
    surveyor.choose("roof.ceiling", "board")


def mortar(surveyor):
    surveyor.choose("mortar.source", "estimated")
    surveyor.choose("wall.mortar_mpa@0-all", "1~2.5")


def walls(surveyor):
    surveyor.choose("wall.material@0-all", "fired_solid")
    surveyor.choose("wall.thickness_mm@0-all", "370")
    surveyor.choose("wall.thickness_mm@1-all", "240")
    surveyor.choose("wall.bearing@0-all", "true")
    surveyor.choose("wall.bearing@1-all", "false")
    surveyor.choose("wall.unit_mpa@0-all", "10")
    mortar(surveyor)
    surveyor.openings("wall.openings@1-front", ("1.5", "1.5", "2"), ("1", "2.1"))
    surveyor.openings("wall.openings@1-back", ("1.2", "1.2", "3"))
    surveyor.choose("wall.openings@2-all", "none")
    surveyor.openings("wall.openings@3-all", ("0.9", "2.1"))
    surveyor.choose("pier.bearing_m", "none")
    surveyor.choose("pier.bearing_end_m", "none")
    surveyor.enter("pier.non_bearing_end_m", "1.05")
    surveyor.choose("pier.inner_corner_m", "none")


def outside(surveyor):
    surveyor.shortcuts("sound")
    surveyor.choose("ring.plinth", "concrete")
    surveyor.choose("ring.roof", "reinforced_brick")


def inside(surveyor):
    surveyor.choose("partition.sides_untied", "false")
    surveyor.choose("partition.top_untied", "false")


def roof(surveyor):
    surveyor.choose("roof.beam_bearing_mm", "none")
    surveyor.choose("roof.purlin_joint", "lapped_dogged")
    surveyor.shortcuts("sound")


def brick_house(surveyor, after_each=lambda section: None):
    """An ordinary three-bay brick house, from its first section to its result."""
    for section in (site, plan, walls, outside, inside, roof):
        section(surveyor)
        after_each(section.__name__)
        surveyor.next()


LONG = "Longaddresswithoutanyspace" * 3


def imported(surveyor, home, example):
    survey = {"standard": "liaoning-2021", "house": {"address": LONG}, "answers": example}
    surveyor.page.goto(f"{home}settings")
    file = {"name": "house.json", "mimeType": "application/json", "buffer": json.dumps(survey).encode()}
    surveyor.at("#survey-file").set_input_files(file)
    surveyor.follow("form[action$='/import'] button")
    return surveyor.page.url.removesuffix("result")
