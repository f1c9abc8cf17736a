"""Two materials in one wall: a base of stone, or a skin of brick. They are recorded where they are seen, not asked."""

from __future__ import annotations

from rules.engine import NONE, Calculation, Choice, Context, Expr, Fact, Member, Text, Topic, Value, given, once
from rules.engine.units import MM, MPA, M
from rules.facts import blocks, wall
from rules.facts.plan import WALLS, like_walls

LAYERS = Topic("layers", Text("一道墙两种材料", "Two materials in one wall"), True, prefix="wall", owner=WALLS)

base = LAYERS.add(
    Choice(
        "base_material",
        Text("墙下部的石砌体", "Stone in the lower part of the wall"),
        {NONE: Text("没有，上下材料相同", "None: it is the same all the way up")}
        | {code: wall.material.options[code] for code in wall.STONE},
        hint=Text(
            "只算高出室内地面的部分；“墙体材料”填上部的。",
            "Count only what stands above the floor. Give the upper part as the wall's material.",
        ),
    )
)
base_height = LAYERS.number(
    "base_height_m", "石砌体高出室内地面", "Height of the stone above the floor", M, "0.05~6", "0.2~2.5"
)
base_thickness = LAYERS.number(
    "base_thickness_mm", "石砌体的厚度", "Thickness of the stone", MM, "100~1500", "240~800", picks="400 500"
)
base_mortar_given = LAYERS.number(
    "base_mortar_mpa",
    "石砌体的砂浆（泥浆）强度",
    "Strength of the stone's mortar",
    MPA,
    "0~50",
    "0~20",
    picks="0.4 1 2.5 5",
    hint=wall.mortar_given.hint,
)
below_sills = LAYERS.yes_no(
    "base_below_sills", "石砌体是否只砌到窗台或更低？", "Does the stone end at the sills, or below them?"
)
skin = LAYERS.number(
    "skin_mm",
    "外包砖的厚度",
    "Thickness of the brick skin",
    MM,
    "40~400",
    "50~250",
    none=Text("没有外包砖", "No brick skin"),
    picks="60 120",
    hint=Text("“墙体材料”和“墙厚”只填里面的土墙。", "Give the earth core alone as the wall's material and thickness."),
)
blocks.BLOCKS.lend(LAYERS.facts, blocks.same_walls, like_walls)


def _recorded(*facts: Fact) -> Expr:
    """On this wall or, in a block that is built as the main one is, on the main block's like walls."""
    ids = [fact.id for fact in facts]

    def function(context: Context, member: Member | None) -> Value:
        assert member is not None
        have = context.answered_among(ids)
        if not have or member.id in have:
            return bool(have)
        same = context.part is not None and context.values.get(blocks.same_walls.key(member)) is True
        return same and any(each.id in have for each in like_walls(context.whole, member.id).members)

    return Calculation(facts[0].name, function, facts, per=WALLS, reads=Text("已填 {0}", "{0} is recorded"))


HAS_BASE = once(given(_recorded(base, base_height, base_thickness, base_mortar_given), ~base.is_(NONE)), per=WALLS)
HAS_SKIN = once(given(_recorded(skin), skin.exists), per=WALLS)
base_mortar = wall.relied_on(base_mortar_given)


_IDS = [fact.id for fact in LAYERS.facts]


def _any(context: Context, _: Member | None) -> Value:
    return bool(context.answered_among(_IDS))


_ANY = Text("有墙记录了两种材料", "some wall is recorded as of two materials")
ANY_RECORDED = Calculation(_ANY, _any, [], reads=_ANY)
