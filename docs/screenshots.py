"""Makes docs/images/ from a made-up county: `python -m docs.screenshots [zh] [en]`. Needs Chromium and pdftoppm."""

import io
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from playwright.sync_api import sync_playwright

from rules.planning.prices import BY_MEASURE, REBUILDING
from tests.browser.campaign import DESKTOP, EXAMPLE, Clerk, Fieldworker, Office, report_a_crack, survey_file
from tests.browser.conftest import PHONE, chromium_path
from tests.browser.phone.driving import SLOW, Phone

IMAGES = Path(__file__).parent / "images"
MOST_BYTES = 60_000
SHARP = {"device_scale_factor": 1.5}
EXAMPLES = ("timber-meets", "stone-strengthen", "brick-meets", "earth-demolish", "l-plan")
# The last is the house that is shown: it gets large windows, a crack and weak mortar.
WEAKENED = {
    "wall.openings@1-front": "2.4x1.8@0.6; 2.4x1.8@4; 1x2.1@8.05; 2.4x1.8@10.7",
    "wall.crack_mm@1-back": 2,
    **{key: 0.4 for key in EXAMPLE[EXAMPLES[-1]].survey()["answers"] if key.startswith("wall.mortar_mpa")},
    "plan.facing": "south",
}
MADE_UP_PRICES = {each.id: "1200" if each is REBUILDING else "90" for each in (*BY_MEASURE, REBUILDING)}


class Names(NamedTuple):
    locale: str
    office: str
    reviewer: str
    surveyor: str
    training: str
    door: str
    places: tuple[tuple[str, str, str], ...]


NAMES = {
    "zh": Names(
        "zh-CN",
        "示例县住建局",
        "示例审核员",
        "示例调查员",
        "示例培训",
        "{}号",
        (("示例县", "东山镇", "示例东村"), ("示例县", "西河乡", "示例西村")),
    ),
    "en": Names(
        "en",
        "Made-up County Housing Office",
        "Example reviewer",
        "Example surveyor",
        "Made-up course",
        "No. {}",
        (("Made-up County", "East Hill", "East Village"), ("Made-up County", "West River", "West Village")),
    ),
}


def save(png: bytes, name: str, language: str) -> None:
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    for colours in (128, 96, 64, 48, 32):
        out = io.BytesIO()
        picture.quantize(colours, Image.Quantize.FASTOCTREE).save(out, "PNG", optimize=True)
        if out.tell() <= MOST_BYTES:
            (IMAGES / f"{name}.{language}.png").write_bytes(out.getvalue())
            return
    raise SystemExit(f"{name}.{language} does not fit in {MOST_BYTES} bytes.")


def take(language: str, folder: Path, stack: ExitStack) -> None:
    def shoot(page, name):
        page.wait_for_timeout(500)
        save(page.screenshot(), name, language)

    names, playwright = NAMES[language], stack.enter_context(sync_playwright())
    office = stack.enter_context(Office(folder / "office"))
    browser = stack.enter_context(playwright.chromium.launch(executable_path=chromium_path()))
    clerk, (east, _) = Clerk(browser.new_page(locale=names.locale, **DESKTOP)), names.places
    clerk.set_up(office.set_up_link, names.office, names.reviewer)
    clerk.qualify(names.training)
    rows = (",".join((*place, names.door.format(number))) for place in names.places for number in range(20, 23))
    clerk.import_table("/roster", "\n".join(("county,township,village,door", *rows)))
    clerk.go(f"/prices?county={east[0]}")
    clerk.at("main details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    clerk.send(**MADE_UP_PRICES)

    phone = stack.enter_context(Phone(playwright, folder / "phone", office, locale=names.locale, **SHARP))
    phone.open(clerk.invite(names.surveyor, east[0]))
    surveyor = Fieldworker(phone.page, phone.surveyor.screen)
    surveyor.join()
    surveyor.introduce(names.surveyor, names.training)
    for number, (example, place) in enumerate(zip(EXAMPLES, cycle(names.places)), 1):
        changes = WEAKENED if number == len(EXAMPLES) else None
        surveyor.import_file(survey_file(example, place, names.door.format(number), changes))
    last = f"{east[2]} {names.door.format(len(EXAMPLES))}"
    surveyor.sync()
    shoot(phone.page, "sync")
    surveyor.home()
    shoot(phone.page, "home")
    surveyor.open_house(last)
    surveyor.tab("plan")
    shoot(phone.page, "survey")
    surveyor.tab("result")
    shoot(phone.page, "result")
    surveyor.follow("a#plan")
    shoot(phone.page, "plan")
    phone.close()

    villager = browser.new_page(locale=names.locale, **PHONE, **SHARP)
    link = clerk.make_poster("/".join(east), "")
    report_a_crack(villager, link, names.door.format(9), lambda name: name == "crack" and shoot(villager, "self-check"))
    clerk.menu("/")
    shoot(clerk.page, "dashboard")
    clerk.open_house(last)
    shoot(clerk.page, "review")
    clerk.follow("#approve button:not(.primary)")
    clerk.follow("#sign button")
    pdf = clerk.page.request.get(f"{clerk.page.url}/report/?pdf=1&lang={language}", timeout=SLOW).body()
    page = subprocess.run(["pdftoppm", "-png", "-r", "90", "-singlefile"], input=pdf, capture_output=True, check=True)
    save(page.stdout, "report", language)


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    for wanted in sys.argv[1:] or NAMES:
        with tempfile.TemporaryDirectory() as temporary, ExitStack() as open_things:
            take(wanted, Path(temporary), open_things)
