"""The engine on the hardest clauses of DB11/T 1689-2019 and the Wenchuan guide, as small rule sets.

The buildings are made up. Expected figures are worked by hand from the printed tables.
"""

from fractions import Fraction as F

import pytest

from rules.engine import (
    BadAnswer,
    Cases,
    Chapter,
    Choice,
    Conclusion,
    Const,
    Context,
    Either,
    Fact,
    Gap,
    Listing,
    Member,
    Members,
    Missed,
    MissedItems,
    Number,
    Reason,
    Requirement,
    Standard,
    Table,
    Text,
    Topic,
    Unknown,
    Words,
    YesNo,
    assess,
    given,
    lesser,
    named,
    number,
    read_answers,
    total_of,
)
from rules.engine.units import KPA, M2, MM, MPA, ONE, PERCENT, M
from rules.engine.values import bounds, gaps_of

T = Text.same
TOPIC = Topic("all", T(""))
FAILS = Conclusion("fails", T(""), T(""), stands=True)
LEVEL_TWO, INCOMPLETE, MEETS = (Conclusion(id, T(""), T("")) for id in ("level_two", "incomplete", "meets"))


def measure(id, unit, owner=None):
    return TOPIC.add(Number(id, T(id), unit, "0~20000", owner=owner))


def yes_no(id, owner=None):
    return TOPIC.add(YesNo(id, T(id), owner=owner))


def choice(id, codes, owner=None):
    return TOPIC.add(Choice(id, T(id), {code: T(code) for code in codes.split()}, owner=owner))


def m(digits):
    return number(digits, M)


def need(require, **more):
    return Requirement(require, T(""), T(""), **more)


def rule_set(*chapters):
    order = [FAILS, LEVEL_TWO]
    return Standard(
        id="db11", name=T(""), topics=[TOPIC], chapters=chapters, order=order, meets=MEETS, incomplete=INCOMPLETE
    )


def judge(chapter, answers):
    rules = rule_set(chapter)
    return assess(rules, read_answers(rules, answers))


def value(expression, answers, member=None):
    return expression.evaluate(Context(read_answers(rule_set(), answers)), member)


def outcomes(assessment, clause):
    return [each.outcome.value for each in assessment.findings if each.clause == clause]


# Members that a surveyor adds one by one. "The list is complete" is answered with the ids that were on it.


class Seen(Fact):
    def read_one(self, given, key):
        if not isinstance(given, list) or not all(isinstance(id, str) for id in given):
            raise BadAnswer(T("List the ids."))
        return tuple(sorted(given))


def recorded(kind, place=lambda id: {}):
    def parse(id):
        return Member(id, T(id), {kind: id, **place(id)}) if id else None

    def find(context):
        seen = complete.evaluate(context, None)
        ids = {key.partition("@")[2] for key in context.values if key.startswith(f"{present.id}@")}
        vouched = set() if isinstance(seen, Unknown) else set(seen)
        stands = {id: present.evaluate(context, parse(id)) for id in sorted(ids | vouched)}
        found = [id for id in stands if stands[id] is True]
        gaps = gaps_of(seen, *stands.values())
        if not gaps and not vouched.issuperset(found):
            gaps = frozenset({Gap(Reason.LIST_OPEN, complete.id)})
        return Listing(tuple(map(parse, found)), gaps)

    members = Members(kind, find, parse)
    present, complete = yes_no(f"{kind}.present", members), TOPIC.add(Seen(f"{kind}.seen", T("")))
    return members


def listed(kind, **members):
    answers = {f"{kind}.seen": list(members)}
    for id, facts in members.items():
        answers |= {f"{kind}.{fact}@{id}": answer for fact, answer in (facts | {"present": True}).items()}
    return answers


# 8.3.6 d: the sag of a timber beam

BEAMS = recorded("beam")
span = measure("beam.l", M, BEAMS)
depth, sag, seat = (measure(f"beam.{id}", MM, BEAMS) for id in ("h", "sag", "seat"))
ch8 = Chapter(applies=Const(True), passes="8.3.9")
MOST_SAG = Cases((depth / span > F(1, 14), span * span / (depth * 2100)), otherwise=span / 150)
ch8.shall("8.3.6 d)", need(sag <= MOST_SAG, each=BEAMS))
ch8.step("8.4", Missed(ch8.checks), LEVEL_TWO, T(""))


