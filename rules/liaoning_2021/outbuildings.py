"""The warning for a dangerous outbuilding that cannot harm the dwelling. It raises no alarm, but people go into it."""

from __future__ import annotations

from rules.engine import Calculation, Context, Member, Note, Text, Value
from rules.engine.alarms import raised
from rules.facts import blocks, dangers


def _in_danger(context: Context, _: Member | None) -> Value:
    harmless = [each for each in blocks.BLOCKS.views(context) if blocks.decides(each) is False]
    return bool(harmless) and any(context.of(each.member) in harmless for each in raised(dangers.SIGNS, context.whole))


_READS = Text("不影响结论的附属房有危险迹象", "an outbuilding that decides nothing shows a danger sign")
IN_DANGER = Note(
    "2.0.5-2",
    Calculation(_READS, _in_danger, [], reads=_READS),
    Text(
        "附属房有倒塌危险：不要进去，也不要靠近，尽快修好或拆掉。住房的鉴定结论不包括它。",
        "An outbuilding is dangerous. Keep out of it and away from it, and have it mended or taken down soon. "
        "The conclusion for the house does not cover it.",
    ),
)
