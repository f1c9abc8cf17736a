"""A county's standing decisions: what each decides, and what none may."""

import pytest

from rules.engine import CANNOT_TELL, assess
from rules.examples import every_example
from rules.facts import county
from rules.liaoning_2021 import STANDARD
from rules.settling import decided, forms
from rules.settling.needs import needs
from rules.settling.remarks import ground, remarks
from tests.rules.houses import MET, NOT_MET, UNKNOWN, brick, outcome, survey

BY = {
    "id": "d1",
    "name": "虚构",
    "qualification": "虚构证书",
    "basis": "虚构报告",
    "date": "2026-05-01",
    "county": "示例县",
}
BRICK = ["fired_solid"]


def decision(kind, **more):
    return forms.read({**BY, "kind": kind, **more})


def strength(**values):
    return decision("strength", materials=BRICK, values={f"wall.{name}": value for name, value in values.items()})


def limits(values, **more):
    usual = {"system": "masonry", "materials": BRICK, "intensities": list(forms.CHOICES["intensities"])}
    return decision("limits", values=values, **usual | more)


ABSENT = decision("absent", facts=list(forms.CHOICES["facts"]))


def under(found, *decisions):
    return assess(STANDARD, decided.apply(STANDARD, found.answers, decisions))


@pytest.mark.parametrize(
    "seen, least, expected",
    [
        (CANNOT_TELL, 7.5, MET),
        (CANNOT_TELL, 7.4, UNKNOWN),
        (5, 10, NOT_MET),
        ("5~10", 10, UNKNOWN),
        (None, 10, UNKNOWN),
        ({"any_of": [CANNOT_TELL, 5]}, 10, UNKNOWN),
        ({"value": CANNOT_TELL, "unconfirmed": True}, 10, UNKNOWN),
    ],
)
def test_a_least_strength_fills_in_only_what_could_not_be_told(seen, least, expected):
    assert outcome(under(survey(brick, wall__unit_mpa=seen), strength(unit_mpa=least)), "4.2.2-1") is expected


def test_it_holds_only_for_its_material_and_the_lower_of_two_counts():
    found = survey(brick, wall__unit_mpa=CANNOT_TELL)
    assert under(found, strength(unit_mpa=10)).conclusion.id == "meets"
    assert under(found, strength(unit_mpa=10), strength(unit_mpa=5)).conclusion.id == "incomplete"
    other = decision("strength", materials=["sand_lime"], values={"wall.unit_mpa": 15})
    assert under(found, other).conclusion.id == "incomplete"


@pytest.mark.parametrize(
    "source, seen, expected",
    [
        ("estimated", "2.5~7.5", MET),
        ("estimated", 5, MET),
        ("estimated", CANNOT_TELL, MET),
        ("estimated", "2.5~5", UNKNOWN),
        ("estimated", "1~2.5", NOT_MET),
        ("tested", 2.5, NOT_MET),
    ],
)
def test_a_least_mortar_lifts_an_estimate_unless_the_estimate_is_below_it(source, seen, expected):
    """4.2.2-2 asks M5 under concrete block, which no estimate alone supports."""
    found = survey(brick, wall__material="concrete_block", mortar__source=source, wall__mortar_mpa=seen)
    least = decision("strength", materials=["concrete_block"], values={"wall.mortar_mpa": 5})
    assert outcome(found, "4.2.2-2") is not MET
    assert outcome(under(found, least), "4.2.2-2") is expected


def test_a_wing_takes_the_decision_too():
    [example] = [each for each in every_example() if each.id == "l-plan"]
    unseen = {key: CANNOT_TELL for key in example.answers() if key.startswith("wall.unit_mpa")}
    found = survey(example.answers(), unseen, {"wall.unit_mpa@b1-front": CANNOT_TELL})
    assert outcome(found, "4.2.2-1", member="b1-front") is UNKNOWN
    assert outcome(under(found, strength(unit_mpa=10)), "4.2.2-1") is MET


def test_what_is_hidden_is_presumed_absent_and_what_was_seen_stands():
    unseen = survey(brick, ring__plinth=CANNOT_TELL)
    found = under(unseen, ABSENT)
    assert (found.conclusion.id, county.presumed(found.answers.values)) == ("strengthen", ["ring.plinth"])
    assert [each.decision for each in remarks(found).grounds] == [ABSENT]
    assert under(found).answers == unseen.answers
    seen = under(survey(brick), ABSENT)
    assert (seen.conclusion.id, remarks(seen).grounds) == ("meets", [])


def test_no_decision_vouches_for_condition():
    found = under(survey(brick, wall__crack_mm=CANNOT_TELL), ABSENT, strength(unit_mpa=15, mortar_mpa=10))
    assert found.conclusion.id == "incomplete"
    with pytest.raises(forms.BadDecision):
        decision("absent", facts=["wall.crack_mm"])


