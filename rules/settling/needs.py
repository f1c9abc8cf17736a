"""Which tests and standing decisions a house waits for, cheaply enough to keep for every house of a county."""

from __future__ import annotations

from rules.engine import Assessment, Gap, Text, locate
from rules.facts import wall
from rules.facts.county import StandingDecision
from rules.settling import decided, forms
from rules.settling.ways import MORTAR, UNITS, WAYS, way_of

ABSENT, HALF_WALL = "absent", "half_wall"
_ALL_ABSENT = StandingDecision("", "absent", facts=tuple(fact.id for fact in decided.ABSENT))
_TESTS = {
    MORTAR.id: Text("抽检砂浆强度：{material}", "Sample tests of mortar: {material}"),
    UNITS.id: Text("抽检块材强度：{material}", "Sample tests of the units: {material}"),
}
NEEDS: dict[str, Text] = {
    **{way.id: way.name for way in WAYS},
    **{
        f"{id}:{code}": test.format(material=name)
        for id, test in _TESTS.items()
        for code, name in wall.material.options.items()
    },
    **{kind: name for kind, name in forms.KINDS.items() if kind in (ABSENT, HALF_WALL)},
}


def needs(found: Assessment) -> dict[str, bool]:
    """Each need, and whether meeting it alone would settle the house. A test's id ends in its material."""
    if found.standard.id != decided.STANDARD_ID:
        return {}
    if not found.conclusion.pending:
        return {HALF_WALL: True} if decided.by_lighter_reading(found) else {}
    each = {_need(found, gap) for gap in found.missing}
    waits = dict.fromkeys(sorted(each), len(each) == 1)
    unseen = (gap.key for gap in found.missing if gap.key and decided.is_unseen(found.answers.values.get(gap.key)))
    if any(key.partition("@")[0] in _ALL_ABSENT.facts for key in unseen):
        waits[ABSENT] = not decided.under(found, [*decided.in_force(found.answers), _ALL_ABSENT]).conclusion.pending
    return waits


def _need(found: Assessment, gap: Gap) -> str:
    way = way_of(found.standard, gap)
    if gap.key and way.id in _TESTS:
        fact, member = locate(found.standard, gap.key)
        if fact in decided.STRENGTHS and isinstance(
            made_of := wall.material.evaluate(found.context.of(member), member), str
        ):
            return f"{way.id}:{made_of}"
    return way.id


def decided_by(need: str) -> tuple[str, str]:
    """The kind of standing decision that meets a need, if any does, and for which material."""
    way, _, material = need.partition(":")
    return ("strength" if material else way if way in forms.KINDS else ""), material
