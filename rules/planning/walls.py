"""Work on single walls: mending, relaying, bricking up and building anew. And a lighter roof."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from rules.capacity.piers import OPENED_UP
from rules.engine import NONE, Fact, Finding, Member, Text, Unknown, given
from rules.engine.fact import Json
from rules.engine.values import bounds, is_bounded
from rules.facts import basis, laying, openings, plan, roof, site, wall
from rules.liaoning_2021.ch07_walls import WORN
from rules.liaoning_2021.common import WRITTEN_OFF
from rules.planning.measures import MEASURES
from rules.planning.work import House, Quantity, Work, quantity

STRONGEST_MORTAR = 10  # MPa, the last column of table A.2.2-1
LOWEST_DOOR = Fraction("1.8")  # m; an opening this tall may be a door, and is never bricked up
_DAMAGE = (wall.crack, wall.leaning, wall.hollow, wall.decay, wall.laying, wall.loss)
_BUILD = (wall.mortar_source, wall.mortar_given, wall.unit_strength, wall.thickness, wall.material)
_STANDS = given(plan.wall_present, ~OPENED_UP)
_BRICK = (*wall.FIRED, *wall.AUTOCLAVED)
_LAID_IN_MORTAR = (*wall.BRICK_OR_BLOCK, *wall.DRESSED, "flat_rubble")


def _work(
    measure: str, member: Member, clause: str, source: str | None, changes: dict[str, Json], *quantities: Quantity
) -> Work:
    return Work(f"{measure}:{member.id}", MEASURES[measure], clause, source, member.name, changes, quantities, member)


def _is(house: House, member: Member, *materials: str) -> bool:
    return house(wall.material.is_(*materials), member) is True


def _still_moving(house: House) -> bool:
    """Damage from settlement or crushing would come back, so it waits for an engineer."""
    causes = (site.settlement.is_("serious"), site.settlement_crack.exists, wall.crush_width.exists, wall.too_slender)
    return any(house(cause) is True for cause in causes)


def _as_new(house: House, member: Member) -> dict[str, Json]:
    """A wall that is built again has none of the old one's damage, seen or not."""
    asked = [wall.crack, wall.leaning, wall.hollow, wall.decay]
    asked += [wall.laying] * _is(house, member, *wall.STONE) + [wall.loss] * (house.system == "earth")
    now = {fact: house.context.answer(fact.key(member)) for fact in asked}
    return {
        fact.key(member): fact.sound for fact, value in now.items() if isinstance(value, Unknown) or value != fact.sound
    }


def _masonry(amount: object) -> Quantity:
    return quantity("砌体", "Masonry", amount, "m3")


def _least_thickness(house: House, material: str) -> int:
    usual = {"flat_rubble": 400, "adobe": 300, "rammed_earth": 300}.get(material, 240)
    return max(usual, int(house.size(basis.least_thickness) or 0))


def _own_weight(house: House, member: Member) -> dict[str, Json]:
    return {basis.unit_weight.key(member): NONE} if house(basis.loads.is_("entered")) is True else {}


def _on_record(house: House, member: Member) -> dict[str, Json]:
    """New mortar is sampled, though the old was only estimated."""
    return {wall.mortar_proven.key(member): True} if house(wall.mortar_source.is_("estimated")) is not False else {}


def wall_work(house: House, missed: Sequence[Finding]) -> Iterator[Work]:
    for finding in missed:
        member, about = finding.member, finding.check.about
        if about[:1] == (laying.mud_mortar,):
            yield from _relay_stone(house, finding.clause)
        elif member is None or "wall" not in member.ids:
            continue
        elif wall.buttress_depth in about:
            changes: dict[str, Json] = {wall.buttress_depth.key(member): 250, wall.buttress_width.key(member): 370}
            yield _work("buttress", member, finding.clause, "9.5.2", changes, quantity("墙垛", "Buttress", 1, "place"))
        elif about and about[0] in _DAMAGE:
            yield from _mend(house, member, finding)
        elif about and about[0] in _BUILD:
            yield from relay(house, member, finding.clause)


