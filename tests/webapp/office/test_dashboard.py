import csv
import html
import io
import re
import zipfile
from urllib.parse import parse_qsl, urlencode, urlsplit
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.webapp.office import county
from tests.webapp.office.county import listed
from tests.webapp.office.site import EAST, WEST, on_both
from webapp.errors import Refused
from webapp.office import audit
from webapp.office.dashboard import filters, mapping, views
from webapp.office.dashboard.mapping import Tiles
from webapp.records.areas import Area
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars

WESTERN = {"earth", "timber", "listed"}


@pytest.fixture
def office(office):
    county.fill(office.store)
    return office


def numbers(page):
    """Each link to a list, with the number that it shows."""
    links = re.findall(r'href="(/houses[^"]*)">(.*?)</a>', page.partition("<main")[2], re.DOTALL)
    shown = ((html.unescape(url), re.findall(r"\d+", re.sub("<.*?>|&.*?;", "", words))) for url, words in links)
    return {(url, int(digits[0])) for url, digits in shown if digits}


def summaries(client, query=""):
    return "<main" + "".join(
        client.get(path + query).text.partition("<main")[2] for path in ("/", "/counts", "/review")
    )


def table(response):
    return list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"))))


@on_both
@pytest.mark.parametrize("areas", [[Area()], [WEST, Area("示例县", "东山镇"), EAST]])
def test_every_number_opens_a_list_of_that_length(office, areas):
    county.house(office.store, "nameless", Area("示例县"))
    county.surveyed(office.store, "far", "brick-repair", Area("别县", "", "东村"))
    client = office.client("read_only", areas)
    found = numbers(summaries(client)) | numbers(summaries(client, "?county=示例县"))
    assert len(found) > 60
    for url, shown in found:
        chosen = filters.read(client.user, dict(parse_qsl(urlsplit(url).query)))
        assert (url, len(chosen.rows(office.store, 100)), chosen.count(office.store)) == (url, shown, (shown, True))


def test_the_totals(reader):
    assert numbers(summaries(reader)) >= {
        ("/houses", 11),
        ("/houses?status=concluded", 7),
        ("/houses?status=meets", 1),
        ("/houses?urgent=yes", 3),
        ("/houses?urgent=self_check", 1),
        ("/houses?surveyor=Surveyor+B", 3),
        ("/houses?defect=liaoning-2021%3A4.2.3-4%3Awall.crack_mm", 2),
        ("/houses?job=village", 1),
        (f"/houses?{urlencode({'county': WEST.county, 'township': WEST.township})}", 3),
    }


@on_both
def test_lists_put_the_most_pressing_first_across_pages(reader, monkeypatch):
    monkeypatch.setattr(views, "PAGE", 3)
    urgent, failing = ["s-slope", "s-earth", "s-checked"], ["s-gate", "s-timber", "s-cracked", "s-twin"]
    assert listed(reader, "/houses") == [*urgent, *failing, "listed", "s-planned", "s-sound", "s-drawn"]


@on_both
def test_filters(office, admin, reader):
    county.write(office.store, "survey:s-gate", {"review": {"state": "returned", "fingerprint": "earlier"}})
    returned = office.store.history("survey:s-gate")[-1]
    county.write(office.store, "survey:s-gate", {"answered": {"to": [returned.id]}})
    with office.store.transaction():
        office.store.record("survey:s-timber", {"answer:house.storeys": 2}, author="C", action="answer", replaces=[])
        county.write(office.store, "survey:s-timber", {"note:x": "y"})
    expected = {
        "review=corrected": {"s-gate"},
        "disputed=yes": {"s-timber"},
        "assigned=Surveyor B": {"s-planned"},
        "flag=duplicate": {"s-sound", "older", "s-twin"},
        "job=design": {"s-drawn"},
        "job=appraisal&outcome=repair": {"s-cracked", "s-twin", "older"},
        "located=no&county=示例县&township=西河乡": {"s-timber"},
        "q=西村 EARTH": {"s-earth"},
        "q=西村doorearth": {"s-earth"},
        "q=%25": set(),
        "q=张示": {"s-sound"},
    }
    assert {query: set(listed(admin, f"/houses?{query}")) for query in expected} == expected
    assert admin.get("/houses?outcome=repair").text.count("Another survey stands for this house") == 1
    assert listed(reader, "/houses?q=张示") == []
    with office.store.transaction():
        county.house(office.store, "0fac" + "1" * 28, address="9")
    assert [len(listed(admin, f"/houses?q={start}")) for start in ("0FAC-11", "0fad")] == [1, 0]
    assert ["张示例" in client.get("/houses").text for client in (admin, reader)] == [True, False]


