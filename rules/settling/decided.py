"""Applying a county's standing decisions to a house, and finding those that its result leans on."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rules.engine import Answers, Assessment, Context, Member, Outcome, Reason, Standard, Unknown, Value, assess, locate
from rules.engine.context import DECIDED
from rules.engine.fact import Fact, Json
from rules.engine.numbers import tidy
from rules.engine.values import at_most, span
from rules.facts import county, frame, laying, roof, strengthening, wall
from rules.facts.county import Decided, StandingDecision
from rules.facts.plan import WALLS

STANDARD_ID = "liaoning-2021"
# The hidden ties and ring beams that may be presumed absent, each with the answer that says so.
ABSENT: dict[Fact, Json] = {
    **dict.fromkeys((laying.ring_plinth, laying.ring_middle, laying.ring_floor, laying.ring_roof), "none"),
    **dict.fromkeys((laying.junction_ties, laying.materials_tied, laying.ring_tied_to_posts), False),
    **dict.fromkeys((laying.partition_sides_loose, laying.stairwell_untied), True),
    **dict.fromkeys((frame.walls_tied, roof.eaves_tie, roof.eaves_tie_fixed, roof.cross_braced), False),
    **dict.fromkeys((roof.purlins_tied, roof.gables_anchored), False),
}
STRENGTHS = (wall.unit_strength, wall.mortar_given)
ABOUT = 5  # years either side of "about 1985"
_DECADES = dict(zip("三四五六七八九", "3456789", strict=True))


class Place(NamedTuple):
    county: str = ""
    township: str = ""
    village: str = ""
    built: str = ""


def years(built: str) -> tuple[int, int] | None:
    """The first and last year in which a house may have been built, from the surveyor's words."""
    text = re.sub("([三四五六七八九])十", lambda found: _DECADES[found[1]] + "0", tidy(built).replace(" ", ""))
    if found := re.fullmatch(r"(?:上世纪|20世纪|19)?([3-9]0)(?:年代[初中末]?期?|'?s)|(20\d0)(?:年代|'?s)", text):
        first = int(found[2] or "19" + found[1])
        return first, first + 9
    year = r"(1\d{3}|20\d\d)"
    if found := re.fullmatch(rf"{year}年?[-~–至到/]{year}年?", text):
        return min(map(int, found.groups())), max(map(int, found.groups()))
    if found := re.fullmatch(rf"(约|大约|about|c\.?|~)?{year}(?:年|年\d\d?月|[-/.]\d\d?)?(左右|前后)?建?", text):
        doubt = ABOUT if found[1] or found[3] else 0
        return int(found[2]) - doubt, int(found[2]) + doubt
    return None


def holding(standard: Standard, decisions: Iterable[StandingDecision], place: Place) -> list[StandingDecision]:
    """Those for a house's place and period. A house of unknown age is in no period."""
    return [each for each in decisions if standard.id == STANDARD_ID and _covers(each, place)]


def _covers(decision: StandingDecision, place: Place) -> bool:
    area = (decision.county, decision.township, decision.village)
    if any(part and part != its for part, its in zip(area, place, strict=False)):
        return False
    if decision.built_from is None and decision.built_to is None:
        return True
    built = years(place.built)
    return built is not None and (decision.built_from or 0) <= built[0] and built[1] <= (decision.built_to or 9999)


def apply(standard: Standard, answers: Answers, decisions: Sequence[StandingDecision]) -> Answers:
    """The answers under these decisions, and no others. No answer but a plain "cannot tell" is ever replaced."""
    if not decisions and DECIDED not in answers.values:
        return answers
    values = dict(answers.values)
    for key in county.presumed(values):
        given = values[DECIDED].filled[key][0]
        values.pop(key) if given is None else values.update({key: given})
    values.pop(DECIDED, None)
    if decisions:
        filled: dict[str, tuple[Value, Value]] = {}
        values[DECIDED] = Decided(tuple(decisions), filled)
        filled |= {key: (values.get(key), now) for key, now in _fill(standard, Answers(values, answers.unconfirmed))}
        values |= {key: now for key, (_, now) in filled.items()}
    return Answers(values, answers.unconfirmed)


def _fill(standard: Standard, answers: Answers) -> Iterator[tuple[str, Value]]:
    absent = {id for each in county.of_kind(answers.values, "absent") for id in each.facts}
    whole = Context(answers)
    for id in whole.answered(strengthening.facing.id) if county.of_kind(answers.values, "facing") else ():
        yield from _gain(whole, WALLS.parse(id))
    for key, value in answers.values.items():
        if not is_unseen(value) or key in answers.unconfirmed:
            continue
        fact, member = locate(standard, key)
        if fact.id in absent and fact in ABSENT:
            yield key, fact.read(ABSENT[fact], key)
        for strength in STRENGTHS:
            if fact is strength and (least := wall.county_least(strength, whole.of(member), member)):
                yield key, span(least, strength.expected[1], value.gaps)


def _gain(whole: Context, member: Member | None) -> Iterator[tuple[str, Value]]:
    """For a wall that is recorded as faced, thickly enough, and has no gain of its own."""
    context, keys = whole.of(member), (strengthening.gain.key(member), strengthening.gain_source.key(member))
    sides, thickness = (
        each.evaluate(context, member) for each in (strengthening.facing, strengthening.facing_thickness)
    )
    decision = county.facing(whole.values, wall.material.evaluate(context, member), sides)
    own = whole.values.get(keys[0])
    if decision and (own is None or is_unseen(own)) and at_most(decision.values.get("facing_mm", 0), thickness) is True:
        yield from zip(keys, (decision.values[sides], decision.source), strict=True)


def is_unseen(value: Value) -> bool:
    """Whether the answer is "cannot tell", and nobody has given another."""
    return type(value) is Unknown and not value.told and value.because(Reason.CANNOT_TELL)


def in_force(answers: Answers) -> tuple[StandingDecision, ...]:
    return answers.values[DECIDED].decisions if DECIDED in answers.values else ()


def under(assessment: Assessment, decisions: Sequence[StandingDecision]) -> Assessment:
    """The same house under other decisions."""
    return assess(assessment.standard, apply(assessment.standard, assessment.answers, decisions))


def leaned_on(assessment: Assessment) -> list[StandingDecision]:
    """The decisions without which some finding would differ. Of two that say the same, both are named."""
    decisions = in_force(assessment.answers)
    if not decisions or (now := _outcomes(assessment)) == (bare := _outcomes(under(assessment, ()))):
        return []
    if len(decisions) == 1:
        return list(decisions)
    return [
        each
        for each in decisions
        if _outcomes(under(assessment, [each])) != bare
        or _outcomes(under(assessment, [other for other in decisions if other is not each])) != now
    ]


def _outcomes(found: Assessment) -> tuple[object, ...]:
    return found.conclusion, {(each.check, each.member and each.member.id, each.outcome) for each in found.findings}


def by_lighter_reading(assessment: Assessment) -> Assessment | None:
    """A failing house with the lowest half-storey of wall left out of its mass, if it would then not fail."""
    if assessment.standard.id != STANDARD_ID or not assessment.conclusion.fails:
        return None
    causes = [each for _, findings in assessment.decisions for each in findings]
    if not any(each.clause == "A.2.1" and each.outcome is Outcome.NOT_MET for each in causes):
        return None
    if county.half_wall_left_out(assessment.answers.values):
        return None
    other = under(assessment, [*in_force(assessment.answers), StandingDecision("", "half_wall")])
    return None if other.conclusion.fails else other
