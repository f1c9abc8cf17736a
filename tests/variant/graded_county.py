"""Five made-up houses are graded on a device and synced to an office, in a project that has the graded standard."""

import csv
import json
from itertools import count
from pathlib import Path

from sync import Store
from tests.webapp.office.site import EAST, Site
from tests.webapp.pages import every_page
from tests.webapp.screens import Tab

EXAMPLES = {"a": "brick-meets", "b": "brick-repair", "c": "timber-strengthen", "d": "earth-demolish"}


def on_device(tab, name, place):
    house = {**EAST._asdict(), "address": name, "position": {"latitude": 41 + place / 1000, "longitude": 123}}
    without = () if name in EXAMPLES else ("plan.depth_m",)
    tab.load(EXAMPLES.get(name, "brick-meets"), without=without, standard="graded-2031", house=house)
    if name in EXAMPLES:
        tab.sign()
    return {
        "id": tab.survey_id,
        "statuses": sorted({page.status for page in every_page(tab)}),
        "colour": tab.go("result").one("#conclusion").get("class"),
        "heading": tab.text("#conclusion h2"),
        "report": tab.go("report/").one(".summary .verdict").get("class"),
        "advice": tab.text(".summary > ul:last-of-type > li"),
        "notice": tab.go("notice").text(".verdict h2"),
        "plan": tab.go("plan").status,
    }


def in_office(reader, houses):
    table = csv.DictReader(reader.get("/export?form=csv").text.splitlines())
    features = json.loads(reader.get("/export?form=geojson").text)["features"]
    return {
        "counts": reader.get("/api/v1/counts").json["total"],
        "api": {each["address"]: each["status"] for each in reader.get("/api/v1/houses").json["items"]},
        "concluded": [each.text.split()[-1] for each in reader.visit("/houses?status=concluded").all("a.address")],
        "colours": [each.get("class") for each in reader.visit("/houses").all(".rows [class*=tone]:first-of-type")],
        "overview": reader.visit("/").text(".statuses"),
        "legend": reader.visit("/map").text(".legend"),
        "pins": [each["tone"] for each in reader.get("/map/points").json["houses"]],
        "standings": [row["House's standing"] for row in table],
        "geojson": [each["properties"]["status"] for each in features],
        "verdict": reader.visit(f"/surveys/{houses['b']['id']}").one("#conclusion").get("class"),
    }


def main():
    numbers = count()
    office = Site(Store(Path("office")), lambda: Store(Path(f"device{next(numbers)}")))
    device = office.join()
    tab = Tab(device.store)
    houses = {name: on_device(tab, name, place) for place, name in enumerate([*EXAMPLES, "open"])}
    chips = [each.get("class") for each in tab.open("/").all("#houses [class*=tone]")]
    office.sync(device)
    print(json.dumps({"houses": houses, "home": chips, **in_office(office.client("read_only"), houses)}))
