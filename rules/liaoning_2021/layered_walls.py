"""A wall's base of stone, held to chapter 6 whatever stands on it."""

from rules.capacity.rulings import LAYERS
from rules.engine import Cases, Chapter, Missed, MissedBy, Proven, Text, any_of, given, mm, mpa, need
from rules.engine.risk import COLLAPSES
from rules.facts import layers, laying, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import traditional
from rules.liaoning_2021.common import DEFECTS, REPAIR, STRENGTHEN

ch = Chapter(applies=given(layers.ANY_RECORDED, any_of(WALLS, layers.HAS_BASE)))

_REBUILD = traditional.WELL_LAID.advice

cobbles = ch.shall(
    "6.2.2-2",
    need(
        ~layers.base.is_("random_rubble"),
        "墙的下部不得用乱毛石或鹅卵石砌筑。",
        "A wall's base must not be of random rubble or cobbles.",
        advice=_REBUILD,
        when=layers.HAS_BASE,
        each=WALLS,
    ),
    LAYERS,
)
mud = ch.shall(
    "6.2.2-3",
    need(
        ~laying.mud_mortar & ~any_of(WALLS, given(layers.HAS_BASE, Proven(layers.base_mortar_given <= mpa("0")))),
        "墙下部的石砌体不得用黏土泥浆砌筑或干砌。",
        "A wall's stone base must not be laid in clay mud, or dry.",
        advice=_REBUILD,
    ),
    LAYERS,
)
thin = ch.shall(
    "6.2.1",
    need(
        layers.base_thickness >= Cases((layers.base.is_(*wall.DRESSED), mm("240")), otherwise=mm("400")),
        "墙下部的石砌体不得过薄。",
        "A wall's stone base must not be too thin.",
        advice=Text("加厚墙体，或做双面钢筋网砂浆面层。", "Thicken the wall, or face both sides with mesh and mortar."),
        when=layers.HAS_BASE,
        each=WALLS,
    ),
    LAYERS,
)
ch.shall(
    "6.2.2-2",
    need(
        laying.rubble_flat,
        "平毛石须呈扁平块状。",
        "Rubble stones must be flat slabs.",
        advice=_REBUILD,
        when=any_of(WALLS, given(layers.HAS_BASE, layers.base.is_("flat_rubble"))),
    ),
    LAYERS,
)
ch.shall(
    "6.2.3",
    need(
        wall.laying.is_("good"),
        "墙下部的石砌体须砌筑规整。",
        "A wall's stone base must be well and evenly laid.",
        advice=_REBUILD,
        when=layers.HAS_BASE,
        each=WALLS,
    ),
    LAYERS,
)

_WEAK = Text("墙下部的石砌体不符合石墙的要求。", "A wall's stone base is not fit to carry it.")
_THIN_AND_BEARING = any_of(WALLS, MissedBy([thin]) & wall.bearing)
ch.step("2.0.5-2", Missed([cobbles, mud]) | _THIN_AND_BEARING, STRENGTHEN, _WEAK, LAYERS)
ch.step("2.0.5-2", Missed(ch.checks), REPAIR, DEFECTS, LAYERS)
ch.rank(COLLAPSES, Missed([cobbles, mud]) | _THIN_AND_BEARING)
