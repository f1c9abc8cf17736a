"""The six ways of closing a gap in a survey, easiest first."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Gap, Reason, Standard, Text
from rules.engine.units import MPA
from rules.facts import basis, laying, roof, site, strengthening


class Way(NamedTuple):
    id: str
    name: Text
    how: Text


MEASURE = Way(
    "measure",
    Text("补看、补量", "Look and measure"),
    Text("在现场就能答，带上卷尺即可。", "These can be answered on the spot, with a tape measure."),
)
ROOF = Way(
    "roof",
    Text("进顶棚查看", "Look above the ceiling"),
    Text("从检查口进去，或揭开一小块顶棚。", "Go up through a hatch, or take down a small piece of the ceiling."),
)
OPEN = Way(
    "open_up",
    Text("剔开查看", "Open up"),
    Text(
        "剔开一小块抹灰，或在墙脚挖一个小坑；有施工资料的，也可据以填写。",
        "Strip a patch of render, or dig a small pit at the wall's foot. This house's building records serve too.",
    ),
)
MORTAR = Way(
    "test_mortar",
    Text("检测砂浆强度", "Test the mortar"),
    Text("用贯入仪或回弹仪检测，再把来源改为“检测”。", "Use a penetration or rebound test, then record it as tested."),
)
UNITS = Way(
    "test_units",
    Text("检测砖、砌块等材料的强度", "Test the bricks, blocks or other material"),
    Text("现场回弹，或取样送检。", "Use a rebound hammer, or send samples to a laboratory."),
)
ENGINEER = Way(
    "engineer",
    Text("请工程师判定", "Ask an engineer"),
    Text("须写明工程师的姓名、资格和依据。", "The finding needs a name, a qualification and a source."),
)
WAYS = (MEASURE, ROOF, OPEN, MORTAR, UNITS, ENGINEER)

_FROM_AN_ENGINEER = (strengthening.gain, strengthening.gain_source)
_ABOVE_THE_CEILING = (roof.BUILD, roof.FLOOR, roof.SEATING, roof.TIES, roof.CONDITION)
_BEHIND_THE_RENDER = (laying.LAYING, laying.JUNCTIONS, laying.RINGS, site.PLINTH)


def way_of(standard: Standard, gap: Gap) -> Way:
    fact = standard.facts.get((gap.key or "").partition("@")[0])
    if fact is None:
        return ENGINEER if gap.reason is Reason.OFF_TABLE else MEASURE
    topic = standard.topic_of[fact]
    if (
        topic is basis.ENGINEER
        or fact in _FROM_AN_ENGINEER
        or fact.id.startswith("engineer.")
        or gap.reason is Reason.OFF_TABLE
    ):
        return ENGINEER
    if gap.reason not in (Reason.CANNOT_TELL, Reason.RANGE):
        return MEASURE
    if fact.unit == MPA or fact.id.startswith("mortar."):
        return MORTAR if "mortar" in fact.id else UNITS
    if fact.hidden or (gap.reason is Reason.CANNOT_TELL and topic in _BEHIND_THE_RENDER):
        return OPEN
    return ROOF if topic in _ABOVE_THE_CEILING else MEASURE
