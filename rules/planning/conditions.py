"""What a plan rests on that no builder can supply: a facing's gain, a test, a look, or an engineer's finding."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from rules.capacity.surveyed import MASONRY
from rules.engine import Assessment, Member, Reason, Text, Unknown, locate
from rules.engine.fact import Json
from rules.engine.numbers import show, to_json
from rules.engine.opinions import favourable
from rules.engine.values import bounds, is_bounded
from rules.facts import basis, county, plan, strengthening, wall
from rules.liaoning_2021 import STANDARD
from rules.mechanics.shear import mortar_columns
from rules.planning.house import House

# Where nobody has given a gain, a plan asks a facing for no more than this. It is Anju's own bound, and passes nothing.
MOST_ASKED = Fraction(3)
_SUPPOSED = "supposed"
_SIGNED = dict.fromkeys((basis.engineer.id, basis.qualification.id, basis.grounds.id), _SUPPOSED)
_AND = Text("、", ", ")


@dataclass(frozen=True)
class Gain:
    """The confirming engineer's figures for a facing on one face and on both, and their source."""

    one: Fraction | None = None
    both: Fraction | None = None
    source: str = ""


class Condition(NamedTuple):
    """`answers` are the least that would fulfil it. A gain also needs its source, and a finding its engineer."""

    kind: Literal["gain", "test", "engineer", "record", "look"]
    says: Text
    answers: Mapping[str, Json]


def supposed(house: House, conditions: Iterable[Condition]) -> House:
    """The house as it would be with these fulfilled. It is for trials, and is never stored."""
    answers: dict[str, Json] = {}
    for kind, _, each in conditions:
        answers |= each
        if kind == "gain":
            answers |= {key.replace(strengthening.gain.id, strengthening.gain_source.id): _SUPPOSED for key in each}
        elif kind == "engineer":
            answers |= {key: name for key, name in _SIGNED.items() if key not in house.values}
    return house.changed(answers) if answers else house


def gain_answers(member: Member, figure: Fraction, source: str = _SUPPOSED) -> dict[str, Json]:
    return {strengthening.gain.key(member): to_json(figure), strengthening.gain_source.key(member): source}


def decided_gain(house: House, member: Member) -> dict[str, Json]:
    """A county's figure for this wall's facing, as the rules will read it. It is not stored, as it may be withdrawn."""
    sides = house(strengthening.facing, member)
    decision = county.facing(house.values, house(wall.material, member), sides)
    thickness = house(strengthening.facing_thickness, member)
    if decision is None or bounds(thickness)[0] < decision.values.get("facing_mm", 0):
        return {}
    return gain_answers(member, decision.values[sides], decision.source[:200])


def gain_condition(member: Member, needed: Fraction) -> Condition:
    says = Text(
        "{wall}：面层须使受剪承载力提高到原来的 {gain} 倍以上，由工程师或县级认定给出系数和依据。",
        "{wall}: the facing must multiply the shear capacity by {gain} or more. An engineer or a standing decision gives the figure and its source.",
    )
    if needed == 1:
        says = Text(
            "{wall}：面层用于弥补材料或砌法的不足，须由工程师或县级认定给出增强系数（不小于 1）和依据。",
            "{wall}: the facing makes good weak material or laying. An engineer or a standing decision gives its gain, of 1 or more, and the source.",
        )
    return Condition(
        "gain", says.format(wall=member.name, gain=show(needed)), {strengthening.gain.key(member): to_json(needed)}
    )


def weakest_mortar(house: House, member: Member) -> Fraction | None:
    """The lowest column of the shear table. No facing can be counted on anything weaker."""
    material = house(wall.material, member)
    return (
        mortar_columns(MASONRY.get(material, "brick"))[0] if isinstance(material, str) and material != "light" else None
    )


def tests(house: House, among: Iterable[str] | None = None) -> list[Condition]:
    """For each strength that could not be told, or whose range reaches below what can be used."""
    wanted = None if among is None else set(among)
    found: dict[tuple[bool, Fraction], list[Member]] = {}
    for member in house.walls.values():
        leasts = [(wall.mortar_given, wall.mortar, weakest_mortar(house, member))]
        if house.is_of(member, *wall.BRICK_OR_BLOCK):
            units = Fraction(15) if house.is_of(member, *wall.AUTOCLAVED) else Fraction("7.5")
            leasts.append((wall.unit_strength, wall.unit_strength, units))
        elif house.is_of(member, "adobe") and is_bounded(mud := house(wall.mortar, member)):
            leasts.append((wall.unit_strength, wall.unit_strength, Fraction(bounds(mud)[1])))  # table A.2.2-2
        for fact, relied_on, least in leasts:
            value = house(relied_on, member)
            if least is None or not isinstance(value, Unknown) or value.because(Reason.UNANSWERED):
                continue
            doubted = wanted is None or not wanted.isdisjoint(gap.key for gap in value.gaps)
            if doubted and (not is_bounded(value) or bounds(value)[0] < least <= bounds(value)[1]):
                found.setdefault((fact is wall.unit_strength, least), []).append(member)
    return [_test(house, members, least, units=units) for (units, least), members in found.items()]