def _mend(house: House, member: Member, finding: Finding) -> Iterator[Work]:
    if _still_moving(house):
        return
    clause, earth, fact = finding.clause, _is(house, member, *wall.EARTH), finding.check.about[0]
    mended: dict[str, Json] = {wall.crack.key(member): NONE}
    one = quantity("按现场量出的范围", "As far as the damage runs", 1, "wall")
    if house(WRITTEN_OFF, member) is True or house(WORN, member) is True or fact is wall.laying:
        # Rebuilding claims only the old mortar's strength, so it needs that to be known.
        stronger = list(relay(house, member, clause))
        if stronger and not is_bounded(house(wall.mortar, member)):
            yield from stronger
        else:
            source = None if earth else "10.5.2" if _is(house, member, *wall.STONE) else "7.5.2"
            yield _work("rebuild", member, clause, source, _as_new(house, member), _masonry(house.volume(member)))
    elif fact is not wall.crack:
        seen = (each for each in (wall.hollow, wall.decay) if house(each.is_(NONE), member) is False)
        changes = {each.key(member): NONE for each in (*seen, *[wall.loss] * (house(wall.loss.exists, member) is True))}
        yield _work("patch", member, clause, "9.5.1" if earth else None, dict(changes), one)
    elif earth:
        yield _work("fill_crack", member, clause, "9.5.1", mended, one)
    elif _is(house, member, *_BRICK, *wall.DRESSED):
        from rules.wenchuan_2008.works.repair_walls import FACING, STRIP  # loads that whole standard

        if house(FACING, member) is not False:  # the heavier band, until it is ruled out
            both = quantity("面层，两面合计", "Facing, both sides", house.total([house.face(member)] * 2), "m2")
            yield _work("mesh_facing", member, clause, "7.5.1-3", mended, both)
        elif house(STRIP, member) is not False:
            yield _work("mesh_strip", member, clause, "7.5.1-2", mended, one)
        else:
            yield _work("fill_crack", member, clause, "7.5.1-1", mended, one)


def relay(house: House, member: Member, clause: str) -> Iterator[Work]:
    """In its own material; or in brick, where a house of another kind has a wall of cobbles, earth or boards."""
    old, thickness, changes = house(wall.material, member), house(wall.thickness, member), _as_new(house, member)
    if house.system == "earth" or not isinstance(old, str) or (changes and _still_moving(house)):
        return
    if old not in _LAID_IN_MORTAR and (house.system == "stone" or house(wall.bearing, member) is not False):
        return
    material = old if old in _LAID_IN_MORTAR else "fired_solid"
    least = _least_thickness(house, material)
    if material != old:
        changes |= {wall.material.key(member): material} | _own_weight(house, member)
    if material != old or (is_bounded(thickness) and bounds(thickness)[0] < least):
        changes[wall.thickness.key(member)] = least
    if material in wall.BRICK_OR_BLOCK:
        units, needed = house(wall.unit_strength, member), 15 if material in wall.AUTOCLAVED else Fraction("7.5")
        if material != old or (is_bounded(units) and bounds(units)[0] < needed):
            changes[wall.unit_strength.key(member)] = max(int(needed), 10)
    changes |= {wall.mortar_given.key(member): STRONGEST_MORTAR} | _on_record(house, member)
    face, thicker = house.face(member), changes.get(wall.thickness.key(member))
    volume = face * thicker / 1000 if thicker and not isinstance(face, Unknown) else house.volume(member)
    yield _work("relay", member, clause, "5.3.1-2", changes, _masonry(volume))


def _relay_stone(house: House, clause: str) -> Iterator[Work]:
    """The survey says that there is mud, but not in which walls, so it takes them all."""
    stone = [each for each in house.walls if house(wall.material.is_(*wall.STONE), each) is not False]
    parts = [work for each in stone for work in relay(house, each, clause)]
    if len(parts) == len(stone) and not house.context.listing(plan.WALLS).gaps:
        changes = {key: value for part in parts for key, value in part.changes.items()} | {laying.mud_mortar.id: False}
        amounts = [part.quantities[0].amount for part in parts]
        volume = house.total(Unknown(frozenset()) if each is None else each for each in amounts)
        where = Text("全部石墙", "every stone wall")
        yield Work("relay:stone", MEASURES["relay"], clause, "5.3.1-2", where, changes, (_masonry(volume),))


def _checked_again(house: House) -> dict[str, Json]:
    """An engineer's finding was for the house as it stood."""
    return {basis.capacity_adequate.id: None} if house(basis.capacity_adequate) is True else {}


