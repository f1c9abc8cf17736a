import random
from itertools import count

import pytest
from sqlalchemy import delete

from tests.webapp.office import county
from tests.webapp.office.county import assert_consistent, house, photo, revisit, row, statuses, survey, surveyed, write
from tests.webapp.office.site import EAST, WEST, Site, add_survey, on_both
from webapp.office import migrations
from webapp.office.index import flagging, tables, updating
from webapp.records import briefs, model
from webapp.records.loading import load_survey


@pytest.fixture
def store(store):
    updating.migrate(store)
    return store


def flags(store, id):
    return {flag.id: [other.house_id for other in flag.others] for flag in flagging.of_row(store, id)}


@on_both
def test_each_house_is_counted_once_whatever_its_surveys(store):
    county.fill(store)
    assert statuses(store) == {
        "sound": "meets",
        "cracked": "repair",
        "twin": "repair",
        "slope": "relocate",
        "earth": "demolish",
        "timber": "strengthen",
        "gate": "fails",
        "drawn": "other_job",  # a design that complies is not a house that meets the standard
        "checked": "self_check",
        "listed": "unvisited",
        "planned": "unvisited",
    }
    assert_consistent(store)


@pytest.mark.parametrize("date", ["2020-01-01", "2026-06-01"])
@pytest.mark.parametrize(
    ("first", "second", "knew", "status", "urgent"),
    [
        ("earth-demolish", "earth-meets", True, "meets", ""),
        ("earth-demolish", "earth-meets", False, "demolish", "survey"),
        ("earth-meets", "earth-demolish", True, "demolish", "survey"),
        ("earth-meets", "earth-demolish", False, "demolish", "survey"),
        ("earth-demolish", None, True, "demolish", "survey"),
        ("earth-demolish", "brick-estimated-mortar-incomplete", True, "demolish", "survey"),
        ("earth-demolish", "design-earth-meets", True, "demolish", "survey"),
        ("earth-demolish", "brick-shop-out-of-scope", True, "demolish", "survey"),
        ("brick-meets", "repair-brick-work-list", True, "other_job", "survey"),
        ("earth-meets", "repair-rebuild", True, "other_job", ""),
        ("repair-brick-work-list", "brick-meets", True, "meets", ""),
        ("brick-meets", "design-brick-two-storeys-revise", True, "meets", ""),
        ("brick-repair", "repair-brick-work-list", True, "repair", "survey"),
    ],
)
def test_only_an_appraisal_that_knew_of_a_warning_ends_it(store, first, second, knew, date, status, urgent):
    surveyed(store, "h", first)
    (revisit if knew else survey)(store, "second", "h", second, date)
    assert [(each.status, each.urgent) for each in assert_consistent(store) if each.status] == [(status, urgent)]


def test_a_house_no_longer_meets_once_a_new_survey_has_found_a_defect(store):
    surveyed(store, "h", "brick-meets")
    survey(store, "again", "h", "brick-repair", "2026-06-01", {"answer:wall.thickness_mm@1-back": None})
    assert (statuses(store), row(store, "again").so_far) == ({"h": "incomplete"}, "repair")


@pytest.mark.parametrize(
    ("answers", "urgent"), [("brick-meets", ""), ("brick-repair", ""), ("earth-demolish", "self_check")]
)
def test_a_self_check_is_no_appraisal_until_a_surveyor_confirms_it(store, answers, urgent):
    county.self_checked(store, "h", "weak_points", answers)
    assert (statuses(store), row(store, "s-h").urgent, row(store, "s-h").defects) == ({"h": "self_check"}, urgent, "")
    write(store, "survey:s-h", {"answer:house.use": "dwelling"})
    assert (statuses(store), row(store, "s-h").urgent) == ({"h": "incomplete"}, urgent)
    survey(store, "s-h", "h", answers)
    assert (statuses(store), row(store, "s-h").urgent) == ({"h": answers.partition("-")[2]}, urgent and "survey")


def test_a_house_goes_with_its_last_survey_unless_the_office_asked_for_it(store):
    for id in ("own", "asked"):
        surveyed(store, id, "brick-repair")
    write(store, "survey:s-asked", {"assigned": "Surveyor A"})
    for id in ("own", "asked"):
        write(store, f"survey:s-{id}", {"removed": True})
    assert statuses(store) == {"asked": "unvisited"}
    write(store, "survey:s-asked", {"removed": None})
    assert statuses(store) == {"asked": "repair"}
    assert_consistent(store)


@on_both
def test_a_shared_photo_flags_both_houses_until_one_lets_it_go(store):
    for id in "abc":
        surveyed(store, id, "brick-meets")
    revisit(store, "a-again", "a", more=photo("1"))
    write(store, "survey:s-a", photo("1"))
    assert flags(store, "s-a") == {}
    write(store, "survey:s-b", photo("1"))
    assert [flags(store, id) for id in ("s-a", "s-b", "s-c")] == [
        {"shared_photo": ["b"]},
        {"shared_photo": ["a", "a"]},
        {},
    ]
    write(store, "survey:s-b", {"photo:1": None})
    assert [each.id for each in assert_consistent(store) if each.flags] == []


@pytest.mark.parametrize(
    ("other", "alike"),
    [
        ({"address": "第三组 012号"}, True),
        ({"address": "３组１２号"}, True),
        ({"address": "3组13号"}, False),
        ({"address": "3组12号", "area": WEST}, False),
        ({"at": (41.100001, 123.100001, 9)}, True),
        ({"at": (41.1001, 123.1, 9)}, False),
        ({"at": (41.1, 123.1)}, False),
    ],
)
def test_likely_duplicates(store, other, alike):
    surveyed(store, "a", "brick-meets", address="3组12号", at=(41.1, 123.1, 5))
    house(store, "b", **other)
    assert flags(store, "s-a") == ({"duplicate": ["b"]} if alike else {})