def test_a_bad_filter_is_refused(reader):
    wrong = ["staus=meets", "status=safe", "village=东村", "after=-1", "after=" + "9" * 30, "q=%00", "q=" + "x" * 201]
    urls = [f"{path}?{query}" for path in ("/houses", "/export", "/api/v1/houses") for query in wrong]
    assert [url for url in urls if reader.get(url).status_code != 400] == []


@pytest.mark.parametrize("query", ["", "&county=示例县", "&county=示例县&township=东山镇"])
def test_nothing_of_another_area_shows_anywhere(office, query):
    client = office.client("reviewer", [WEST])
    paths = ["/?", "/counts?by=surveyor", "/houses?", "/houses?flag=any", "/map/points?"]
    paths += [f"/export?form={form}" for form in ("csv", "geojson", "gem")]
    for path in paths + [f"/api/v1/{name}?" for name in ("houses", "surveys", "counts")]:
        response = client.get(path + query)
        text = str(response.json) if response.is_json else response.text
        assert (response.status_code, re.findall("东村|Surveyor A|s-slope|41\\.1\\d", text)) == (200, []), path
    seen = {each["house_id"] for each in client.get(f"/api/v1/houses?{query}").json["items"]}
    assert seen == (WESTERN if query in ("", "&county=示例县") else set())


def test_the_map_is_drawn_in_the_datum_of_its_tiles(office, reader):
    def spots(query=""):
        return {each["name"]: each["at"] for each in reader.get(f"/map/points?{query}").json["houses"]}

    assert spots()["东村 door sound"] == [41.1, 123.1]
    assert spots()["东村 =1+1"][1] < 123.107 - 0.004  # recorded in GCJ-02, which lies some 500 m to the east here
    assert "img-src 'self'" in reader.get("/map").headers["Content-Security-Policy"]
    settings = {"ANJU_TILES": "https://tiles.example.org/{z}/{x}/{y}.png", "ANJU_TILES_DATUM": "gcj02"}
    office.app.extensions["anju.tiles"] = Tiles.from_environment(settings)
    assert spots("box=41.1019,123.1069,41.1021,123.1071") == {"东村 =1+1": pytest.approx([41.102, 123.107], abs=1e-6)}
    assert "img-src https://tiles.example.org 'self'" in reader.get("/map").headers["Content-Security-Policy"]


def test_a_crowded_map_shows_the_most_pressing_and_names_the_places(reader, monkeypatch):
    monkeypatch.setattr(mapping, "MOST_HOUSES", 2)
    found = reader.get("/map/points?county=示例县").json
    assert ([each["status"] for each in found["houses"]], found["more"]) == (["relocate", "demolish"], True)
    assert {each["name"]: each["at"] for each in found["places"]}["西河乡"] == pytest.approx([41.2005, 122.9005])


@pytest.mark.parametrize(
    ("url", "datum"),
    [
        ("https://t.example.org/{z}/{x}/{y}", ""),
        ("https://t.example.org/{z}/{x}/{y}", "BD-09"),
        ("https://t.example.org/", "WGS84"),
        ("t.example.org/{z}/{x}/{y}", "WGS84"),
    ],
)
def test_tiles_need_an_address_and_a_datum(url, datum):
    with pytest.raises(Refused, match="ANJU_TILES"):
        Tiles.from_environment({"ANJU_TILES": url, "ANJU_TILES_DATUM": datum})


