"""“What may I build?”: the limits for one kind of house, read from the checks that would judge it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise, product
from types import ModuleType
from typing import NamedTuple

from rules.capacity.width import ONE_ROOM, TABLED
from rules.engine import Assessment, Check, Context, Fact, Line, Outcome, Text, Topic, assess, read_answers
from rules.engine.expr import NOT_KNOWN
from rules.engine.fact import Json
from rules.facts import frame, laying, openings, places, plan, roof, site, wall
from rules.facts.design import timber, walls
from rules.tables import OffTable
from rules.tables.width import mortar_columns, spacings, width_limits
from rules.wenchuan_2008 import STANDARD, ch05_basics, ch07_brick, ch08_timber, ch09_earth, ch10_stone
from rules.wenchuan_2008.common import BRICK, STONE
from rules.wenchuan_2008.conclusions import OUT_OF_SCOPE
from rules.wenchuan_2008.roof_details import NOT_ON_GABLES


class Kind(NamedTuple):
    name: Text
    system: str
    frame: str | None  # None where the roof may be either
    materials: tuple[str, ...]  # the usual one first
    chapter: ModuleType
    appendix: str


_ANY = (*BRICK, *wall.EARTH, *STONE)
KINDS = {
    "brick": Kind(Text("砖木结构", "Brick and timber"), "masonry", None, BRICK, ch07_brick, "B"),
    "through_tenon": Kind(Text("穿斗木构架", "Through-tenon frame"), "timber", "through_tenon", _ANY, ch08_timber, "C"),
    "post_and_truss": Kind(Text("木柱木屋架", "Posts and trusses"), "timber", "truss", _ANY, ch08_timber, "C"),
    "post_and_beam": Kind(Text("木柱木梁", "Posts and beams"), "timber", "beams", _ANY, ch08_timber, "C"),
    "earth": Kind(Text("生土结构", "Earth"), "earth", None, wall.EARTH, ch09_earth, "D"),
    "stone": Kind(Text("石木结构", "Stone and timber"), "stone", None, STONE, ch10_stone, "E"),
}
_CHAPTER_OF = {"masonry": 7, "timber": 8, "earth": 9, "stone": 10}
Range = tuple[Fraction, Fraction]


class Item(NamedTuple):
    """A requirement and its limits. One that is not `always` needed depends on choices still to be made."""

    clause: str
    binding: bool
    says: Text
    limits: tuple[Line, ...]
    always: bool


class Widths(NamedTuple):
    """One storey's part of a width table: each range of spacing, then the widths for each mortar (None at a dash)."""

    table: str
    one_room: bool
    storey: int
    most_storey_height_m: Fraction
    mortars: tuple[Fraction, ...]
    rows: tuple[tuple[Range, tuple[Range | None, ...]], ...]
    corrections: tuple[Text, ...]


class Lintel(NamedTuple):
    """The size of a lintel whose opening is over the first width and up to the second."""

    kind: str
    opening_m: Range
    wall_mm: int | None
    least_wall_above_m: Fraction | None
    limits: tuple[Line, ...]


@dataclass
class Allowance:
    """Where the house is not `allowed`, `why_not` gives each clause with its reason and the rest is empty."""

    intensity: str
    kind: str
    storeys: int
    material: str
    walls_mm: tuple[int, int]  # outer, inner
    why_not: list[tuple[str, Text]] = field(default_factory=list)
    most_height_m: Fraction | None = None
    height_is: Text | None = None
    most_storey_height_m: Fraction | None = None
    most_spacing_m: list[Fraction] = field(default_factory=list)  # ground storey first
    least_mortar_mpa: Fraction | None = None  # by 5.3.1, which sets none for mud
    least_tabled_mortar_mpa: Fraction | None = None  # the weakest with which several rooms have any width
    widths: list[Widths] = field(default_factory=list)
    no_widths: list[Text] = field(default_factory=list)  # why a table is missing; appendix A is then needed
    lintels: list[Lintel] = field(default_factory=list)
    items: dict[str, list[Item]] = field(default_factory=dict)  # by the keys of GROUPS

    @property
    def allowed(self) -> bool:
        return not self.why_not


