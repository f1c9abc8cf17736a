"""DB11 8.3.6: beams on each limit and just past it."""

from rules.db11_1689_2019 import STANDARD
from rules.examples.heritage import on, otherwise_sound
from tests.rules.buildings import SHED
from tests.rules.edges import answered, edges, found

shed = answered(STANDARD, otherwise_sound(SHED))
BEAM = "1-A1-B1"


def beam(sign, length, depth, width=300):
    return on("beam", BEAM, seen=[sign], serious_decay=False, length_mm=length, depth_mm=depth, width_mm=width)


@edges(
    # 300/320 × 280/300 of the section is left: 7/8.
    (
        "8.3.6 a) 1)",
        shed,
        beam("surface_decay", 4000, 320),
        f"beam.decay_depth_mm@{BEAM}",
        {10: "met", 10.01: "not_met"},
    ),
    ("8.3.6 d) 1)", shed, beam("sag", 6000, 400), f"beam.sag_mm@{BEAM}", {40: "met", 40.01: "not_met"}),
)
def test_limits(clause, house, changes, key, given, expected):
    assert found(STANDARD, answered(STANDARD, house, changes, {key: given}), clause) == expected