def new_walls(house: House, clause: str) -> Iterator[Work]:
    """One on each bay line that has none, or one that is mostly opening, like the other cross walls."""
    used = Counter(house(wall.material, each) for each in house.walls if "cross" in each.tags)
    fit = wall.EARTH if house.system == "earth" else _LAID_IN_MORTAR
    material = next((each for each, _ in used.most_common() if each in fit), None)
    if material is None and house.system in ("earth", "stone"):
        return
    material = material or "fired_solid"
    storeys, thickness = house.context.listing(plan.STOREYS).members, _least_thickness(house, material)
    for storey in storeys:
        for bay in house.context.listing(plan.BAYS).members[:-1]:
            member = plan.WALLS.parse(f"{storey.id}-x{bay.id}")
            if member is None or house(_STANDS, member) is not False:
                continue
            above = house.answers.values.get(f"wall.bearing@{int(storey.id) + 1}-x{bay.id}") is True
            facts: dict[Fact, Json] = {
                plan.wall_present: True,
                wall.material: material,
                wall.thickness: thickness,
                wall.bearing: above or house.system == "mixed",  # 8.2.2-5 counts only bearing walls
                openings.openings: "0.9x2.1",
                **{fact: fact.sound for fact in _DAMAGE[:4]},
                **({wall.loss: NONE} if material in wall.EARTH else {wall.mortar_given: STRONGEST_MORTAR}),
                **({wall.laying: "good"} if material in wall.STONE else {}),
                **({wall.unit_strength: 15} if material in wall.BRICK_OR_BLOCK else {}),
            }
            changes = {fact.key(member): value for fact, value in facts.items()}
            face = house.face(member)
            volume = face if isinstance(face, Unknown) else face * thickness / 1000
            footing = [quantity("基础", "Foundation", house.product(plan.depth), "m")] * (storey.id == "1")
            source = {"earth": "9.5.3", "stone": "10.5.5"}.get(str(house.system), "7.5.4")
            changes |= _own_weight(house, member) | _checked_again(house)
            changes |= {} if material in wall.EARTH else _on_record(house, member)
            yield _work("new_wall", member, clause, source, changes, _masonry(volume), *footing)


def infills(house: House, member: Member, clause: str) -> Iterator[Work]:
    """The widest window, the two widest, and so on. The front keeps half of its windows."""
    key, rows = openings.openings.key(member), house(openings.openings, member)
    if not isinstance(rows, tuple) or key in house.answers.unconfirmed or not _is(house, member, *_LAID_IN_MORTAR):
        return
    left = [row._replace(times=1) for row in rows for _ in range(row.times)]
    windows = sorted((each for each in left if each.height < LOWEST_DOOR), reverse=True)
    area = Fraction(0)
    for count, window in enumerate(windows[: len(windows) // 2 if "front" in member.tags else None], 1):
        left.remove(window)
        area += window.width * window.height
        after = openings.openings.write([row._replace(times=times) for row, times in Counter(left).items()])
        where = Text("{wall}，{count} 个", "{wall}, {count} of them").format(wall=member.name, count=count)
        amounts = (quantity("封堵面积", "Area to fill", area, "m2"),)
        yield Work(
            f"infill:{member.id}:{count}", MEASURES["infill"], clause, None, where, {key: after}, amounts, member
        )


def light_roof(house: House, clause: str) -> Iterator[Work]:
    weighed = house(basis.loads.is_("entered")) is not False and house(basis.roof_load.exists) is not False
    heavy = ~roof.covering.is_("steel_sheet", "fibre_sheet") | roof.bed.exists
    if house(roof.TIMBER_ROOF & heavy) is True and not weighed:
        changes: dict[str, Json] = {roof.covering.id: "steel_sheet", roof.bed.id: NONE}
        area = quantity("屋面，按水平投影", "Roof, on plan", house.product(plan.house_length, plan.depth), "m2")
        yield Work("light_roof", MEASURES["light_roof"], clause, None, None, changes, (area,))


def calculate(house: House, clause: str) -> Work:
    changes: dict[str, Json] = {basis.method.id: "calculation"}
    if basis.loads.id not in house.answers.values:
        changes[basis.loads.id] = "standard"
    amounts = (quantity("验算", "Calculation", 1, "house"),)
    return Work("calculate", MEASURES["calculate"], clause, None, None, changes, amounts)