GROUPS: dict[str, tuple[Text, tuple[Topic, ...]]] = {
    "walls": (Text("墙体与洞口", "Walls and openings"), (wall.BUILD, openings.OPENINGS, openings.PIERS, laying.ROOMS)),
    "rings": (Text("圈梁", "Ring beams"), (laying.RINGS, walls.RINGS)),
    "ties": (Text("墙体拉结", "Wall ties"), (laying.JUNCTIONS, walls.JUNCTIONS, walls.PARTITIONS)),
    "lintels": (Text("过梁", "Lintels"), (openings.LINTELS, walls.LINTELS)),
    "frame": (Text("木构架", "The frame"), (frame.POSTS, frame.FRAME, timber.FRAME)),
    "roof": (Text("屋盖与拉结", "The roof and its ties"), (roof.BUILD, roof.TIES)),
}
_LINTEL_SIZES = {"reinforced": walls.lintel_bars, "plank": walls.plank_depth, "poles": walls.poles}
_OPENINGS = tuple(map(Fraction, ("0", "1.2", "1.5", "1.8")))
_LOW_WALL = Fraction("0.31")  # the tables begin at 0.3 m, which one of them excludes
_HEIGHT_IS = {
    "timber": Text(
        "室外地面到檐口；坡屋面算到山尖的一半",
        "From the ground to the eaves, or halfway up the gable of a pitched roof",
    ),
    "stone": Text(
        "室外地面到檐口；带阁楼的算到山尖的一半",
        "From the ground to the eaves, or halfway up the gable if there is an attic",
    ),
}
_TO_EAVES = Text("室外地面到檐口", "From the ground to the eaves")
_NO_STOREYS = Text(
    "这一烈度下，这种房屋不能建 {storeys} 层。", "At this intensity such a house may not have {storeys} storey(s)."
)
_NO_SPACING = Text(
    "横墙间距表中这种房屋为“—”，不能建。", "The table of spacings has a dash for such a house, so it may not be built."
)


def wall_thicknesses(kind: str, material: str) -> list[tuple[int, int]]:
    """The outer and inner thicknesses, in mm, for which there is a width table; the usual pair first."""
    appendix = KINDS[kind].appendix
    tabled = (*TABLED[appendix], *ONE_ROOM.get(appendix, ()))
    return list(dict.fromkeys((outer, inner) for made_of, outer, inner in tabled if made_of == material))


def what_may_i_build(
    intensity: str, kind: str, storeys: int, material: str | None = None, walls_mm: tuple[int, int] | None = None
) -> Allowance:
    """Raises `ValueError`, naming the choices, for an argument that is not one of them."""
    _one_of("intensity", intensity, site.intensity.options)
    _one_of("kind", kind, KINDS)
    _one_of("storeys", storeys, range(1, places.MOST_STOREYS + 1))
    built = KINDS[kind]
    material = material or built.materials[0]
    _one_of("material", material, built.materials)
    walls_mm = walls_mm or wall_thicknesses(kind, material)[0]
    _one_of("wall thickness", walls_mm, wall_thicknesses(kind, material))

    sheet = Allowance(intensity, kind, storeys, material, walls_mm)
    outline = _outline(sheet)
    found = assess(STANDARD, read_answers(STANDARD, outline))
    if found.conclusion is OUT_OF_SCOPE:
        sheet.why_not = [(step.clause, step.says) for step in found.steps if step.then is OUT_OF_SCOPE]
        return sheet
    context, limits = found.context, built.chapter.LIMITS
    levels, any_wall = context.listing(plan.STOREYS).members, context.listing(plan.WALLS).members[0]
    chapter = _CHAPTER_OF[built.system]
    if storeys > limits.most_storeys.evaluate(context, None):
        sheet.why_not = [(f"{chapter}.2.1", _NO_STOREYS.format(storeys=storeys))]
        return sheet
    most_spacing = [limits.most_spacing.evaluate(context, level) for level in levels]
    if not all(most_spacing):
        sheet.why_not = [(f"{chapter}.2.2", _NO_SPACING)]
        return sheet

    sheet.most_height_m = limits.most_height.evaluate(context, None)
    sheet.height_is = _HEIGHT_IS.get(built.system, _TO_EAVES)
    sheet.most_storey_height_m = min(limits.most_storey_height.evaluate(context, levels[0]), sheet.most_height_m)
    sheet.most_spacing_m = most_spacing
    if material not in wall.EARTH:
        sheet.least_mortar_mpa = ch05_basics.LEAST_MORTAR.evaluate(context, any_wall)
    _add_widths(sheet)
    sheet.lintels = list(_lintels(sheet, outline, found))
    sheet.items = _items(found)
    return sheet