@on_both
def test_exports_hold_the_list_and_personal_details_only_on_request(office, admin, reader):
    rows = table(admin.get("/export?form=csv&status=repair"))
    assert [(each["Address"], each["Clauses not met"]) for each in rows] == [
        (address, "4.2.3-4; 4.2.8-2") for address in ("'=1+1", "door sound")
    ]
    for form in ("csv", "geojson"):
        assert ["张示例" in admin.get(f"/export?form={form}&personal={wish}").text for wish in ("", "yes")] == [
            False,
            True,
        ]
    assert reader.get("/export?form=csv&personal=yes").status_code == 400
    book = openpyxl.load_workbook(io.BytesIO(admin.get("/export?form=xlsx&personal=yes&q=张示例").data))
    [sound] = [dict(zip(next(book.active.values), each, strict=True)) for each in [*book.active.values][1:]]
    assert (sound["ID number"], sound["Latitude (WGS84)"], sound["House's standing"]) == (
        "000000190001010011",
        41.1,
        "Meets",
    )
    notes = audit.page(office.store, action="export")
    assert (len(notes), notes[0].login, notes[0].detail) == (6, admin.user.login, "xlsx personal=yes q=…")


def test_geojson_and_the_exposure_table(reader):
    features = {each["properties"]["house_id"]: each for each in reader.get("/export?form=geojson").json["features"]}
    assert (len(features), features["timber"]["geometry"]) == (11, None)
    assert features["sound"]["geometry"]["coordinates"] == [123.1, 41.1]
    assert [features["cracked"]["properties"][key] for key in ("datum", "recorded_datum")] == ["WGS84", "GCJ-02"]
    exposed = table(reader.get("/export?form=gem&per=survey"))
    assert [each["id"] for each in exposed] == ["slope", "earth", "cracked", "sound"]
    assert (exposed[-1]["conclusion"], "CLBRS" in exposed[-1]["taxonomy"]) == ("meets", True)
    assert float(exposed[2]["lon"]) < 123.107 - 0.004  # recorded in GCJ-02


def test_the_exposure_model_has_buildings_only_with_their_occupants(office, reader):
    particulars.write(office.store, "sound", Particulars(people=4))
    for id in ("sound", "drawn", "layout"):
        county.house(office.store, id, at=(41.1, 123.1, 5))
    with zipfile.ZipFile(io.BytesIO(reader.get("/export?form=openquake").data)) as archive:
        model = ElementTree.fromstring(archive.read("exposure.xml"))
        text = archive.read(model.findtext(".//{*}assets")).decode()
    header = text.splitlines()[0].split(",")
    assert header == ["id", "lon", "lat", "taxonomy", "number", *model.findtext(".//{*}tagNames").split(), "night"]
    people = {each["id"]: (each["people_known"], each["night"]) for each in csv.DictReader(io.StringIO(text))}
    assert people == {"sound": ("yes", "4")} | dict.fromkeys(("slope", "earth", "cracked", "listed"), ("no", "0"))


def test_a_house_that_nobody_has_visited_is_called_that_on_every_page(reviewer):
    reviewer.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    for url in ("/houses?q=planned", "/houses/planned", "/houses/planned/ledger", "/surveys/s-planned"):
        shown = reviewer.visit(url).text(".rows" if "?" in url else "main")
        assert (url, set(re.findall("尚?未入户|未上门|尚无结论", shown))) == (url, {"未入户"})


def test_heritage_and_village_checks_show_only_where_there_are_any(office, reader):
    for client, shown in ((reader, True), (office.client("read_only", [WEST]), False)):
        for url in ("/", "/houses", "/map"):
            assert (url, bool(re.search("(?i)heritage|check a village", client.visit(url).text()))) == (url, shown)