@pytest.mark.parametrize(
    "length, height, measured, outcome",
    [
        (4.2, 400, 21, "met"),  # 4200² / (2100 × 400)
        (4.2, 400, 21.001, "not_met"),
        (4.2, 300, 28, "met"),  # h/l = 1/14, where the two formulas agree
        (4.2, 200, 28, "met"),  # 4200 / 150
        (4.2, 200, 28.001, "not_met"),
        (4.2, "280~400", 21, "met"),
        (4.2, "280~400", 25, "unknown"),
        (4.2, "280~400", 31, "not_met"),
        (4.2, None, 1, "unknown"),
        (4.2, "cannot_tell", 1, "unknown"),
    ],
)
def test_8_3_6_d_sag(length, height, measured, outcome):
    found = judge(ch8, listed("beam", east={"l": length, "h": height, "sag": measured}))
    assert outcomes(found, "8.3.6 d)") == [outcome]


STRAIGHT = {"l": 4.2, "h": 400, "sag": 5}
ARRIVING = {key: answer for key, answer in listed("beam", west=STRAIGHT).items() if key != "beam.seen"}


@pytest.mark.parametrize(
    "changes, conclusion, missing",
    [
        ({}, MEETS, set()),
        ({"beam.seen": None}, INCOMPLETE, {(Reason.UNANSWERED, "beam.seen")}),
        (ARRIVING, INCOMPLETE, {(Reason.LIST_OPEN, "beam.seen")}),
        (ARRIVING | {"beam.seen": ["east", "west"]}, MEETS, set()),
        (ARRIVING | {"beam.present@west": False}, MEETS, set()),
        ({"beam.seen": ["east", "west"]}, INCOMPLETE, {(Reason.UNANSWERED, "beam.present@west")}),
        ({"beam.seen": {"any_of": [["east"], []]}}, INCOMPLETE, {(Reason.LIST_OPEN, "beam.seen")}),
    ],
)
def test_a_list_is_complete_only_for_the_members_that_it_saw(changes, conclusion, missing):
    found = judge(ch8, listed("beam", east=STRAIGHT) | changes)
    assert (found.conclusion, {gap[:2] for gap in found.missing}) == (conclusion, missing)


# Table 4 and its notes: the largest cross-wall spacing L and width B

floor = choice("floor", "only upper lower")
mortar, weight = measure("mortar", MPA), measure("weight", KPA)
spacing, width, inner_walls = measure("spacing", M), measure("width", M), measure("inner_walls", ONE)
cross_open, long_open = measure("cross_open", PERCENT), measure("long_open", PERCENT)
thickness, self_bearing, soft_site = choice("thickness", "240 370"), yes_no("self_bearing"), yes_no("soft_site")

GRADE = Cases(*((mortar >= number(each, MPA), f"M{each}") for each in ("5", "2.5", "1")), otherwise="M0.4")
L_TABLE, B_TABLE = (
    Table(T("Table 4"), rows=[floor], columns=GRADE, unit=M, cells="M0.4 M1 M2.5 M5\n" + cells)
    for cells in (
        "only ? 7.2 9.0 9.0 \n upper ? 5.3 7.8 10.0 \n lower ? 4.3 6.2 8.4",
        "only ? 7.7 9.0 9.0 \n upper ? 7.8 12.0 15.0 \n lower ? 6.4 8.9 12.0",
    )
)
THICKER = Table(T("Table 5"), columns=thickness, cells="240 370 \n 1 1.4")
MOST_SPACING = Cases((floor.is_("lower"), m("7")), otherwise=m("9")) - Cases((soft_site, m("3")), otherwise=m("0"))


def capped(limit):
    return Cases((floor.is_("only"), lesser(limit, m("9"))), otherwise=limit)


def adjusted(table, opened, usual):
    heavier = lesser(number("12", KPA) / weight, 1)
    more_open = Cases((opened > number(usual), number(usual) / opened), otherwise=1)
    return capped(table * THICKER) * heavier * more_open


