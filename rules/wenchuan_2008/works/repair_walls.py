"""The measure for each damaged wall: 7.5.1 to 7.5.3, 8.5.7, 9.5.1, 9.5.2 and 10.5.1 to 10.5.3."""

from __future__ import annotations

from fractions import Fraction

from rules.engine import (
    Calculation,
    Context,
    Expr,
    Member,
    Proven,
    Text,
    Unknown,
    Value,
    given,
    greater,
    mm,
    mpa,
    once,
)
from rules.engine.units import MPA
from rules.engine.values import bounds, is_bounded
from rules.facts import damage, laying, wall
from rules.facts.plan import WALLS
from rules.wenchuan_2008.common import BRICK, FRAMED, OnRecord, any_wall
from rules.wenchuan_2008.works import rulings
from rules.wenchuan_2008.works.measures import Repairs, Size, at_worst

GRADES = tuple(map(Fraction, ("5", "7.5", *map(str, range(10, 60, 5)))))


def _grade_above(context: Context, member: Member | None) -> Value:
    old = wall.mortar.evaluate(context, member)
    return next(grade for grade in GRADES if grade > bounds(old)[1]) if is_bounded(old) else old


def _may_be_weak(context: Context, member: Member | None) -> Value:
    old = wall.mortar.evaluate(context, member)
    return bounds(old)[0] < Fraction("2.5") if is_bounded(old) else Unknown(old.gaps)


_GRADE = Text("修复砂浆的强度等级", "Grade of the repair mortar")
_ABOVE_OLD = Calculation(
    _GRADE,
    _grade_above,
    [wall.mortar],
    unit=MPA,
    per=WALLS,
    reads=Text("M5、M7.5、M10、M15……中高于 {0} 的最低一级", "the lowest of M5, M7.5, M10, M15… that is above {0}"),
)
MORTAR = Size("mortar_mpa", _GRADE, _ABOVE_OLD, "M")  # 5.3.1, item 2
M10 = Size("mortar_mpa", _GRADE, greater(_ABOVE_OLD, mpa("10")), "M")
WEAK = Calculation(
    Text("原砂浆强度低", "The old mortar is weak"),
    _may_be_weak,
    [wall.mortar],
    per=WALLS,
    computes=True,
    reads=Text("{0} 的下限 < 2.5 MPa", "the low end of {0} < 2.5 MPa"),
)

WIDEST = at_worst(wall.crack, WALLS)
CRACKED = once(WIDEST > mm("0"), per=WALLS)
SEVERE = WIDEST >= mm("4")
FACING = once(given(CRACKED, SEVERE | WEAK), per=WALLS)
STRIP = once(given(WIDEST >= mm("1"), (WIDEST > mm("2")) | ~damage.fully_bedded), per=WALLS)
WIDE_AND_MOVED = once(
    given(WIDEST >= mm("5"), (at_worst(damage.usual_crack, WALLS) >= mm("5")) & (wall.leaning | damage.shifted)),
    per=WALLS,
)
JUNCTION_CRACKED = given(CRACKED, damage.junction_cracked)
DECAYED = wall.decay.is_("severe", "widespread") | wall.hollow.is_("plain")

OF_BRICK, OF_DRESSED, OF_STONE, OF_EARTH = (
    wall.material.is_(*each) for each in (BRICK, wall.DRESSED, wall.STONE, wall.EARTH)
)
POOR_BOND = ~laying.toothing.is_("good")

NO_CRACK = Text("墙体没有须这样修补的裂缝。", "The wall has no crack that calls for this repair.")
UPRIGHT = Text("墙体没有外闪或错动。", "The wall has not leaned or slipped.")
JOINED = Text("纵横墙连接完好。", "The walls are soundly joined.")
STEEL_TIES = Text(
    "先修补裂缝，再用钢拉杆把纵横墙拉住。", "Repair any cracks, then join the cross and long walls with steel ties."
)
BUTTRESS = Text("增砌扶墙垛。", "Build a buttress against it.")


def _bands(ch: Repairs, clause: str, when: Expr) -> None:
    """A lighter band counts only once the heavier is ruled out, so a wall never gets two."""
    grounds = (rulings.BANDS, rulings.REPAIR_MORTAR)
    lighter = given(when, Proven(~FACING))
    lightest = given(lighter, Proven(~STRIP))

    def band(id: str, item: int, needed: Expr, among: Expr, work: Text, *sizes: Size) -> None:
        number = f"{clause}-{item}" if clause == "7.5.1" else clause
        ch.measure(
            id,
            number,
            needed,
            NO_CRACK,
            work,
            *sizes,
            when=among,
            each=WALLS,
            if_worth=id == "mesh_facing",
            rulings=grounds,
        )

    band(
        "plaster",
        1,
        CRACKED & (WIDEST < mm("1")),
        lightest,
        Text("清理裂缝，抹灰封好。", "Clean out the cracks and plaster over them."),
        MORTAR,
    )
    band(
        "grout", 1, WIDEST >= mm("1"), lightest, Text("对裂缝做压力灌浆。", "Grout the cracks under pressure."), MORTAR
    )
    band(
        "mesh_strip",
        2,
        STRIP,
        lighter,
        Text(
            "灌浆后铲去饰面，沿裂缝铺钢丝网，抹水泥砂浆。",
            "Grout the cracks, strip the finish, and cover them with wire mesh in cement mortar.",
        ),
        M10,
        Size("least_margin_mm", Text("每侧超出裂缝至少", "Beyond the crack on each side, at least"), mm("200")),
        Size("most_margin_mm", Text("每侧超出裂缝至多", "Beyond the crack on each side, at most"), mm("300")),
    )
    band(
        "mesh_facing",
        3,
        FACING,
        when,
        Text(
            "在墙的一面或两面做钢筋网（钢丝网）水泥砂浆面层。",
            "Face one or both sides with bar or wire mesh in cement mortar.",
        ),
        M10,
    )