def _one_of(name: str, value: object, allowed: Iterable[object]) -> None:
    if value not in (listed := list(allowed)):
        raise ValueError(f"The {name} must be one of: {', '.join(map(str, listed))}.")


def _on_walls(storeys: int, fact: str, value: Json, *places: str) -> dict[str, Json]:
    places = places or ("left", "x1", "right", "front", "back")
    return {f"{fact}@{level}-{place}": value for level in range(1, storeys + 1) for place in places}


def _outline(sheet: Allowance) -> dict[str, Json]:
    """Two bays with only what the limits depend on. Its gable is tall, which asks for the more anchors."""
    built, storeys = KINDS[sheet.kind], sheet.storeys
    return {
        "survey.purpose": "design",
        "house.use": "dwelling",
        "site.intensity": sheet.intensity,
        "house.system": built.system,
        "house.storeys": storeys,
        "house.eaves_height_m": 3 * storeys,
        "plan.bays": 2,
        "plan.shape": "rectangle",
        "roof.frame": built.frame,
        "roof.form": "double",
        "roof.rise_m": 1,
        "floor.kind": "timber",
        **_on_walls(storeys, "wall.present", True, "x1"),
        **_on_walls(storeys, "wall.material", sheet.material),
        **_on_walls(storeys, "wall.bearing", built.system != "timber"),
        **_on_walls(storeys, "wall.thickness_mm", sheet.walls_mm[0]),
        **_on_walls(storeys, "wall.thickness_mm", sheet.walls_mm[1], "x1"),
    }


def _add_widths(sheet: Allowance) -> None:
    appendix, (outer, inner) = KINDS[sheet.kind].appendix, sheet.walls_mm
    tables = (
        TABLED[appendix].get((sheet.material, outer, inner)),
        ONE_ROOM.get(appendix, {}).get((sheet.material, outer, outer)),
    )
    for one_room, entry in zip((False, True), tables, strict=True):
        if entry:
            try:
                sheet.widths += [
                    _widths(sheet, f"{appendix}.0.1-{entry[0]}", entry[1], one_room, level)
                    for level in range(1, sheet.storeys + 1)
                ]
            except OffTable as error:
                sheet.no_widths.append(error.why)
    usable = [
        {mortar for _, cells in each.rows for mortar, cell in zip(each.mortars, cells, strict=True) if cell}
        for each in sheet.widths
        if not each.one_room
    ]
    sheet.least_tabled_mortar_mpa = min(set.intersection(*usable), default=None) if usable else None


def _widths(sheet: Allowance, table: str, wall_class: int | None, one_room: bool, level: int) -> Widths:
    case = (table, sheet.intensity, sheet.storeys, level)
    most = sheet.most_spacing_m[level - 1]
    mortars = tuple(each for each in mortar_columns(table) if each >= (sheet.least_mortar_mpa or 0))
    ranges = [(low, min(high, most)) for low, high in spacings(*case, wall_class) if low <= most]
    found = [[width_limits(*case, mortar, high, wall_class) for mortar in mortars] for _, high in ranges]
    cells = [
        tuple((each.lower_m, each.upper_m) if each.lower_m and each.upper_m else None for each in row) for row in found
    ]
    said = dict.fromkeys(text for row in found for each in row for text in each.corrections)
    return Widths(
        table,
        one_room,
        level,
        found[0][0].storey_height_m,
        mortars,
        tuple(zip(ranges, cells, strict=True)),
        tuple(said),
    )


