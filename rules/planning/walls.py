"""Work on single walls: mending, facing, relaying and building anew. And a lighter roof."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from rules.capacity.piers import OPENED_UP
from rules.engine import NONE, Fact, Finding, Member, Outcome, Reason, Unknown, given
from rules.engine.fact import Json
from rules.engine.values import bounds, is_bounded
from rules.facts import basis, blocks, county, layers, laying, openings, places, plan, roof, site, strengthening, wall
from rules.liaoning_2021 import layered_walls
from rules.liaoning_2021.ch07_walls import WORN
from rules.liaoning_2021.common import WRITTEN_OFF
from rules.liaoning_2021.details import CLOSED
from rules.liaoning_2021.load_path import shared
from rules.planning import home
from rules.planning.house import House
from rules.planning.measures import MEASURES
from rules.planning.work import Draft

STRONGEST_MORTAR = 10  # MPa, the last column of table A.2.2-1
DAMAGE = (wall.crack, wall.leaning, wall.hollow, wall.decay, wall.laying, wall.loss)
BUILD = (wall.mortar_source, wall.mortar_given, wall.unit_strength, wall.thickness, wall.material)
# What is asked once of the house, and made good by facing all its walls of these materials.
LAID: dict[Fact, tuple[str, ...]] = {
    laying.cavity_solid: ("cavity",),
    laying.mud_mortar: wall.STONE,
    laying.rubble_flat: ("flat_rubble",),
    laying.lifts_staggered: ("rammed_earth",),
    **dict.fromkeys((laying.stone_even, laying.shims), wall.DRESSED),
    **dict.fromkeys((laying.adobe_uniform, laying.beds_full, laying.thinnest_bed), ("adobe",)),
}
_STANDS = given(plan.wall_present, ~OPENED_UP)
_LAID_IN_MORTAR = (*wall.BRICK_OR_BLOCK, *wall.DRESSED, "flat_rubble")
_HEAVY = roof.TIMBER_ROOF & (~roof.covering.is_("steel_sheet", "fibre_sheet") | roof.bed.exists)
_WEIGHED = given(basis.loads.is_("entered"), basis.roof_load.exists)


def _draft(
    measure: str, member: Member, clause: str, source: str | None, facts: dict[Fact, Json], **sizes: Fraction
) -> Draft:
    changes = {fact.key(member): value for fact, value in facts.items()}
    return Draft(MEASURES[measure], clause, source, changes, member, where=member.name, chosen=sizes)


def _still_moving(house: House, member: Member) -> bool:
    """Damage from settlement or crushing would come back, so it waits for an engineer."""
    causes = (site.settlement.is_("serious"), site.settlement_crack.exists, wall.crush_width.exists, wall.too_slender)
    return any(house(cause, member) is True for cause in causes)


def is_faced(house: House, member: Member) -> bool:
    return house.values.get(strengthening.facing.key(member)) in ("one", "both")


def wall_work(house: House, finding: Finding) -> Iterator[Draft]:
    """What one open finding calls for. A wall is relaid only where a facing cannot serve, or has not."""
    member, check, clause = finding.member, finding.check, finding.clause
    first, missed = check.about[0] if check.about else None, finding.outcome is Outcome.NOT_MET
    around = house.walls_of(house.block_of(member))
    if check in layered_walls.ch.checks and first is not laying.through_stones:  # no facing makes good a stone base
        based = (each for each in around if missed and house(layers.HAS_BASE, each) is True)
        for each in (each for each in based if member in (None, each, house.block_of(each))):
            yield from relay(house, each, clause)
    elif first in LAID:
        for each in around:
            if house.is_of(each, *LAID[first]) and house.values.get(strengthening.relaid.key(each)) is not True:
                yield from facing(house, each, clause)
    elif check is shared and missed:
        for each in (each for each in around if house(wall.bearing, each) is True):
            if house.is_of(each, *wall.RUBBLE):
                yield from facing(house, each, clause)
            elif house.is_of(each, *wall.EARTH):
                yield from relay(house, each, clause)
    elif check.requirement.require is CLOSED.require:
        light = (each for each in around if "outer" in each.tags and house.is_of(each, "light"))
        yield from (work for each in light for work in relay(house, each, clause))
    elif member is None or "wall" not in member.ids:
        return
    elif wall.buttress_depth in check.about and missed:
        yield _draft("buttress", member, clause, "9.5.2", {wall.buttress_depth: 250, wall.buttress_width: 370})
    elif first in DAMAGE and missed:
        yield from _mend(house, member, finding)
    elif first in BUILD and all(gap.reason is Reason.RANGE for gap in finding.gaps):
        faced = list(facing(house, member, clause)) if not is_faced(house, member) else []
        yield from faced or relay(house, member, clause)


def _mend(house: House, member: Member, finding: Finding) -> Iterator[Draft]:
    if _still_moving(house, member):
        return
    clause, earth, fact = finding.clause, house.is_of(member, *wall.EARTH), finding.check.about[0]
    mended: dict[Fact, Json] = {wall.crack: NONE}
    if house(WRITTEN_OFF, member) is True or house(WORN, member) is True:
        yield from relay(house, member, clause, "rebuild")
    elif fact is wall.laying:
        yield from facing(house, member, clause)
    elif fact is not wall.crack:
        seen = [each for each in (wall.hollow, wall.decay) if house(each.is_(NONE), member) is False]
        seen += [wall.loss] * (house(wall.loss.exists, member) is True)  # type: ignore[list-item]
        yield _draft("patch", member, clause, "9.5.1" if earth else None, dict.fromkeys(seen, NONE))
    elif earth:
        yield _draft("fill_crack", member, clause, "9.5.1", mended)
    else:
        from rules.wenchuan_2008.works.repair_walls import FACING, STRIP  # loads that whole standard

        if house(FACING, member) is not False:  # the heavier treatment, until it is ruled out
            yield from facing(house, member, clause)
        elif house(STRIP, member) is not False:
            yield _draft("mesh_strip", member, clause, "7.5.1-2", mended)
        else:
            yield _draft("fill_crack", member, clause, "7.5.1-1", mended)


def facing(house: House, member: Member, clause: str) -> Iterator[Draft]:
    """On both faces. Its cracks are grouted first."""
    material = house(wall.material, member)
    if not isinstance(material, str) or material == "light" or house(WRITTEN_OFF, member) is True:
        return
    cracked = house(wall.crack.exists, member) is True
    if cracked and _still_moving(house, member):
        return
    decided = county.facing(house.values, material, "both")
    least = decided.values.get("facing_mm") if decided else None
    usual = next(each.value for each in MEASURES["mesh_facing"].sizes if each.id == "thickness")
    yield Draft(
        MEASURES["mesh_facing"],
        clause,
        "7.5.1-3" if cracked else None,
        {wall.crack.key(member): NONE} if cracked else {},
        member,
        where=member.name,
        chosen={"thickness": least} if least and least > usual else {},
        records={
            "faces": (strengthening.facing.key(member),),
            "thickness": (strengthening.facing_thickness.key(member),),
        },
    )


def _as_new(house: House, member: Member, material: str) -> dict[Fact, Json]:
    """A wall that is built again has none of the old one's damage, seen or not."""
    asked = [*DAMAGE[:4], *[wall.laying] * (material in wall.STONE), *[wall.loss] * (material in wall.EARTH)]
    asked += [each for each in DAMAGE[4:] if each.key(member) in house.values]
    now = {fact: house.context.answer(fact.key(member)) for fact in asked}
    return {fact: fact.sound for fact, value in now.items() if isinstance(value, Unknown) or value != fact.sound}