def add_to(ch: Repairs) -> None:
    def each_wall(
        id: str, clause: str, needed: Expr, sound: Text, work: Text, *sizes: Size, when: Expr, if_worth: bool = False
    ) -> None:
        ch.measure(id, clause, needed, sound, work, *sizes, when=when, each=WALLS, if_worth=if_worth)

    relay = Text(
        "先支顶上部结构，再拆掉开裂严重的部分，用高强度砂浆重砌。",
        "Prop what the wall carries, then take down the worst of it and relay in strong mortar.",
    )
    _bands(ch, "7.5.1", OF_BRICK)
    each_wall("relay", "7.5.2", WIDE_AND_MOVED, UPRIGHT, relay, MORTAR, when=OF_BRICK, if_worth=True)
    each_wall("steel_ties", "7.5.3", JUNCTION_CRACKED, JOINED, STEEL_TIES, when=OF_BRICK)

    each_wall(
        "rebuild_wall",
        "8.5.7-2",
        damage.ruined,
        Text("围护墙没有严重破坏。", "The wall is not ruined."),
        Text(
            "拆除后重砌并做好拉接，或改为轻质墙。",
            "Take it down. Rebuild it with its ties, or put a light wall in its place.",
        ),
        when=FRAMED,
    )
    each_wall("buttress", "8.5.7-3", wall.leaning, UPRIGHT, BUTTRESS, when=given(FRAMED, OF_BRICK | OF_STONE))
    each_wall(
        "tie_to_frame",
        "8.5.7-4",
        damage.parted,
        Text("围护墙与木构架连接完好。", "The wall holds to the frame."),
        Text("加墙揽，把墙与木构架拉住。", "Anchor the wall to the frame."),
        when=FRAMED,
    )

    ch.measure(
        "fill_cracks",
        "9.5.1",
        CRACKED,
        NO_CRACK,
        Text("灌浆填实裂缝。", "Fill the cracks with grout."),
        when=OF_EARTH,
        each=WALLS,
        rulings=(rulings.REPAIR_MORTAR,),
    )
    each_wall(
        "make_good",
        "9.5.1",
        at_worst(wall.loss, WALLS) > mm("0"),
        Text("墙面没有剥落。", "The wall has lost none of its face."),
        Text("把剥落处补到原来的厚度。", "Build the flaked places back to full thickness."),
        Size("depth_mm", Text("最深处", "At the deepest"), at_worst(wall.loss, WALLS)),
        when=OF_EARTH,
    )
    each_wall("buttress", "9.5.2", wall.leaning, UPRIGHT, BUTTRESS, when=OF_EARTH)
    ch.measure(
        "buttress_junctions",
        "9.5.2",
        POOR_BOND,
        JOINED,
        Text("在没有咬砌好的内外墙交接处增砌扶墙垛。", "Build a buttress at each junction that is not bonded."),
        when=any_wall(*wall.EARTH),
    )

    _bands(ch, "10.5.1", OF_DRESSED)
    each_wall("relay", "10.5.2", WIDE_AND_MOVED, UPRIGHT, relay, MORTAR, when=OF_STONE)
    each_wall("steel_ties", "10.5.3", JUNCTION_CRACKED, JOINED, STEEL_TIES, when=OF_STONE)
    ch.measure("steel_ties", "10.5.3", POOR_BOND, JOINED, STEEL_TIES, when=any_wall(*wall.STONE))

    relaid = given(OF_BRICK | OF_STONE, WIDE_AND_MOVED)
    unlisted = (
        given(~(OF_BRICK | OF_DRESSED | OF_EARTH), CRACKED & ~relaid)
        | given(wall.leaning, ~(OF_EARTH | given(FRAMED, OF_BRICK | OF_STONE) | relaid))
        | given(CRACKED, given(damage.shifted, ~relaid))
        | given(damage.ruined, ~FRAMED)
        | DECAYED
    )
    ch.measure(
        "engineer",
        "4.5",
        unlisted,
        Text("墙体没有导则未涉及的损坏。", "The wall has no damage that the guideline leaves out."),
        Text(
            "导则对这道墙的损坏没有给出做法。先支顶、围挡，请工程师处理。",
            "The guideline has no measure for some of this wall's damage. Prop it, keep people away and call an engineer.",
        ),
        each=WALLS,
        rulings=(rulings.UNLISTED,),
    )
    ch.measure(
        "engineer",
        "4.5",
        wall.junction_split,
        Text("纵横墙交接处没有断开。", "No junction has split right through."),
        Text(
            "先支顶、围挡断开处两边的墙，请工程师处理。",
            "Prop the walls at the split junction, keep people away and call an engineer.",
        ),
        rulings=(rulings.UNLISTED,),
    )
    ch.agree(
        "7.5.2",
        ~Proven(damage.usual_crack > WIDEST),
        Text("多数裂缝的宽度大于最宽的裂缝。", "Most of the cracks are wider than the widest."),
        OnRecord(damage.usual_crack >= mm("1")),
        WALLS,
    )