L = lesser(capped(adjusted(L_TABLE, cross_open, "0.25")), MOST_SPACING)
B = capped(
    adjusted(B_TABLE, long_open, "0.5")
    * Cases((self_bearing, number("1.25")), otherwise=1)
    * Cases((inner_walls >= 2, number("1.8")), (inner_walls >= 1, number("1.4")), otherwise=1)
)
PLAIN = {"floor": "lower", "mortar": 1.6, "weight": 12, "inner_walls": 0, "cross_open": 20, "long_open": 40}
PLAIN |= {"thickness": 240, "self_bearing": False, "soft_site": False}


@pytest.mark.parametrize(
    "changes, most_spacing, most_width",
    [
        ({}, "4.3", "6.4"),
        ({"inner_walls": 1}, "4.3", "8.96"),
        ({"inner_walls": 2}, "4.3", "11.52"),
        ({"thickness": 370, "weight": 14, "self_bearing": True}, "5.16", "9.6"),
        ({"thickness": 370, "weight": 10, "self_bearing": True, "floor": "upper"}, "7.42", "13.65"),
        ({"cross_open": 50, "long_open": 80}, "2.15", "4"),
        ({"cross_open": 0}, "4.3", "6.4"),
        ({"mortar": 10}, "7", "12"),
        ({"mortar": 10, "soft_site": True}, "4", "12"),
        ({"floor": "only", "weight": 12.5}, "6.912", "7.392"),
        ({"floor": "only", "thickness": 370, "weight": 15, "inner_walls": 1}, "7.2", "9"),
    ],
)
def test_table_4_with_its_notes(changes, most_spacing, most_width):
    assert (value(L, PLAIN | changes), value(B, PLAIN | changes)) == (F(most_spacing), F(most_width))


# 9.3.11 and 9.3.12: level one has three ends. 9.4.3 and 9.4.4: level two settles the third.

CROSS, LONG = (Member(id, T(id), {"direction": id}) for id in ("cross", "long"))
DIRECTIONS = Members("direction", lambda context: Listing((CROSS, LONG)), {"cross": CROSS, "long": LONG}.get)
WALLS = recorded("wall", lambda id: {"direction": id.partition("_")[0]})
net_area, wall_kind = measure("wall.area", M2, WALLS), choice("wall.kind", "blank door long", WALLS)
wall_grade = choice("wall.grade", "m1 m2.5", WALLS)
plan_area, storey_height, pier, end = measure("area", M2), measure("height", M), measure("pier", M), measure("end", M)
purlin_seat, on_cantilever = measure("purlin_seat", MM), yes_no("on_cantilever")
toothed, tied, partitions, calculated = map(yes_no, ("toothed", "tied", "partitions", "calculated"))
reason = TOPIC.add(Words("height_accepted", T("")))

ch9 = Chapter(applies=Const(True), passes="9.3.10")
ch9.should("9.3.2 a)", need(spacing <= MOST_SPACING), binding=True)
ch9.should("9.3.2 c)", need(storey_height <= m("3.6")), binding=True, accepted=reason.recorded)
ch9.shall("9.3.4 a)", need(seat >= number("240", MM), each=BEAMS))
ch9.shall("9.3.4 b)", need(toothed))
ch9.shall("9.3.4 c)", need(tied))
ch9.shall("9.3.6 a)", need(purlin_seat >= number("120", MM)))
ch9.shall("9.3.7 a)", need(pier >= m("1.0")))
ch9.shall("9.3.7 a)", need(end >= m("0.8")))
ch9.shall("9.3.7 b) 1)", need(partitions))
ch9.shall("9.3.8", need((spacing <= L) & (width <= B)))
LEVEL_ONE_MISSED = Missed(ch9.checks)
DETAILS_MISSED = MissedItems(ch9.under("9.3.4", "9.3.6", "9.3.7"))

