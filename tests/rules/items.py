"""Table rows for the chapter tests: one thing wrong in a sound house, and what follows from it."""

from typing import NamedTuple

import pytest

from tests.rules.houses import ADVISORY, NOT_MET, UNANSWERED, UNKNOWN, Limit, changed, outcome, survey

INTENSITIES = {6: ("6",), 7: ("7", "7(0.15g)"), 8: ("8", "8(0.30g)")}
# An engineer vouches for the capacity, so that only the detail under test decides.
VOUCHED = {
    "capacity.method": "engineer",
    "engineer.capacity_adequate": True,
    "engineer.name": "虚构的工程师",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "虚构的报告",
}


class Item(NamedTuple):
    """With `key` = `bad`, `clause` is missed. `step` decides the conclusion; with no step the miss is only advice."""

    clause: str
    house: object
    key: str
    bad: object
    then: str = "meets"
    step: str | None = None

    def check(self):
        assert survey(self.house).conclusion.id == "meets"
        found = survey(self.house, {self.key: self.bad})
        assert outcome(found, self.clause) is (NOT_MET if self.step else ADVISORY)
        assert found.conclusion.id == self.then
        assert self.step in (steps(found) or [None])
        for blank in (UNANSWERED, "cannot_tell"):
            found = survey(self.house, {self.key: blank})
            assert outcome(found, self.clause) is UNKNOWN
            assert not self.step or found.conclusion.id == "incomplete"


def items(*cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: f"{case.clause} {case.key} {case.bad}")


def steps(assessment):
    """The clauses of the verdict steps that decided."""
    return [decision.step.clause for decision in assessment.decisions]


def conflicts(assessment):
    """The answers that are queried as contradicting others."""
    return {gap.key for gap in assessment.missing if gap.reason == "conflict"}


def variant(house, *changes, **named):
    return lambda: changed(house, *changes, **named)


def piers(clause, house, degree, least):
    """Limits for wall lengths given in millimetres, in every zone of one degree. One short length means repair."""
    return [
        Limit(clause, house, key, f"{mm} mm", f"{mm - 1} mm", {"site.intensity": intensity}, then="repair")
        for intensity in INTENSITIES[degree]
        for key, mm in least.items()
    ]
