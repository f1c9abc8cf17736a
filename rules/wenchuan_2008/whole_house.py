"""Conditions that look across a house's blocks. The chapters themselves see one block at a time."""

from __future__ import annotations

from collections.abc import Iterable

from rules.engine import Calculation, Context, Expr, Line, Member, Text, Unknown, Value
from rules.engine.values import settle
from rules.facts import blocks
from rules.facts.blocks import BLOCKS

_MAIN = Text("这是房屋的主体", "this is the main block")
MAIN_BLOCK = Calculation(_MAIN, lambda context, _: context.part is None, [], working=lambda *_: (), reads=_MAIN)


def counted(context: Context) -> list[Context]:
    """Every block but an outbuilding that endangers nobody."""
    return [each for each in BLOCKS.views(context) if blocks.decides(each) is not False]


def in_any_block(holds: Expr) -> Expr:
    """Whether something holds of a block that counts."""

    def function(context: Context, _: Member | None) -> Value:
        return settle((holds.evaluate(each, None) for each in counted(context)), True)

    reads = Text("房屋的任一部分：{0}", "in any block, {0}")
    return Calculation(holds.name, function, [holds], working=holds.explain, reads=reads)


def joined(*how: str) -> Expr:
    """Whether this is a further block, joined in one of these ways."""
    is_so = blocks.joint.is_(*how)

    def function(context: Context, _: Member | None) -> Value:
        return context.part is not None and is_so.evaluate(context, context.part)

    def working(context: Context, _: Member | None) -> Iterable[Line]:
        return blocks.joint.explain(context, context.part) if context.part else ()

    return Calculation(is_so.name, function, [is_so], working=working, reads=Text.same("{0}"))


def next_door(value: Expr) -> Expr:
    """A value of the block that this one stands beside. For the main block it is its own."""

    def function(context: Context, _: Member | None) -> Value:
        host = blocks.host_of(context, context.part) if context.part else ""
        if isinstance(host, Unknown):
            return Unknown(host.gaps)
        return value.evaluate(context.of(blocks.block(host)) if host else context.whole, None)

    reads = Text("相邻部分：{0}", "in the block beside it, {0}")
    return Calculation(value.name, function, [value], unit=value.unit, working=lambda *_: (), reads=reads)


SHARES_A_WALL = joined("shared", "stepped")