def _least_thickness(house: House, material: str) -> int:
    usual = {"flat_rubble": 400, "adobe": 300, "rammed_earth": 300}.get(material, 240)
    entered = house.values.get(basis.least_thickness.id)
    return max(usual, int(entered) if isinstance(entered, Fraction) else 0)


def _in_mortar(house: House, member: Member, material: str) -> dict[Fact, Json]:
    """New mortar is sampled, though the old was only estimated."""
    facts: dict[Fact, Json] = {wall.mortar_given: STRONGEST_MORTAR}
    if house(wall.mortar_source.is_("estimated"), member) is not False:
        facts[wall.mortar_proven] = True
    if material in wall.BRICK_OR_BLOCK:
        facts[wall.unit_strength] = 15 if material in wall.AUTOCLAVED else 10
    return facts


def _own_weight(house: House) -> dict[Fact, Json]:
    return {basis.unit_weight: NONE} if house(basis.loads.is_("entered")) is True else {}


def relay(house: House, member: Member, clause: str, measure: str = "relay") -> Iterator[Draft]:
    """In its own material; or in brick, where a house of another kind has a wall of cobbles, earth or boards."""
    old, thickness, system = house(wall.material, member), house(wall.thickness, member), house.system(member)
    if not isinstance(old, str):
        return
    material = old if old in _LAID_IN_MORTAR and old != "cavity" else "fired_solid"
    if system == "earth" and measure == "rebuild" and old in wall.EARTH:
        material = old
    elif system == "stone" and old == "random_rubble":
        material = "flat_rubble"
    elif system == "earth" and house(wall.bearing, member) is not False:
        return
    facts, least = _as_new(house, member, material), _least_thickness(house, material)
    if facts and _still_moving(house, member):
        return
    if material != old:
        facts |= {wall.material: material} | _own_weight(house)
    kept = is_bounded(thickness) and (material == old or material in wall.STONE) and bounds(thickness)[0] >= least
    if not kept:
        facts[wall.thickness] = least
    if material not in wall.EARTH:
        facts |= _in_mortar(house, member, material) | {strengthening.relaid: True}
    layered = (
        (strengthening.facing, strengthening.FACED),
        (layers.base, layers.HAS_BASE),
        (layers.skin, layers.HAS_SKIN),
    )
    facts |= {fact: NONE for fact, has in layered if house(has, member) is not False}
    source = None if material in wall.EARTH else "10.5.2" if material in wall.STONE else "7.5.2"
    draft = _draft(measure, member, clause, source, facts, thickness=Fraction(bounds(thickness)[1] if kept else least))
    yield _keeping_other_blocks(house, draft)