@pytest.mark.parametrize(
    ("example", "last", "hasty"),
    [
        ("brick-meets", "08:02:00", True),
        ("brick-meets", "08:03:00", False),
        ("brick-landslide-relocate", "08:00:30", False),
    ],
)
def test_a_survey_done_in_two_minutes(new_store, example, last, hasty):
    now = ["08:00:00"]
    store = new_store(clock=lambda: f"2026-05-01T{now[0]}+00:00")
    updating.migrate(store)
    house(store, "h")
    survey(store, "s", "h", example, action="answer")
    now[0] = last
    write(store, "survey:s", {"answer:house.use": "dwelling"}, action="answer")
    assert flags(store, "s") == ({"hasty": []} if hasty else {})


def test_office_and_device_disagree(store):
    surveyed(store, "h", "brick-repair")
    write(store, "survey:s-h", {"assessed:one": {"conclusion": "meets", "urgent": False}})
    assert flags(store, "s-h") == {"differs": []}
    write(store, "survey:s-h", {"assessed:two": briefs.verdict(load_survey(store, "s-h"))})
    assert flags(store, "s-h") == {}


@on_both
@pytest.mark.parametrize(
    "position",
    [
        {"latitude": "north", "longitude": 1},
        {"latitude": 91, "longitude": 1},
        {"latitude": 1, "longitude": 1, "datum": "?"},
    ],
)
def test_odd_details_from_a_device_never_hide_an_urgent_house(store, position):
    surveyed(store, "h", "earth-demolish")
    write(store, "house:h", {"position": position, "village": "村\0\x1f" * 2000, "county": "-"})
    found = row(store, "s-h")
    assert (found.urgent, found.latitude, found.county, len(found.village)) == ("survey", None, "", 100)


@pytest.mark.parametrize("fault", ["standard", "rules"])
def test_a_survey_that_cannot_be_read_is_flagged_and_nothing_passes(store, fault, monkeypatch):
    surveyed(store, "h", "brick-meets")
    survey(store, "other", "h", "brick-meets", "2025-01-01")
    if fault == "rules":
        monkeypatch.setattr(model, "assess", lambda *_, **__: 1 / 0)
    write(store, "survey:other", {"standard": "later-2040"} if fault == "standard" else {"note:x": "y"})
    assert (statuses(store), flags(store, "other")) == ({"h": "incomplete"}, {"unreadable": []})
    assert row(store, "other").place == EAST


@on_both
def test_an_index_kept_up_through_any_changes_equals_one_made_anew(office, store):
    chance, numbers = random.Random(4), count()
    for _ in range(60):
        at, id = chance.choice("abcde"), f"s{chance.randrange(8)}"
        if store.purged(f"house:{at}") or store.purged(f"survey:{id}"):
            continue
        match chance.randrange(7):
            case 0 | 1:
                house(store, at, chance.choice([EAST, WEST]), chance.choice("12"), (41, 123 + next(numbers) / 100))
            case 2 | 3 | 4:
                kind = chance.choice(["brick-meets", "brick-repair", "brick-landslide-relocate", None])
                survey(store, id, at, kind, f"2026-0{chance.randint(1, 3)}-01", photo(chance.choice("123")))
            case 5:
                write(store, f"survey:{id}", {"removed": chance.choice([True, None]), "assigned": "B"})
            case 6 if at == "e":
                office.exchange.purge("house:e")
        kept = assert_consistent(store)
    with store.transaction():
        for table in tables.INDEX_TABLES:
            store.database.write(delete(table))
    updating.rebuild(store)
    assert len(kept) > 5
    assert [each._replace(seq=0, turn=0) for each in assert_consistent(store)] == [
        each._replace(seq=0, turn=0) for each in kept
    ]


@on_both
def test_a_purged_house_leaves_nothing_behind(office, store, phone):
    added = add_survey(phone.store, "earth-demolish")
    office.sync(phone)
    assert statuses(store) == {added.house.id: "demolish"}
    office.exchange.purge(f"house:{added.house.id}")
    assert [list(store.database.dump(table)) for table in tables.INDEX_TABLES] == [[]] * 7


def test_a_long_rebuild_goes_on_in_the_background_and_says_so(store, new_store, monkeypatch):
    county.fill(store)
    whole = statuses(store)
    with store.transaction(), store.database.connection() as connection:
        migrations.empty_index(connection)
    monkeypatch.setattr(updating, "START_SECONDS", 0)
    monkeypatch.setattr(updating, "SUBJECTS_A_STEP", 4)
    office = Site(store, new_store)
    reader = office.client("read_only")
    assert "rebuilding its index" in reader.get("/").text
    assert [reader.get(path).status_code for path in ("/export", "/api/v1/houses")] == [400, 503]
    office.work()
    assert (statuses(store), "rebuilding" in reader.get("/").text) == (whole, False)


@pytest.mark.parametrize(("thickness", "flagged"), [(240, False), (120, True)])
def test_a_house_that_passes_only_on_an_engineers_limit_is_flagged(new_store, thickness, flagged):
    store = new_store()
    updating.migrate(store)
    house(store, "h")
    given = {"limits.source": "engineer", "limits.thickness_mm": 120, "wall.thickness_mm@1-back": thickness}
    survey(store, "s", "h", "brick-meets", more={f"answer:{key}": value for key, value in given.items()})
    assert ("on_trust" in flags(store, "s")) is flagged
