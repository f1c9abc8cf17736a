"""The geometry that is drawn: the house's own, with a usual size wherever none is settled yet."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from rules.engine import Answers, Context, Member, Text, Value
from rules.engine.values import bounds, is_bounded
from rules.facts import blocks, openings, places, plan
from rules.geometry import MAIN, Block, Plan, Wall
from rules.geometry.piers import are_placed

# What is drawn, under a question mark, for a size that is not known.
USUAL_BAY_M, USUAL_DEPTH_M, USUAL_LEAN_TO_M = Fraction("3.3"), Fraction(6), Fraction(3)
DOOR_HEIGHT_M, MOST_OPENINGS = 1.9, 40
_AS_GIVEN = (blocks.kind, blocks.beside, blocks.side, blocks.corner, blocks.faces, blocks.joint)
_LONG_TAGS = {"front": Text("纵前", "LF"), "mid": Text("纵中", "LM"), "back": Text("纵后", "LB")}


class Hole(NamedTuple):
    """An opening, in metres from its wall's left or front end."""

    start: float
    end: float
    height: float

    @property
    def is_door(self) -> bool:
        return self.height >= DOOR_HEIGHT_M


class Sketch:
    """Its plan has a wall on every line where one could stand; `stands` says whether one does."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.letters = [each.id for each in context.listing(blocks.BLOCKS).members]
        drawn = self._stand_ins(MAIN)
        for letter in self.letters if drawn else ():
            drawn |= self._stand_ins(letter)
        self.plan = plan.geometry(Context(Answers(drawn))) if drawn else Plan({}, {})
        self.storeys = max((each.storeys for each in self.plan.blocks.values()), default=0)

    @staticmethod
    def of(context: Context) -> Sketch:
        if Sketch not in context.memo:
            context.memo[Sketch] = Sketch(Context(Answers(context.values)))
        found: Sketch = context.memo[Sketch]
        return found

    def answer(self, fact_id: str, letter: str = MAIN) -> Value:
        """A block's own answer, or the main block's where that serves for it."""
        return self.context.of(blocks.block(letter) if letter else None).values.get(fact_id)

    def bay_widths(self, block: Block) -> list[Value]:
        return [self.context.values.get(f"{plan.bay_width.id}@{block.id}{n + 1}") for n in range(len(block.bays))]

    def member(self, wall: Wall) -> Member:
        return plan.named(self.context, places.wall(wall.block.id, wall.level, wall.place))

    def stands(self, wall: Wall) -> Value:
        outer = "outer" in places.PLACES[wall.place][1]
        return outer or self.context.values.get(f"{plan.wall_present.id}@{wall.id}")

    def openings(self, wall: Wall) -> Value:
        return self.context.values.get(f"{openings.openings.id}@{wall.id}")

    def is_schematic(self, wall: Wall) -> bool:
        rows = self.openings(wall)
        return isinstance(rows, tuple) and not are_placed(rows)

    def holes(self, wall: Wall) -> list[Hole]:
        """Those with no position are spread along the wall, doors in the middle. Too many or too wide, they shrink."""
        rows, length = self.openings(wall), float(wall.length)
        if not isinstance(rows, tuple) or not rows:
            return []
        if are_placed(rows):
            inside = (each for each in rows if each.at < length)
            return [Hole(float(at), min(float(at + w), length), float(h)) for w, h, _, at in inside]
        sizes = [(float(w), float(h)) for w, h, times, _ in rows for _ in range(times)][:MOST_OPENINGS]
        windows, doors = ([each for each in sizes if (each[1] >= DOOR_HEIGHT_M) is door] for door in (False, True))
        total = sum(width for width, _ in sizes)
        shrink = min(1, 0.85 * length / total)
        pier = (length - total * shrink) / len(sizes)
        at, found = pier / 2, []
        for width, height in windows[: len(windows) // 2] + doors + windows[len(windows) // 2 :]:
            found.append(Hole(at, at + width * shrink, height))
            at += width * shrink + pier
        return found

    def title(self, letter: str) -> Text:
        return blocks.title(self.context, letter)

    def _stand_ins(self, letter: str) -> dict[str, Value]:
        """Exact answers from which one block can be laid out; none until its bays are counted."""
        values, own = self.context.values, f"@{letter}" if letter else ""
        count, levels = values.get(plan.bays.id + own), values.get(plan.storeys.id + own)
        if count is None or not is_bounded(count) or bounds(count)[0] != bounds(count)[1]:
            return {}
        levels = int(bounds(levels)[0]) if size_of(levels) else 1
        depth = middle(values.get(plan.depth.id + own)) or (USUAL_LEAN_TO_M if letter else USUAL_DEPTH_M)
        has_mid = values.get(plan.shape.id + own) == "inner_long_wall"
        mid = middle(values.get(plan.mid_offset.id + own))
        found: dict[str, Value] = {
            plan.bays.id + own: count,
            plan.storeys.id + own: Fraction(levels),
            plan.depth.id + own: depth,
            plan.shape.id + own: "inner_long_wall" if has_mid else "rectangle",
            plan.mid_offset.id + own: mid if mid and mid < depth else depth / 2,
        }
        widths = {key: middle(values.get(key)) or USUAL_BAY_M for key in _bay_keys(letter, int(count))}
        inner = [*(f"x{n}" for n in range(1, int(count))), *["mid"] * has_mid]
        for id in (f"{letter}{level}-{place}" for level in range(1, levels + 1) for place in inner):
            found[f"{plan.wall_present.id}@{id}"] = True
            extent = {
                key: middle(values.get(key)) for key in (f"{plan.wall_start.id}@{id}", f"{plan.wall_extent.id}@{id}")
            }
            known = [each for each in extent.values() if each is not None]
            if len(known) == 2 and sum(known) <= (sum(widths.values()) if id.endswith("mid") else depth):
                found |= extent
        if letter:
            found |= {key: values[key] for key in (fact.id + own for fact in _AS_GIVEN) if key in values}
            found |= {
                fact.id + own: middle(values.get(fact.id + own)) or Fraction(0) for fact in (blocks.offset, blocks.gap)
            }
            found.setdefault(blocks.joint.id + own, "shared")
        return found | widths


def _bay_keys(letter: str, count: int) -> list[str]:
    return [f"{plan.bay_width.id}@{letter}{n + 1}" for n in range(count)]


def middle(answer: Value) -> Fraction | None:
    """A number to draw by: the middle of a range, and None for anything vaguer."""
    if answer is None or isinstance(answer, str) or not is_bounded(answer):
        return None
    return Fraction(sum(bounds(answer))) / 2


def size_of(answer: Value) -> float | None:
    return None if (found := middle(answer)) is None else float(found)


def wall_tag(context: Context, wall: Member) -> Text:
    """The short name that a wall has on the plan and in a report's tables."""
    part, place = context.of(wall), wall.ids["place"]
    facing = plan.facing_of(part)
    if facing and "outer" in places.PLACES[place][1]:
        tag = Text(places.wall_name(place, facing).zh, places.towards(facing, place).capitalize())
    elif place in _LONG_TAGS:
        tag = _LONG_TAGS[place]
    else:
        line = 0 if place == "left" else len(part.listing(plan.BAYS).members) if place == "right" else int(place[1:])
        tag = Text(f"横{line + 1}", f"C{line + 1}")
    letter = places.letter_of(wall).upper()
    return Text("{id}{tag}", "{id}·{tag}").format(id=letter, tag=tag) if letter else tag