@pytest.mark.parametrize("limit, expected", [(3.3, MET), (3.29, NOT_MET)])
def test_a_countys_limit_replaces_the_stand_in(limit, expected):
    found = survey(brick, {"storey.height_m": 3.3, "house.eaves_height_m": 3.5})
    assert outcome(under(found, limits({"limits.storey_height_m": limit})), "4.2.1", "storey.height_m") is expected


def test_a_looser_limit_holds_only_for_the_houses_that_it_names():
    found, short = survey(brick, roof__beam_bearing_mm=200), {"limits.beam_bearing_mm": 180}
    assert (found.conclusion.id, under(found, limits(short)).conclusion.id) == ("strengthen", "meets")
    for other in ({"system": "stone"}, {"materials": ["cavity"]}, {"intensities": ["8(0.30g)"]}, {"storeys": 2}):
        assert under(found, limits(short, **other)).conclusion.id == "strengthen"
    assert under(found, limits(short), limits({"limits.beam_bearing_mm": 220})).conclusion.id == "strengthen"


@pytest.mark.parametrize(
    "built, holds",
    [(each, True) for each in ("1985", "１９８５年", "80年代", "上世纪八十年代", "1980s", "1982~1990", "约1990")]
    + [(each, False) for each in ("", "不详", "1979", "70年代", "90年代", "1975-1985", "约1982", "1985 / 1960")],
)
def test_a_period_must_hold_every_year_in_which_the_house_may_have_been_built(built, holds):
    period = decision("absent", facts=["ring.plinth"], built_from=1980, built_to=1995)
    assert bool(decided.holding(STANDARD, [period], decided.Place("示例县", built=built))) is holds


def test_a_decision_stays_within_its_area():
    east = decision("half_wall", township="东山镇")
    places = [("示例县", "东山镇", "东村"), ("示例县", "西河乡"), ("示例县",), ("别的县", "东山镇")]
    assert [len(decided.holding(STANDARD, [east], decided.Place(*each))) for each in places] == [1, 0, 0, 0]


@pytest.mark.parametrize(
    "field, change",
    [("name", {"name": " — "}), ("basis", {"basis": None}), ("kind", {"kind": []}), ("materials", {"materials": []})]
    + [("values", {"values": {}}), ("values", {"values": {"wall.crack_mm": 1}}), ("soil", {"soil": "soft"})]
    + [("wall.unit_mpa", {"values": {"wall.unit_mpa": each}}) for each in ("5~10", 75, 0, CANNOT_TELL, [1])]
    + [("built_to", {"built_from": 1990, "built_to": 1980})],
)
def test_a_bad_decision_names_its_field(field, change):
    with pytest.raises(forms.BadDecision) as raised:
        forms.read(forms.write(strength(unit_mpa=10)) | change)
    assert raised.value.field == field


def test_needs_say_what_would_settle_a_house_by_itself():
    assert needs(survey(brick, wall__unit_mpa=CANNOT_TELL)) == {"test_units:fired_solid": True}
    both = survey(brick, wall__unit_mpa=CANNOT_TELL, ring__plinth=CANNOT_TELL)
    assert needs(both) == {"open_up": False, "test_units:fired_solid": False, "absent": True}
    assert needs(survey(brick)) == {}


def test_a_faced_wall_takes_the_countys_gain_unless_it_has_its_own_or_is_too_thin():
    gain = decision("facing", materials=BRICK, values={"both": 2, "facing_mm": 30})

    def gain_of(**more):
        found = survey(brick, {"wall.facing": "both", "wall.facing_mm": 35}, **more)
        assert under(under(found, gain)).answers == found.answers
        return under(found, gain).answers.values.get("wall.facing_gain@1-front")

    assert (gain_of(), gain_of(wall__facing_gain=CANNOT_TELL), gain_of(wall__facing_gain=1.5)) == (2, 2, 1.5)
    assert gain_of(wall__facing_mm=29) is gain_of(wall__facing="one") is gain_of(wall__facing="none") is None


WEAK = {"site.intensity": "7(0.15g)", "wall.mortar_mpa": 0.4, "capacity.method": "calculation"}


def test_a_house_that_fails_only_by_the_weight_of_its_lowest_walls_is_told_so_until_the_county_decides():
    found = survey(brick, WEAK)
    assert (found.conclusion.id, needs(found)) == ("strengthen", {"half_wall": True})
    assert "fails only because" in remarks(found).by_reading_alone.en
    lighter = under(found, reading := decision("half_wall"))
    assert lighter.conclusion.id == "meets"
    assert remarks(lighter) == ([ground(reading)], [], None)
    assert remarks(survey(brick, WEAK, walls__toothing="straight")).by_reading_alone is None


def test_the_countys_gain_settles_a_faced_house():
    faced = survey(brick, WEAK, {"wall.facing": "both", "wall.facing_mm": 35})
    gains = (decision("facing", materials=BRICK, values={"both": each}) for each in (1, 2))
    assert [under(faced, each).conclusion.id for each in gains] == ["strengthen", "meets"]
    assert faced.conclusion.id == "incomplete"
