"""Made-up heritage buildings for the tests of DB11/T 1689-2019."""

from rules.db11_1689_2019 import STANDARD, sheets, verdict
from rules.engine import assess, read_answers
from rules.examples import heritage as made
from rules.examples.heritage import listed, on

SHED = made.frame(1, 1)
SHED |= on("timber_type", "corner_column", column_diameter_mm=360, column_unbraced_mm=4200)
SHED |= on("timber_type", "main_beam", beam_length_mm=6300, beam_depth_mm=500, beam_width_mm=400)
SHED |= on("timber_type", "eave_joint", joint_tenon_mm=120)
HOUSE, SCHOOL, BRIDGE = made.house(), made.school(), made.bridge()
COTTAGE = SCHOOL | {"brick_storey.spacing_m@1": 4, "brick_storey.width_m@1": 6, "brick_storey.gravity_kpa@1": 12}
COTTAGE |= {"brickwork.purlin_seat_mm": 120, "brick_storey.bearing_pier_m@1": 1}
WALL = {key.replace("@east", "@a"): value for key, value in made.city_wall().items() if key.endswith("@east")}
WALL |= {"heritage.kind": "city_wall"} | listed("rampart", {"a": {}})
PAGODA = {"heritage.kind": "pagoda", "heritage.storeys": 3, "heritage.height_m": 15, "pagoda.form": "other"}
PAGODA |= {"pagoda.base_m": 6, "heritage.unit_mpa": 10, "heritage.mortar_mpa": 1.5}
ENGINEER = {f"judgement.{each}": "Made-up" for each in ("engineer", "qualification", "source")}


def appraise(answers):
    return assess(STANDARD, read_answers(STANDARD, answers))


def judge(answers):
    return appraise(made.otherwise_sound(answers))


def parts(found):
    return [part.conclusion.id for part in verdict(found).parts]


def worst(found, clause):
    outcomes = {each.outcome.value for each in found.findings if each.clause == clause}
    order = ("not_met", "unknown", "accepted", "advisory", "met", "waived", "not_applicable")
    return next((each for each in order if each in outcomes), None)


def column(found, sheet, name):
    return [row.cells[name].value for row in sheets(found)[sheet].rows]


def every(answers, fact, value):
    return answers | {key: value for key in answers if key.startswith(f"{fact}@")}
