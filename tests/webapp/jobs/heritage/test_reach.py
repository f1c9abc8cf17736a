"""Every fact of the standard can be answered on a page that links lead to."""

import json
from urllib.parse import unquote

from rules.db11_1689_2019 import STANDARD, field, sheets
from rules.engine import assess, locate, read_answers
from rules.examples import heritage as made_up
from rules.examples.heritage import USUAL, listed
from rules.facts.heritage import brick, ground, key_parts, masonry, timber


def every_sign(register, id, but=()):
    return {f"{register.seen.id}@{id}": [sign for sign in register.seen.signs if sign not in but]}


def filled(answers):
    """Answer all that is asked or offered, blandly, until nothing more comes up."""
    answers = USUAL | answers
    while True:
        found = assess(STANDARD, read_answers(STANDARD, answers))
        keys = [key for key in (*found.unanswered, *field.offered(found)) if key not in answers]
        if not keys:
            return answers
        answers |= {key: bland(locate(STANDARD, key)[0]) for key in keys}


def bland(fact):
    if fact.sound is not None:
        return fact.sound
    if fact.type in ("number", "integer"):
        return "none" if fact.none else fact.write(fact.expected[0])
    if fact.type == "choice":
        return next(iter(fact.options))
    plain = {"boolean": False, "roster": [], "signs": "sound", "date": "2024-05-31", "series": {"2024-05-31": 0}}
    return plain.get(fact.type, "Made up")


def timber_frames():
    small = made_up.frame(1, 1)
    defects = small | {"joist.listed": ["a"]}
    for register, id in (
        (timber.COLUMN, "1-A1"),
        (timber.BEAM, "1-A1-A2"),
        (timber.JOINT, "1-A1-J"),
        (timber.JOIST, "a"),
    ):
        defects |= every_sign(register, id) | {f"{register.prefix}.type@{id}": "own"}
    yield defects | {
        "roof_timbers.seen": ["decay"],
        "column.crack_depth_mm@1-A1": 300,
        "column.decay_depth_mm@1-A1": 60,
        "beam.decay_depth_mm@1-A1-A2": 30,
        "joint.pull_out_mm@1-A1-J": 100,
        "joist.seat_mm@a": 40,
        "judgement.stricter": ["site"],
    }
    yield small | {"subsoil.below_gb50007": True}
    yield small | {
        "heritage.age_years": 900,
        "heritage.storeys": 2,
        **listed("sampled_load", {"roof": {}}),
        **listed("member_force", {"a": {"gamma_ra": 0.8, "material": "aged", "effect": 10, "resistance": 90}}),
        "level.design_sway_mm@1": 5,
        **listed("joist", {"a": {"seen": ["sag"], "type": "joist"}}),
    }
    yield small | {
        "subsoil.site_class": "iii",
        "subsoil.below_gb50007": True,
        "joint.pull_out_mm@1-A1-J": 30,
        "joint.iron_tie@1-A1-J": True,
    }
    yield small | {
        "subsoil.soils": ["soft", "saturated"],
        "subsoil.settlement_relief": True,
        "subsoil.below_gb50007": True,
        "platform.seen": ["cracks"],
        "platform.crack_mm": 8,
        "platform.crack_stopping": True,
        **listed(ground.GAUGE.prefix, {"a": {}}),
        **listed(key_parts.PART.prefix, {"a": {"seen": ["damaged"]}}),
    }


def brick_buildings():
    yield made_up.house() | {
        **every_sign(brick.WALL, "1-cross-1"),
        **listed("brick_pier", {"1-a": {"seen": ["lean"]}}),
        "brickwork.walls_even": False,
        "brickwork.facade_openings_percent": 70,
        "brickwork.roof_step_mm": 600,
        "level.height_m@1": 4,
        **dict.fromkeys(("brickwork.walls_accepted", "brickwork.openings_accepted"), "Made up"),
    }
    yield made_up.school() | {
        "brick_storey.area_m2@1": 900,
        "brick_storey.psi1@1": 0.9,
        "brick_index.by_segments": True,
        "brickwork.main_beam_seat_mm": 300,
        **listed("wall_segment", {"1-cross-a": {}}),
    }


def masonry_buildings():
    wall = made_up.city_wall()
    yield (
        wall
        | every_sign(masonry.RAMPART, "east")
        | {"rampart.parapet_m@east": 1.6}
        | listed("key_part", {"a": {"kind": "building"}})
    )
    yield made_up.pagoda() | {"pagoda.form": "pavilion"}
    yield made_up.bridge() | every_sign(masonry.SPAN, "1")


def controls(tab):
    """The keys that can be answered on the tabs, and on the members' pages that they link to."""
    found, members = set(), {}

    def gather():
        assert tab.status == 200, tab.url
        found.update(each.get("id").removeprefix("field-") for each in tab.all(".field[id]"))
        found.update(each.get("id").removeprefix("close-") + ".listed" for each in tab.all("form.closing"))

    given = tab.survey.given
    for address in [each.get("href") for each in tab.go("result").all(".tabs a")][:-1]:
        tab.open(address)
        gather()
        for link in tab.all(".tiles a, .grid-plan a"):
            kind, _, id = unquote(link.get("href")).rpartition("/")[2].partition("@")
            facts = frozenset(
                key.partition("@")[0] for key in given if key.startswith(f"{kind}.") and key.endswith(f"@{id}")
            )
            members.setdefault((kind, facts), link.get("href"))  # one of each that are alike
    for address in members.values():
        tab.open(address)
        gather()
    return found


def test_every_fact_is_on_some_screen_of_a_survey_that_asks_it(tab):
    reached = set()
    for answers in map(filled, (*timber_frames(), *brick_buildings(), *masonry_buildings())):
        tab.import_file(json.dumps({"standard": STANDARD.id, "answers": answers}).encode())
        assert tab.status == 200, tab.text()
        shown = {key.partition("@")[0] for key in controls(tab)}
        assert {key.partition("@")[0] for key in tab.survey.assessment.asked} - shown == set()
        reached |= shown
    assert " ".join(sorted(set(STANDARD.facts) - reached)) == ""


def test_a_calculation_sheet_needs_nothing_that_is_not_asked():
    for answers in map(filled, (*timber_frames(), *brick_buildings(), *masonry_buildings())):
        found = assess(STANDARD, read_answers(STANDARD, answers))
        sheets(found)
        assert found.context.read - found.asked - answers.keys() <= {"wall_segment.listed"}  # a sheet that may be empty
