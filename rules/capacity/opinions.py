"""What an engineer's findings on a rural house rest on."""

from __future__ import annotations

from collections.abc import Sequence

from rules.engine import Fact, Number, Topic, YesNo
from rules.engine.standard import Opinion
from rules.facts import basis, plan, roof, site, wall


def opinions(topics: Sequence[Topic]) -> list[Opinion]:
    """Each yes or no whose id begins `engineer.`, each limit and each entered weight.

    A yes rests on the whole house, unless it is about the site.
    """
    facts = [fact for topic in topics for fact in topic.facts]
    findings = [fact for fact in facts if isinstance(fact, YesNo) and fact.id.startswith("engineer.")]
    apart = {*findings, *basis.ENGINEER.facts, *basis.OUTLOOK.facts, *basis.METHOD.facts}
    house = [fact for fact in facts if fact not in apart]
    ground: list[Fact] = [site.intensity, *site.GROUND.facts]
    kind_of_house: list[Fact] = [site.intensity, site.system, plan.storeys, wall.material, *roof.BUILD.facts]
    limits = (fact for fact in facts if isinstance(fact, Number) and fact.id.startswith("limits."))
    least = {basis.least_thickness, basis.least_beam_bearing, basis.least_purlin_bearing}
    return [
        *(Opinion(fact, ground if fact is basis.site_adequate else house) for fact in findings),
        *(Opinion(fact, [each for each in kind_of_house if each in facts], least=fact in least) for fact in limits),
        # An entered weight is of one build-up. Once that changes, the weight could be any greater one.
        *(Opinion(fact, roof.BUILD.facts, least=True) for fact in (basis.roof_load, basis.floor_load)),
        Opinion(basis.unit_weight, [wall.material], least=True),
    ]