BASE_RATIO = Table(
    T("Tables B.2 and B.3"),
    rows=[wall_kind],
    columns=wall_grade,
    cells="m1 m2.5 \n blank 0.0179 0.0118 \n door 0.0171 0.0115 \n long 0.0158 0.0108",
)
AREA = total_of(WALLS, net_area, within=DIRECTIONS)
XI = AREA / total_of(WALLS, net_area / BASE_RATIO, within=DIRECTIONS) * (weight / number("12", KPA))
PSI_1 = Cases((spacing > MOST_SPACING, number("0.9")), otherwise=1) * Cases(
    (purlin_seat >= number("120", MM), 1), (purlin_seat > number("102", MM), number("0.9")), otherwise=number("0.8")
)
PSI_2 = lesser(
    Cases((pier >= m("1"), 1), (pier > m("0.9"), number("0.95")), otherwise=number("0.9")),
    Cases((on_cantilever, number("0.8")), otherwise=1),
)
INDEX = named(T("Index"), PSI_1 * PSI_2 * (AREA / (plan_area * XI * number("1.5"))), per=DIRECTIONS)
level_two = ch9.shall("9.4.4", need(INDEX >= 1, when=given(LEVEL_ONE_MISSED, calculated), each=DIRECTIONS))

ch9.step("9.3.11 a)", spacing - MOST_SPACING >= m("5"), FAILS, T(""))
ch9.step("9.3.11 b)", DETAILS_MISSED > 2, FAILS, T(""))
ch9.step("9.3.11 c)", Missed(ch9.under("9.3.7 b)")), FAILS, T(""))
ch9.step("9.4.2", Missed([level_two]), FAILS, T(""))
ch9.step("9.3.12", given(LEVEL_ONE_MISSED, ~calculated), LEVEL_TWO, T(""))
ch9.excuse(ch9.besides([level_two]), when=calculated)

SOUND = PLAIN | listed("beam", east={"seat": 240}, west={"seat": 240})
SOUND |= {"spacing": 4.3, "width": 6.4, "height": 3.6, "purlin_seat": 120, "pier": 1, "end": 0.8}
SOUND |= {"toothed": True, "tied": True, "partitions": True, "calculated": False}


@pytest.mark.parametrize(
    "changes, outcome",
    [
        ({"inner_walls": 1, "width": 8.96}, "met"),  # 6.4 * 1.4 in floats is 8.959999…
        ({"inner_walls": 1, "width": 8.961}, "not_met"),
        ({"mortar": "1~3"}, "met"),
        ({"mortar": "1~3", "width": 8}, "unknown"),
        ({"mortar": "1~3", "width": 9}, "not_met"),
        ({"mortar": 0.9}, "unknown"),
        ({"weight": None}, "unknown"),
    ],
)
def test_9_3_8_on_and_about_its_limit(changes, outcome):
    assert outcomes(judge(ch9, SOUND | changes), "9.3.8") == [outcome]


TWO_ITEMS = {"beam.seat@east": 239, "beam.seat@west": 200, "pier": 0.95, "end": 0.7}


@pytest.mark.parametrize(
    "changes, items, conclusion, deciding",
    [
        ({}, (0, 0), MEETS, ["9.3.10"]),
        (TWO_ITEMS, (2, 2), LEVEL_TWO, ["9.3.12", "9.3.4 a)", "9.3.7 a)"]),
        (TWO_ITEMS | {"toothed": None}, (2, 3), INCOMPLETE, ["9.3.12", "9.3.4 a)", "9.3.7 a)"]),
        (
            TWO_ITEMS | {"toothed": False, "tied": None, "beam.seen": None},
            (3, 4),
            FAILS,
            ["9.3.11 b)", "9.3.4 a)", "9.3.4 b)", "9.3.7 a)"],
        ),
        ({"beam.seen": None}, (0, 1), INCOMPLETE, []),
        ({"partitions": False}, (1, 1), FAILS, ["9.3.11 c)", "9.3.7 b) 1)"]),
        ({"spacing": 12}, (0, 0), FAILS, ["9.3.11 a)"]),
        ({"spacing": 11.99}, (0, 0), LEVEL_TWO, ["9.3.12", "9.3.2 a)", "9.3.8"]),
    ],
)
def test_9_3_11_counts_items_and_has_three_ends(changes, items, conclusion, deciding):
    found = judge(ch9, SOUND | changes)
    assert bounds(value(DETAILS_MISSED, SOUND | changes)) == items
    assert (found.conclusion, found.deciding) == (conclusion, deciding)


