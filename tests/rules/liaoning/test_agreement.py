"""The cross-checks between answers, on the line and just past it."""

from rules.liaoning_2021 import STANDARD
from tests.rules.edges import answered, edges, found
from tests.rules.houses import brick, earth, timber
from tests.rules.liaoning.box import BOX, sound

BACK, LEFT = "wall.openings@1-back", "wall.openings@1-left"
FRAMED = BOX | {f"wall.bearing@1-{place}": False for place in ("left", "x1", "x2", "right")}
NO_ENDS = {"pier.bearing_end_m": 0, "pier.non_bearing_end_m": 0}
FINE, QUERIED = False, True


@edges(
    ("2.0.5-2", brick, BOX | NO_ENDS, BACK, {"8.999x1": FINE, "9x1": QUERIED}),
    ("2.0.5-2", brick, BOX, "wall.openings@1-x1", {"5.999x1": FINE, "6x1": QUERIED}),
    ("2.0.5-2", brick, BOX, BACK, {"1x3": FINE, "1x3.001": QUERIED}),
    ("2.0.5-2", brick, BOX, "wall.openings@1-front", {"1x2": FINE, "none": QUERIED}),
    ("2.0.5-2", brick, BOX, LEFT, {"1x1": FINE, "1x1*2": QUERIED}),
    ("2.0.5-2", brick, BOX | {"pier.bearing_end_m": "none"}, LEFT, {"none": FINE, "1x1": QUERIED}),
    ("2.0.5-2", brick, BOX, "pier.non_bearing_end_m", {1: FINE, "none": QUERIED}),
    ("2.0.5-2", brick, BOX | {"pier.non_bearing_end_m": "none", "wall.bearing@1-front": True}, BACK, {"none": FINE}),
    ("2.0.5-2", timber, FRAMED, BACK, {"1x1": FINE, "1x1*2": QUERIED}),
    # Openings, ends and piers may add up to the length between centre lines and 0.7 m more.
    ("2.0.5-2", brick, BOX, BACK, {"7.7x1": FINE, "7.701x1": QUERIED}),
    ("2.0.5-2", brick, BOX | {"pier.bearing_m": 1.7}, LEFT, {"1.5x1*2": FINE, "1.501x1*2": QUERIED, "4.7x1": FINE}),
    ("2.0.5-2", brick, BOX | {"pier.non_bearing_end_m": 5, "wall.bearing@1-front": True}, BACK, {"none": FINE}),
    (
        "4.2.12",
        brick,
        BOX | {"plan.shape": "inner_long_wall"},
        "plan.inner_wall_from_front_m",
        {5.999: FINE, 6: QUERIED},
    ),
    ("7.2.4-4", earth, {"adobe.thickest_bed_mm": 15}, "adobe.thinnest_bed_mm", {15: FINE, 15.1: QUERIED}),
    ("7.2.3-1", earth, {}, "foundation.crack_mm", {5: FINE, 5.001: QUERIED}),
    ("7.2.3-1", earth, {"foundation.crack_mm": 6}, "wall.crack_mm@1-back", {5.001: FINE, 5: QUERIED}),
)
def test_answers_that_cannot_all_be_true(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, sound(house), changes, {key: given})
    assert (found(STANDARD, answers, clause) == "conflict") is expected