def test_new_columns_follow_the_householders(admin):
    header = [*table(admin.get("/export?form=csv&personal=yes"))[0]]
    assert header[23:28] == ["Survey id", "Householder", "Phone", "ID number", "Risk class"]


@on_both
def test_headings_sort_the_list_across_pages_with_the_unknown_last(office, admin, reader, monkeypatch):
    monkeypatch.setattr(views, "PAGE", 4)
    for id, kind in (("twin", "一般户"), ("listed", "五保"), ("timber", "低保户")):
        particulars.write(office.store, id, Particulars(kind=kind))
        county.write(office.store, f"house:{id}", {"note": "seen"})
    everyone = listed(admin, "/houses")
    for heading in admin.visit("/houses").all(".rows thead a"):
        assert sorted(listed(admin, heading.get("href"))) == sorted(everyone)
    assert listed(admin, "/houses?sort=risk") == everyone[::-1]
    assert listed(admin, "/houses?sort=hardship")[:3] == ["listed", "s-timber", "s-twin"]
    assert listed(admin, "/houses?sort=-hardship")[:3] == ["s-twin", "s-timber", "listed"]
    assert [reader.get(f"/houses?sort={each}").status_code for each in ("hardship", "price", "cost")] == [400, 400, 200]
    assert ["低保户" in each.get("/houses?q=timber").text for each in (admin, reader)] == [True, False]


def test_each_role_has_seven_tabs_and_every_page_under_them_opens(admin, reader):
    for client in (admin, reader):
        tabs = [each.get("href") for each in client.visit("/").all(".places a")]
        assert len(tabs) == 7
        for page in (each.get("href") for tab in tabs for each in client.visit(tab).all(".pages a")):
            assert client.visit(page).one(".pages [aria-current]").get("href") == page


@on_both
def test_the_api_pages_through_every_house_once_while_they_change(office, reader):
    script, token = office.stranger(), office.bearer(reader)
    assert script.get("/api/v1/houses").status_code == 401
    url, seen = "/api/v1/houses?limit=4", []
    while url:
        page = script.get(url, headers=token).json
        url, seen = page["next"], seen + [each["house_id"] for each in page["items"]]
        county.survey(office.store, "visit", "listed", "earth-demolish")
    assert sorted(seen) == sorted(county.statuses(office.store))


def test_the_api_gives_surveys_and_counts(office, admin, reader):
    one = reader.get("/api/v1/surveys/s-cracked").json
    assert (one["outcome"], one["answers"]["wall.crack_mm@1-back"]) == ("repair", 2)
    assert {"clause": "4.2.3-4", "member": "1-back", "outcome": "not_met"} in one["findings"]
    assert office.client("reviewer", [WEST]).get("/api/v1/surveys/s-cracked").json["error"] == "not_found"
    assert reader.get("/api/v1/houses?job=design").json["parameter"] == "job"
    assert reader.get("/api/v1/surveys?personal=yes").json["parameter"] == "personal"
    assert "householder" not in admin.get("/api/v1/surveys/s-sound").json
    assert admin.get("/api/v1/surveys/s-sound?personal=yes").json["householder"] == "张示例"
    assert [each.detail for each in audit.page(office.store, action="export")] == ["api personal=yes survey=s-sound"]
    first = reader.get("/api/v1/counts?county=示例县&limit=1").json
    west = {"filter": {"county": "示例县", "township": "西河乡"}, "houses": 3, "urgent": 1}
    assert reader.get(first["next"]).json["items"] == [
        west | {"status": {"demolish": 1, "strengthen": 1, "unvisited": 1}}
    ]


def test_no_english_sentence_reaches_a_chinese_page(reviewer):
    reviewer.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    for path in ("/", "/review", "/counts", "/houses?per=survey", "/counts?by=defect", "/map", "/tasks"):
        words = re.sub("<[^>]*>|door [a-z]+", "|", reviewer.get(path).text)
        assert (path, re.findall(r"[A-Za-z][a-z]+ [a-z]{2,}", words)) == (path, [])
