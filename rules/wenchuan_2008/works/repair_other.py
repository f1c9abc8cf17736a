"""Damage that no repair clause reads. It can be recorded in any house, and is listed for an engineer."""

from __future__ import annotations

from rules.engine import Defective, Fact, Text, given
from rules.facts import dangers, frame, laying, roof, site, wall
from rules.wenchuan_2008.whole_house import MAIN_BLOCK
from rules.wenchuan_2008.works import rulings
from rules.wenchuan_2008.works.measures import Repairs
from rules.wenchuan_2008.works.terms import REPAIR

DAMAGE: list[Fact] = [
    *(site.settlement, site.settlement_crack, frame.columns_damaged, laying.chimney_loose, laying.masonry_on_eaves),
    *(wall.loss, wall.crack_under_beam, wall.crush_width, wall.too_slender, wall.laying),
    *(fact for fact in roof.CONDITION.facts if fact.adverse),
]
_FLAKED = wall.material.is_(*wall.EARTH) & ~dangers.WORN.when  # which 9.5.1 makes good
_NO_DAMAGE = Text("没有此损坏：{what}", "There is no such damage: {what}")
_CALL = Text(
    "导则对此没有给出做法（{what}）。先支顶、围挡，请工程师处理。",
    "The guideline has no measure for this ({what}). Prop it, keep people away and call an engineer.",
)

# It applies only to damage that was recorded, and so puts no question to other houses.
ch = Repairs(applies=Defective(*DAMAGE))
for fact in DAMAGE:
    ch.measure(
        "engineer",
        "4.5",
        given(fact.recorded, ~_FLAKED) if fact is wall.loss else fact.recorded,
        _NO_DAMAGE.format(what=fact.name),
        _CALL.format(what=fact.name),
        when=given(REPAIR if fact.owner or fact.again else REPAIR & MAIN_BLOCK, Defective(fact)),
        each=fact.owner,
        rulings=(rulings.UNLISTED,),
    )
