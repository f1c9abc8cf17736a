"""The least gain that each facing must give, in twentieths."""

from __future__ import annotations

from fractions import Fraction
from math import ceil

from rules.capacity.calculation import Sheet
from rules.capacity.piers import piers_of
from rules.engine import Assessment, Outcome, Reason
from rules.engine.values import bounds, is_bounded
from rules.facts import strengthening
from rules.planning import conditions, walls
from rules.planning.house import House

STEPS = 20
_BEYOND = strengthening.MOST_GAIN * STEPS + 1


def needed_gains(trial: Assessment, *, piers: bool = True) -> dict[str, Fraction | None]:
    """By faced wall, from a trial in which each has some gain. None where no possible gain is enough.

    A gain changes no wall's load, so it is the wall's shear over its capacity without the facing.
    With `piers`, it also allows for piers that may be too slender, which takes further trials.
    """
    house = House(trial.answers)
    house.context = trial.context
    least = {id: STEPS for id, each in house.walls.items() if walls.is_faced(house, each)}
    in_doubt = False
    for sheet in (each for each in trial.sheets("appendix_a") if isinstance(each, Sheet)) if least else ():
        for id, result in sheet.walls.items():
            if result.sections and result.sections[0].least and is_bounded(result.wall.shear):
                in_doubt |= bool(piers_of(house.context.of(result.member), result.member).doubtful)
                if id in least:
                    bare = result.sections[0].least / bounds(house(strengthening.FACING_GAIN, result.member))[0]
                    least[id] = min(max(ceil(STEPS * bounds(result.wall.shear)[1] / bare), STEPS), _BEYOND)
    if in_doubt and piers:
        least = _by_trying(house, trial, least)
    return {id: None if each == _BEYOND else Fraction(each, STEPS) for id, each in least.items()}


def _by_trying(house: House, trial: Assessment, least: dict[str, int]) -> dict[str, int]:
    """Piers that may be too slender can call for more. One calculation tries a figure on every wall."""
    checks = [(check, part.part) for each, part in trial.applied for check in each.checks if check.clause == "A.2.1"]
    ranges, tries = (
        {id: (low, _BEYOND) for id, low in least.items()},
        {id: low for id, low in least.items() if low < _BEYOND},
    )
    while tries:
        answers = (conditions.gain_answers(house.walls[id], Fraction(at, STEPS)) for id, at in tries.items())
        weak = {
            each.member.id
            for each in house.changed(*answers).findings(checks)
            if each.member
            and each.outcome in (Outcome.NOT_MET, Outcome.UNKNOWN)
            and all(gap.reason is not Reason.OFF_TABLE for gap in each.gaps)
        }
        ranges |= {id: (at + 1, ranges[id][1]) if id in weak else (ranges[id][0], at) for id, at in tries.items()}
        tries = {id: (low + high) // 2 for id, (low, high) in ranges.items() if low < high}
    return {id: low for id, (low, _) in ranges.items()}