def _test(house: House, members: list[Member], least: Fraction, *, units: bool) -> Condition:
    where = (
        Text("各道墙", "Every wall") if len(members) == len(house.walls) else _AND.join(each.name for each in members)
    )
    what = (
        Text("块材强度不低于 MU{least}", "masonry units of MU{least}")
        if units
        else Text("砂浆不低于 M{least}", "mortar of M{least}")
    )
    says = Text(
        "{where}：须经检测或县级认定，确认{what}。", "{where}: a test or a standing decision must show {what} or more."
    )
    facts = (
        {wall.unit_strength: to_json(least)} if units else {wall.mortar_given: to_json(least), wall.mortar_proven: True}
    )
    answers = {fact.key(each): value for each in members for fact, value in facts.items()}
    return Condition("test", says.format(where=where, what=what.format(least=show(least))), answers)


_FINDINGS = {
    basis.site_adequate.id: Text("工程师鉴定场地满足要求。", "An engineer must find the site adequate."),
    basis.foundation_adequate.id: Text(
        "工程师鉴定地基基础满足要求。", "An engineer must find the foundations adequate."
    ),
    basis.capacity_adequate.id: Text(
        "工程师另行验算加固后的承载力并认定满足；验算后可能还要增加措施。",
        "An engineer must check the strengthened house's capacity and find it adequate. The check may call for more work.",
    ),
    basis.support_adequate.id: Text(
        "工程师复核上层墙的支承。", "An engineer must check again what carries the upper walls."
    ),
}


def findings(house: House, found: Assessment) -> Iterator[Condition]:
    """Those that the rules wait for, and those given for the house as it stood, which lapse with the work."""
    if any(house(plan.NOT_A_BOX, block) is not False for block in house.blocks):
        return  # parts of it are not drawn, so nobody knows what work they need
    blank = {gap.key for gap in found.missing if gap.reason is Reason.UNANSWERED} - {basis.support_adequate.id}
    lapsing = set(favourable(STANDARD, house.answers)) & found.asked - {basis.site_adequate.id}
    beyond = any(
        gap.reason is Reason.OFF_TABLE for each in found.findings if each.clause == "A.2.1" for gap in each.gaps
    )
    for key, says in _FINDINGS.items():
        if key == basis.capacity_adequate.id and beyond and house.values.get(key) is not False:
            yield Condition("engineer", says, {basis.method.id: "engineer", key: True})
        elif key in blank or key in lapsing:
            yield Condition("engineer", says, {key: True})


def strays(found: Assessment) -> Iterator[Condition]:
    """A record about a material that the house does not have. Damage to a wall, or a danger, is never one."""
    says = Text(
        "有一条记录与这栋房屋的做法对不上，须核实后撤回；若属实，方案须重做。{what}",
        "One record does not fit how this house is built. Check it and withdraw it; if it is true, plan again. {what}",
    )
    for each in found.unplaced if not found.urgent else ():
        if each.member is None:
            yield Condition("record", says.format(what=each.says), {each.key: None})


def looks(found: Assessment) -> Iterator[Condition]:
    """Defects of the whole house that nobody has looked for yet. A wall's own state must be surveyed first."""
    blank = sorted({gap.key for gap in found.missing if gap.key and gap.reason is Reason.UNANSWERED})
    facts = {key: fact for key in blank if (fact := locate(STANDARD, key)[0]).sound is not None and not fact.owner}
    says = Text(
        "开工前须补查以下各项，确认没有问题；若有，方案须重做：{what}。",
        "These must be looked at before work begins, and found sound. If one is not, plan again: {what}.",
    )
    if facts:
        what = _AND.join(fact.name for fact in dict.fromkeys(facts.values()))
        yield Condition("look", says.format(what=what), {key: fact.sound for key, fact in facts.items()})
