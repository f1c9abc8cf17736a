"""From a chosen measure to the work as a builder gets it."""

from __future__ import annotations

from rules.engine import Text
from rules.engine.numbers import show
from rules.planning import takeoff_frames, takeoff_walls  # noqa: F401
from rules.planning.house import House, Unmeasured
from rules.planning.materials import needs
from rules.planning.takeoff import TAKEOFFS, Takeoff
from rules.planning.work import Draft, Quantity, Work


def draw_up(draft: Draft, house: House, before: House) -> Work:
    """`house` has all the work built. Where the survey lacks a size, the work is left to be measured on site."""
    found = Takeoff(draft, house, before)
    try:
        TAKEOFFS[draft.measure.id](found)
        quantities, materials = found.quantities, needs(*found.amounts)
    except Unmeasured:
        quantities, materials = (), ()
    if draft.measure.builds and not found.places:
        if draft.member:
            found.on("wall", draft.member)
        else:
            found.within("house", draft.blocks[0] if draft.blocks else None)
    traits = {*found.traits, *draft.traits, draft.level, *(key.partition("@")[0] for key in draft.changes)}
    sizes = tuple(each._replace(value=draft.size(each.id)) for each in draft.sizes)
    shown = {each.id: show(each.value) for each in sizes}
    steps = tuple(
        says.format(**shown)
        for says, only in draft.measure.method
        if not only or (only.lstrip("!") in traits) != only.startswith("!")
    )
    return Work(
        draft.id,
        draft.measure,
        draft.clause,
        draft.source,
        draft.where,
        draft.changes,
        tuple(found.places),
        sizes,
        steps,
        quantities or (Quantity(Text("工程量", "Quantity"), None, draft.measure.unit),),
        materials,
    )
