"""Quantities and materials of the work on walls."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction as F
from math import ceil

from rules.engine import Member
from rules.facts import layers, openings, places, plan, roof, strengthening, wall
from rules.liaoning_2021.strengthened import HAS_PIER
from rules.planning.materials import bar_weight, concrete, masonry, mortar
from rules.planning.takeoff import ZERO, Takeoff, log, takeoff

BELOW_GROUND, FOOTING = F("0.5"), F("0.25")  # m; and m³ for a metre of wall
ANGLE_50, PLATE = F("3.77"), F("0.8")  # kg a metre, and kg each
DOOR_HEAD, END = F("2.2"), F("0.3")


def _mesh(t: Takeoff, area: F) -> F:
    return bar_weight(t.draft.size("bar"), area * 2 / t.metres("spacing"))


def _ties(t: Takeoff, member: Member, count: int) -> F:
    """Bars through the wall, with a hook at each end."""
    return bar_weight(6, count * (t.thickness(member) + F("0.2")))


@takeoff("mesh_facing")
def _facing(t: Takeoff) -> None:
    faces, face = int(t.draft.size("faces")), t.house.face(t.wall)
    grounded = "outer" in t.wall.tags and places.level_of(t.wall) == 1
    area = face * faces + grounded * t.length(t.wall) * BELOW_GROUND
    anchors = ceil(face / (F("0.9") if faces == 2 else F("0.6")) ** 2)
    t.traits |= {t.masonry(t.wall), *["both"] * (faces == 2), *["grounded"] * grounded}
    t.on("face", t.wall, faces=faces)
    t.count("面层", "Facing", area)
    t.count("拉结筋", "Ties", anchors, "place")
    ties = _ties(t, t.wall, anchors) if faces == 2 else bar_weight(6, anchors * F("0.25"))
    t.use(mortar(area * t.metres("thickness")), mesh=_mesh(t, area), bars=ties)
    if t.masonry(t.wall) == "stone":
        t.use(mortar(face * t.thickness(t.wall) / 20))


@takeoff("mesh_band")
def _bands(t: Takeoff) -> None:
    kinds = [has for pier, has in HAS_PIER.items() if pier.id in t.draft.piers]
    opened = [each for each in t.walls() if t.house.openings(each)]
    bare = [each for each in opened if t.house.values.get(strengthening.facing.key(each)) != "both"]
    narrow = [each for each in bare if any(t.house(has, each) is not False for has in kinds)]
    for member in narrow or bare or opened:
        rows, width = t.house.openings(member), t.metres("width")
        solid = t.length(member) - sum(row.width for row in rows)
        area = 2 * min(2 * width * len(rows), solid) * t.height(member)
        if all(row.at is not None for row in rows):
            for at, end in ((row.at, row.at + row.width) for row in rows if row.at is not None):
                t.on("end", member, (max(at - width, ZERO), at), faces=2)
                t.on("end", member, (end, min(end + width, t.length(member))), faces=2)
        else:
            t.on("opening", member, faces=2)
        t.count("边框，两面合计", "Bands, both faces", area)
        ties = 2 * len(rows) * ceil(t.height(member) / F("0.6"))
        t.use(mortar(area * t.metres("thickness")), mesh=_mesh(t, area), bars=_ties(t, member, ties))


@takeoff("rebuild", "relay", "new_wall")
def _built_anew(t: Takeoff) -> None:
    volume = t.house.face(t.wall) * t.metres("thickness")
    t.traits.add(t.masonry(t.wall))
    t.on("wall", t.wall)
    t.count("砌体", "Masonry", volume)
    t.use(masonry(t.masonry(t.wall), volume))
    if places.level_of(t.wall) == 1 and (t.draft.measure.id == "new_wall" or t.before.is_of(t.wall, "light")):
        t.traits.add("footing")
        t.count("基础", "Foundation", t.length(t.wall), "m")
        t.use(concrete(FOOTING * t.length(t.wall)))


@takeoff("close_wall")
def _closing(t: Takeoff) -> None:
    for block in t.draft.blocks:
        bay, height = t.house.bay_lines(block)[1], t.height(t.ground_storey(block))
        t.within("house", block)
        t.count("砌体，按一个开间估算", "Masonry, taking one bay", volume := bay * height * t.metres("thickness"))
        t.use(masonry("brick", volume), concrete(FOOTING * bay))


@takeoff("fill_crack", "mesh_strip")
def _crack(t: Takeoff) -> None:
    length = t.height(t.wall)
    t.traits.add(t.masonry(t.wall))
    t.on("wall", t.wall)
    t.count("裂缝，按一道、与层高等长估算", "Crack, taking one as long as the storey is high", length)
    t.use(mortar(length / 500))
    if t.draft.measure.id == "mesh_strip":
        area = length * 4 * t.metres("width")
        t.use(mortar(area * t.metres("thickness")), wire_mesh=area)


@takeoff("patch")
def _patch(t: Takeoff) -> None:
    area = t.length(t.wall) / 2
    t.on("wall", t.wall)
    t.count("剔补，按通长 0.5 m 高估算", "Patching, taking a strip 0.5 m high", area)
    t.use(masonry(t.masonry(t.wall), area * F("0.12")))


@takeoff("infill", "widen_piers")
def _bricked_up(t: Takeoff) -> None:
    changed = [each for each in t.house.walls.values() if openings.openings.key(each) in t.draft.changes]
    for member in changed:
        was, now = (
            sum((row.width * row.height for row in each.openings(member)), ZERO) for each in (t.before, t.house)
        )
        t.on("opening", member)
        t.count("补砌面积", "Area to fill", was - now)
        t.use(masonry(t.masonry(member), (was - now) * t.thickness(member)))
    if not changed:  # a door is moved along its wall
        t.within("house", t.draft.blocks[0])
        t.count("补砌面积，按挪一个门估算", "Area to fill, taking one door to be moved", area := F("1.1"))
        t.use(masonry("brick", area * F("0.24")))


@takeoff("buttress")
def _buttress(t: Takeoff) -> None:
    middle, half = t.length(t.wall) / 2, t.metres("width") / 2
    height = t.height(t.wall) + t.house.size(roof.RISE, t.wall)
    t.on("end", t.wall, (middle - half, middle + half), faces=1)
    t.count("墙垛", "Buttress", 1)
    t.use(masonry("brick", t.metres("depth") * t.metres("width") * height), concrete(FOOTING / 2))


@takeoff("lintels")
def _lintels(t: Takeoff) -> None:
    for member in t.walls():
        if rows := t.house.openings(member):
            t.on("opening", member)
            t.count("过梁，按每个洞口计", "Lintels, taking every opening", len(rows))
            length = sum(row.width + 2 * t.metres("bearing") for row in rows)
            t.use(timber=length * t.metres("height") * t.thickness(member))


@takeoff("replace_stone")
def _stone_members(t: Takeoff) -> None:
    for member in t.walls():
        if rows := t.house.openings(member):
            t.on("opening", member)
            t.count("按每个洞口一根石过梁估算", "Taking a stone lintel over every opening", len(rows))
            length = sum(row.width + F("0.5") for row in rows)
            t.use(concrete(length * F("0.18") * t.thickness(member)), bars=bar_weight(12, 4 * length))


@takeoff("through_ties")
def _through_ties(t: Takeoff) -> None:
    for member in (
        each for each in t.walls() if t.house.is_of(each, *wall.RUBBLE) or t.house(layers.HAS_BASE, each) is True
    ):
        count = ceil(t.house.face(member) / t.metres("spacing") ** 2)
        t.on("wall", member)
        t.count("拉结筋", "Ties", count)
        t.use(mortar(F(count, 500)), bars=bar_weight(t.draft.size("bar"), count * (t.thickness(member) + F("0.2"))))


@takeoff("wall_guard")
def _guard(t: Takeoff) -> None:
    for member in t.walls("outer"):
        t.on("wall", member)
        t.count("钢丝网", "Wire mesh", area := t.house.face(member))
        t.use(wire_mesh=area, timber=3 * t.length(member) * F("0.0025"))


def _junctions(t: Takeoff, level: int | None = None, *, outside: bool = False) -> Iterator[Member]:
    """Once for each end of each cross wall and inner long wall."""
    for member in t.walls(level=level):
        if "cross" in member.tags or "inner" in member.tags:
            for along in ((ZERO, END), (t.length(member) - END, t.length(member))):
                t.on("end", member, along, faces=int(outside))
                yield member


@takeoff("tie_junctions")
def _junction_ties(t: Takeoff) -> None:
    for member in _junctions(t):
        bolts = 2 * ceil(t.height(member) / t.metres("spacing"))
        t.count("转角和交接处", "Corners and junctions", 1)
        t.use(steel=ANGLE_50 * t.height(member) + PLATE * bolts, bolts=bolts)


@takeoff("rebond")
def _rebond(t: Takeoff) -> None:
    for member in _junctions(t):
        t.count("转角和交接处", "Corners and junctions", 1)
        t.use(masonry(t.masonry(member), t.height(member) * t.thickness(member) / 4))


@takeoff("corner_posts")
def _corner_posts(t: Takeoff) -> None:
    for member in _junctions(t, 1):
        height = t.house.size(plan.eaves_height, member) + END
        t.count("木柱", "Posts", 1)
        t.use(timber=log(t.metres("diameter"), height), bolts=ceil(height))


def _cast(t: Takeoff, length: F, wide: F, deep: F) -> None:
    """Reinforced concrete, with its stirrups."""
    size = t.draft.size
    stirrups = bar_weight(size("stirrup"), ceil(length / t.metres("spacing")) * 2 * (wide + deep))
    t.use(concrete(length * wide * deep), bars=bar_weight(size("bar"), size("bars") * length) + stirrups)


@takeoff("tie_column")
def _columns(t: Takeoff) -> None:
    for member in _junctions(t, outside=True):
        ground = places.level_of(member) == 1
        length = t.height(member) + ground * BELOW_GROUND
        t.count("构造柱", "Columns", length)
        _cast(t, length, t.metres("width"), t.metres("depth"))
        t.use(concrete(ground * F("0.1")), bolts=ceil(2 * t.height(member)))


def _at_level(t: Takeoff, *tags: str) -> list[Member]:
    t.traits.add(t.draft.level)
    return list(t.walls(*tags, level={"roof": 0, "middle": None}.get(t.draft.level, 1)))


def _band(t: Takeoff, member: Member, deep: F) -> tuple[F, F]:
    top = {"plinth": ZERO, "middle": (t.height(member) + deep) / 2}.get(t.draft.level, t.height(member))
    return top - deep, top


@takeoff("ring_beam")
def _ring(t: Takeoff) -> None:
    high, wide, length = t.metres("height"), t.metres("width"), ZERO
    for member in _at_level(t, "outer"):
        t.on("band", member, up=_band(t, member, high), faces=1)
        length += t.length(member) + t.thickness(member) + wide  # it runs outside the wall
        if t.draft.level == "middle":
            length += sum(2 * max(DOOR_HEAD - t.height(member) / 2, ZERO) for _ in t.house.openings(member))
    t.count("圈梁，按其中线", "Ring beam, on its centre line", length)
    t.use(bolts=ceil(length))
    if "timber" in t.draft.traits:
        t.use(timber=length * high * wide, steel=PLATE * ceil(length / 3))
    else:
        _cast(t, length, wide, high)
        t.use(bars=bar_weight(12, 2 * len(t.places)))


@takeoff("tie_rods")
def _rods(t: Takeoff) -> None:
    for member in _at_level(t, "inner"):
        height = DOOR_HEAD if t.draft.level == "middle" else _band(t, member, F("0.09"))[0]
        length = 2 * (t.length(member) + F("0.8"))
        t.on("rod", member, up=(height, height), faces=2)
        t.count("钢拉杆", "Rods", length)
        t.count("拉杆根数", "Number of rods", 2, "no")
        t.use(bars=bar_weight(t.draft.size("bar"), length), steel=4 * PLATE, bolts=4)


@takeoff("apron", "plinth", "damp_course")
def _at_the_foot(t: Takeoff) -> None:
    for member in t.walls("outer", level=1):
        length = t.length(member) + t.thickness(member)
        t.on("foot", member, faces=1)
        t.count("沿外墙", "Along the outer walls", length)
        if t.draft.measure.id == "apron":
            t.use(concrete((length + t.metres("width")) * t.metres("width") * t.metres("thickness")))
        elif t.draft.measure.id == "plinth":
            t.use(masonry("brick", length * (t.metres("height") + END) * t.metres("thickness")))
        else:
            t.use(masonry("brick", length * t.thickness(member) * F("0.12")))


@takeoff("flue")
def _flue(t: Takeoff) -> None:
    for block in t.draft.blocks:
        height = t.house.size(plan.eaves_height, block)
        area, top = t.metres("band") * height, height + t.house.size(roof.RISE, block) + BELOW_GROUND
        t.within("house", block)
        t.count("烟道，按一处估算", "Flues, taking one", 1)
        # The new flue's bore takes as much as fills the old one.
        t.use(masonry("brick", t.metres("width") ** 2 * top), mortar(area * F("0.035")), mesh=bar_weight(6, area * 10))
