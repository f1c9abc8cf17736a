"""What is printed beside a conclusion that rests on a county's decisions, or on the strict reading of a house's weight."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Assessment, Text
from rules.facts import county
from rules.facts.county import StandingDecision
from rules.settling import decided, forms

BY_READING_ALONE = Text(
    "这栋房屋不满足，只因底层墙体的全部重量都计入了地震作用（Q21）。若按另一种读法，不计底层下半段墙重，结论为“{name}”。采用哪种读法，可由县里的工程师认定。",
    "This house fails only because the whole weight of its lowest walls counts in the earthquake load (Q21). "
    "With the lowest half-storey left out, the result would be “{name}”. A county's engineer may decide which reading holds.",
)


class Ground(NamedTuple):
    decision: StandingDecision
    says: Text
    credit: Text


class Remarks(NamedTuple):
    grounds: list[Ground]
    filled_in: list[Text]  # the questions whose answers come from them
    by_reading_alone: Text | None


def ground(decision: StandingDecision) -> Ground:
    return Ground(decision, forms.says(decision), forms.credit(decision))


def remarks(assessment: Assessment) -> Remarks:
    lighter = decided.by_lighter_reading(assessment)
    reading = BY_READING_ALONE.format(name=lighter.conclusion.name) if lighter else None
    ids = {key.partition("@")[0] for key in county.presumed(assessment.answers.values) if key in assessment.asked}
    filled_in = [fact.name for id, fact in assessment.standard.facts.items() if id in ids]
    return Remarks([*map(ground, decided.leaned_on(assessment))], filled_in, reading)