def _keeping_other_blocks(house: House, draft: Draft) -> Draft:
    """A block that was recorded as like the main one must not gain from new work on the main one."""
    assert draft.member is not None
    kept: dict[str, Json] = {}
    for block in house.context.listing(blocks.BLOCKS).members if draft.member.part is None else ():
        for member in house.walls_of(block):
            for fact in (wall.material, wall.thickness, wall.unit_strength, wall.mortar_given):
                was = house(fact, member)
                if fact.key(member) not in house.values and (
                    type(was) is not Unknown or was.because(Reason.CANNOT_TELL)
                ):
                    kept[fact.key(member)] = "cannot_tell" if type(was) is Unknown else fact.write(was)
    return Draft(
        draft.measure,
        draft.clause,
        draft.source,
        kept | draft.changes,
        draft.member,
        where=draft.where,
        chosen=draft.chosen,
    )


def new_walls(house: House, block: Member | None, clause: str) -> Iterator[Draft]:
    """One on each bay line that has none, or one that is mostly opening, like the other cross walls."""
    system, context = house.system(block), house.context.of(block)
    used = Counter(house(wall.material, each) for each in house.walls_of(block, "cross"))
    fit = wall.EARTH if system == "earth" else tuple(each for each in _LAID_IN_MORTAR if each != "cavity")
    material = next((each for each, _ in used.most_common() if each in fit), None)
    if material is None and system == "earth":
        return
    material = material or ("flat_rubble" if system == "stone" else "fired_solid")
    thickness, letter, top = _least_thickness(house, material), blocks.id_of(context), house.levels(block)
    for level in range(1, top + 1):
        for bay in range(1, len(context.listing(plan.BAYS).members)):
            member = places.wall(letter, level, f"x{bay}", top == 1)
            if house(_STANDS, member) is not False or not home.is_clear(
                house, block, level, bay, Fraction(thickness, 1000)
            ):
                continue
            above = house.values.get(f"wall.bearing@{letter}{level + 1}-x{bay}") is True
            facts: dict[Fact, Json] = {
                plan.wall_present: True,
                wall.material: material,
                wall.thickness: thickness,
                wall.bearing: above or system == "mixed",  # 8.2.2-5 counts only bearing walls
                openings.openings: "0.9x2.1",
                **{each: None for each in (plan.wall_start, plan.wall_extent) if each.key(member) in house.values},
                **_as_new(house, member, material),
                **_own_weight(house),
            }
            if material not in wall.EARTH:
                facts |= _in_mortar(house, member, material) | {strengthening.relaid: True}
            source = {"earth": "9.5.3", "stone": "10.5.5"}.get(system, "7.5.4")
            yield _keeping_other_blocks(
                house, _draft("new_wall", member, clause, source, facts, thickness=Fraction(thickness))
            )


def light_roof(house: House, clause: str) -> Iterator[Draft]:
    """On every block with a heavy timber roof."""
    heavy = tuple(each for each in house.blocks if house(_HEAVY, each) is True and house(_WEIGHED, each) is False)
    facts = {roof.covering: "steel_sheet", roof.bed: NONE}
    if heavy:
        changes = {fact.key(block): value for block in heavy for fact, value in facts.items()}
        yield Draft(MEASURES["light_roof"], clause, None, changes, blocks=heavy)


def calculate(house: House, clause: str) -> Draft:
    changes: dict[str, Json] = {basis.method.id: "calculation"}
    if basis.loads.id not in house.values:
        changes[basis.loads.id] = "standard"
    return Draft(MEASURES["calculate"], clause, None, changes)