@pytest.mark.parametrize(
    "height, why, outcome, conclusion",
    [
        (3.7, None, "not_met", LEVEL_TWO),
        (3.7, "cannot_tell", "not_met", LEVEL_TWO),
        (3.7, "Thick walls", "accepted", MEETS),
        (3.7, {"value": "Thick walls", "unconfirmed": True}, "accepted", INCOMPLETE),
        (None, "Thick walls", "unknown", INCOMPLETE),
    ],
)
def test_a_missed_should_counts_until_an_engineer_accepts_it(height, why, outcome, conclusion):
    found = judge(ch9, SOUND | {"height": height, "height_accepted": why})
    assert (outcomes(found, "9.3.2 c)"), found.conclusion) == ([outcome], conclusion)


GABLE = {"area": 1.92, "kind": "blank", "grade": "m1"}
INNER = {"area": 1.632, "kind": "door", "grade": "m2.5"}
SIDE = {"area": 3.96, "kind": "long", "grade": "m1"}
SCHOOL = SOUND | listed("wall", cross_1=GABLE, cross_2=INNER, cross_3=INNER, cross_4=GABLE, long_1=SIDE, long_2=SIDE)
SCHOOL |= {"floor": "only", "spacing": 10, "width": 8, "area": 240, "weight": 12.5, "purlin_seat": 105, "pier": 0.92}
SCHOOL |= {"on_cantilever": False, "calculated": True}


@pytest.mark.parametrize(
    "changes, indices, conclusion",
    [
        ({}, ("1.0226", "1.0286"), MEETS),  # 0.81 × 0.95 × (3.84/0.0179 + 3.264/0.0115) / 375
        ({"weight": 13}, ("0.9833", "0.9890"), FAILS),
        ({"on_cantilever": True}, ("0.8612", "0.8662"), FAILS),  # 0.8 in place of 0.95, not times it
    ],
)
def test_9_4_4_composite_index(changes, indices, conclusion):
    assert [round(value(INDEX, SCHOOL | changes, each), 4) for each in (CROSS, LONG)] == list(map(F, indices))
    assert judge(ch9, SCHOOL | changes).conclusion is conclusion


@pytest.mark.parametrize("key", ["wall.area@cross_2", "wall.grade@long_1", "wall.seen", "on_cantilever", "area"])
def test_level_two_waits_for_each_of_its_inputs(key):
    found = judge(ch9, SCHOOL | {key: None})
    assert (found.conclusion, found.unanswered) == (INCOMPLETE, [key])


def test_level_two_is_not_asked_of_a_building_that_passes_level_one():
    assert not {"calculated", "area", "wall.seen"} & judge(ch9, SOUND).asked


# Wenchuan 7.5.1: repairs by crack width. The text skips 2 to 3 mm, which takes the stronger repair here.

crack = measure("crack", MM)
REPAIR = Cases(
    (crack < number("1", MM), "plaster"),
    (crack <= number("2", MM), "grout"),
    (crack <= number("4", MM), "grout_and_strip"),
    otherwise="mesh_facing",
)


@pytest.mark.parametrize(
    "width_mm, repairs",
    [
        (0.99, {"plaster"}),
        (1, {"grout"}),
        (2, {"grout"}),
        (2.5, {"grout_and_strip"}),
        (4, {"grout_and_strip"}),
        (4.01, {"mesh_facing"}),
        ("1~2", {"grout"}),
        ("1.5~6", {"grout", "grout_and_strip", "mesh_facing"}),
    ],
)
def test_7_5_1_crack_bands(width_mm, repairs):
    found = value(REPAIR, {"crack": width_mm})
    assert (found.options if isinstance(found, Either) else {found}) == repairs


def test_7_5_1_names_no_repair_for_a_crack_that_was_not_measured():
    assert type(value(REPAIR, {})) is Unknown