def _limits(lines: Iterable[Line]) -> tuple[Line, ...]:
    """The limits that are known, on what is still to be chosen."""
    open_ = (line for line in lines if line.holds is None)
    return tuple(dict.fromkeys(line for line in open_ if line.limit and NOT_KNOWN.en not in line.limit.en))


def _lintels(sheet: Allowance, outline: dict[str, Json], found: Assessment) -> Iterator[Lintel]:
    checks = [check for chapter in found.chapters for check in chapter.checks if check.binding]
    for (kind, size), (over, width) in product(_LINTEL_SIZES.items(), pairwise(_OPENINGS)):
        deciding = [
            check
            for check in checks
            if any(fact is size or fact is walls.lintel for fact in check.about) or check.clause == "9.2.4"
        ]
        opened = outline | _on_walls(sheet.storeys, "wall.openings", f"{float(width)}x1") | {"lintel.kind": kind}
        answers = Context(read_answers(STANDARD, opened))
        shown: set[tuple[int | None, tuple[Line, ...]]] = set()
        for above in (_LOW_WALL, width / 3, width / 2) if kind == "reinforced" else (None,):
            context = answers if above is None else answers.supposing(walls.wall_above.id, above)
            findings = [each for check in deciding for each in check.findings(context)]
            if any(each.outcome is Outcome.NOT_MET and each.member is None for each in findings):
                continue
            barred = {each.member for each in findings if each.outcome is Outcome.NOT_MET}
            for each in findings:
                if (
                    each.outcome is Outcome.UNKNOWN
                    and each.member not in barred
                    and not (barred and each.member is None)
                ):
                    thickness = int(wall.thickness.evaluate(context, each.member)) if each.member else None
                    if (limits := _limits(each.working(context))) and (thickness, limits) not in shown:
                        shown.add((thickness, limits))
                        yield Lintel(kind, (over, width), thickness, above, limits)


def _group(check: Check) -> str | None:
    """By the fact that the check tests most directly. Thickness, mortar and sized lintels have places of their own."""
    first = next(iter(check.about), None)
    if check.verb == "agree" or check.clause == "5.1.3" or any(first is size for size in _LINTEL_SIZES.values()):
        return None
    if check.clause.endswith(".2.1-1"):  # heights
        return None
    if {wall.mortar_given, walls.poles} & set(check.about) or wall.thickness in check.about[:2]:
        return None
    return next(
        (key for key, (_, topics) in GROUPS.items() if any(first is fact for topic in topics for fact in topic.facts)),
        None,
    )


def _items(found: Assessment) -> dict[str, list[Item]]:
    context = found.context
    findings = [each for each in found.findings if each.outcome is not Outcome.NOT_APPLICABLE]
    no_gables = any(each.check.requirement.says is NOT_ON_GABLES.says for each in findings)
    grouped: dict[str, dict[tuple[Text, Fact], Item]] = {key: {} for key in GROUPS}
    for each in findings:
        check, wanted = each.check, each.check.requirement
        if not (key := _group(check)) or (
            no_gables and wanted.when is not None and roof.ON_GABLES in wanted.when.walk()
        ):
            continue
        always = wanted.when is None or wanted.when.evaluate(context, each.member) is True
        same = (wanted.says, check.about[0])
        item = grouped[key].setdefault(same, Item(check.clause, check.binding, wanted.says, (), always))
        grouped[key][same] = item._replace(limits=_limits([*item.limits, *each.working(context)]))
    return {key: list(items.values()) for key, items in grouped.items() if items}
