"""A made-up year of a county's programme. Its prices and subsidies are invented."""

import io

import openpyxl

from tests.webapp.office import county
from tests.webapp.office.site import EAST, WEST
from webapp import dates
from webapp.jobs.appraisal import planning
from webapp.office.index import updating
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars

TERMS = {
    "budget": "6万",
    "strengthen:dibao": "12,000",
    "strengthen:ordinary": "500.01",
    "rebuild:dibao": "30000",
    "rebuild:ordinary": "20000",
}
# A cracked wall and a loose chimney: one wall at 400.50, and one chimney at 150.
PRICES, REPAIR_FEN = {"mesh_strip": "400.5", "secure_chimney": "150"}, 55_050
NAME, PHONE, ID_NUMBER = "张示例", "00012345678", "000000190001010011"


def household(store, id, example, area=EAST, people=None, kind="", **personal):
    with store.transaction():
        county.surveyed(store, id, example, area, **personal)
        particulars.write(store, id, Particulars(people, kind))
        updating.refresh(store, [f"house:{id}"])


def fill(office):
    store = office.store
    household(store, "earth", "earth-demolish", WEST, 2, "低保户", householder=NAME, phone=PHONE, id_number=ID_NUMBER)
    household(store, "slope", "brick-landslide-relocate", EAST, 5, "一般户")
    household(store, "poor", "brick-repair", EAST, 1, "低保户")
    household(store, "plain", "brick-repair", EAST, 3, "一般户")
    household(store, "sound", "brick-meets", EAST, 3, "低保户")
    planning.set_prices(store, EAST.county, PRICES, author="Reviewer")
    office.work()


def set_terms(client, **changes):
    return client.visit("/funding/terms").submit("main form", **TERMS | changes)


def freeze(client):
    return client.visit("/funding").submit("#freeze")


def ids(page):
    return [each.get("href").split("/")[2] for each in page.all("a.address")]


def enter(client, house_id, form, **typed):
    return client.visit(f"/houses/{house_id}/ledger").submit(f"#{form}", **typed)


def accept_on_paper(client, house_id):
    return enter(client, house_id, "stage", kind="accepted", date=dates.today(), reason="Sheet 7")


def workbook(client, url):
    header, *rows = openpyxl.load_workbook(io.BytesIO(client.get(url).data)).active.values
    return [dict(zip(header, row, strict=True)) for row in rows]
