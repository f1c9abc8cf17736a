"""Keeping questions off the pages that were left: those that the rules reach late are put early, or moved on.

A section names the questions that move on to it. `tests/webapp/survey/test_order.py` finds any that is overlooked.
"""

from __future__ import annotations

from collections.abc import Mapping

from rules.engine import Assessment, Fact, Member
from rules.facts import blocks, layers, plan, roof, wall

Keys = dict[str, Member | None]

# Each of these is put just before another question: where it is looked at, or where the answer that brings it up is.
BEFORE: dict[Fact, Fact] = {plan.facing: plan.storeys, roof.purlins_on_cross_walls: wall.unit_strength}
# The rules may come to these only after a later page. They are put as soon as the question beside them is.
_EXPECTED: dict[Fact, Fact] = {
    plan.depth: plan.bays,
    roof.form: roof.frame,
    wall.mortar_source: wall.material,
    wall.mortar_given: wall.material,
}
_OF_A_BASE = (layers.base_height, layers.base_thickness, layers.base_mortar_given)  # put once a base is recorded
# These count once they are recorded. They are offered beside another question, and may be left blank.
OPTIONAL: dict[Fact, Fact] = {plan.facing: plan.bays, layers.base: wall.material, layers.skin: wall.material}


def keys_of(assessment: Assessment, fact: Fact) -> Keys:
    members = assessment.context.listing(fact.owner).members if fact.owner else (None,)
    return {fact.key(member): member for member in members}


def unasked(assessment: Assessment, asked: Mapping[Fact, Keys]) -> dict[Fact, Keys]:
    """What an appraisal's pages show though no rule asks for it, or none does yet."""
    known, values = assessment.standard.facts, assessment.answers.values
    beside = (*_EXPECTED.items(), *OPTIONAL.items())
    found = {fact: keys_of(assessment, fact) for fact, other in beside if asked.get(other) and fact.id in known}
    for part in blocks.BLOCKS.views(assessment.context) if asked.get(plan.bays) else ():
        own = part.part
        storeys, is_sloping = part.values.get(plan.storeys.id), part.values.get(roof.form.id, "flat") != "flat"
        wanted = {
            plan.depth: own is not None,
            roof.rise: own is not None and is_sloping,
            roof.form: own is not None and roof.frame.key(own) in assessment.asked,
            roof.floor: storeys == 2 and roof.frame.key(own) in assessment.asked,
        }
        for fact in (fact for fact, is_wanted in wanted.items() if is_wanted and fact.id in known):
            found[fact] = {**found.get(fact, {}), fact.key(own): own}
    if based := [member for key, member in found.get(layers.base, {}).items() if values.get(key) in wall.STONE]:
        found |= {fact: {fact.key(member): member for member in based} for fact in _OF_A_BASE}
    return found
