"""The house as it looks from each side, and one wall on its own."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from markupsafe import Markup

from rules.engine import Text, Value
from rules.facts import places, plan, roof
from rules.geometry import MAIN, Axis, Block, Wall
from rules.geometry.shapes import ACROSS, around
from webapp.records.model import Survey
from webapp.reports.drawing import shapes
from webapp.reports.drawing.plan import IN_METRES, SCHEMATIC
from webapp.reports.drawing.shapes import GREY, INK, WIDTH, Shown, dashed, label_of, text
from webapp.reports.drawing.sketch import Sketch, size_of, wall_tag

MARGIN, BETWEEN, TOP, TALLEST, OVERHANG, LOWEST_STOREY = 36, 36, 10, 170, 6, 40
USUAL_STOREY_M, USUAL_RISE_M, SILL_M = 3.0, 1.5, 0.9
SIDES = (("front",), ("back",), ("left", "right"))
TAGGED = Text("{name}（{tag}）", "{name} ({tag})")
TITLE = Text("立面示意图：{walls}", "Sketch elevation: {walls}")
NO_ROOF = Text("屋面形式未知", "Roof shape not known")
NO_OPENINGS = Text("门窗未知", "Openings not known")
_ROUND = ("front", "left", "back", "right")


class Face(NamedTuple):
    """Where one storey of a wall is drawn. `backwards`: its left or front end is on the right of the picture."""

    x: float
    foot: float
    width: float
    tall: float
    backwards: bool = False

    def along(self, wall: Wall, metres: float) -> float:
        share = metres / float(wall.length)
        return self.x + self.width * (1 - share if self.backwards else share)


def elevations(survey: Survey, language: str, shown: Mapping[str, Shown] | None = None) -> list[Markup]:
    """The front, the back, and the two ends; none until the number of bays is settled."""
    drawn = Sketch.of(survey.assessment.context).storeys
    return [elevation_svg(survey, sides, language, shown or {}) for sides in SIDES if drawn]


def elevation_svg(survey: Survey, sides: Sequence[str], language: str, shown: Mapping[str, Shown]) -> Markup:
    """The whole house from one long side, or from both ends side by side. The number of bays must be settled."""
    sketch = Sketch.of(survey.assessment.context)
    blocks, main = list(sketch.plan.blocks.values()), sketch.plan.blocks[MAIN]
    axis: Axis = "y" if sides[0] in ("left", "right") else "x"
    low, high = map(float, around(each.floor for each in blocks).on(axis))
    room = (WIDTH - 2 * MARGIN + 16 - BETWEEN * (len(sides) - 1)) / len(sides)
    scale = min(room / (high - low), TALLEST / max(sum(_heights(sketch, b)) + _rise(sketch, b) for b in blocks))
    length, upward = max((high - low) * scale, 70), max(scale, LOWEST_STOREY / max(_heights(sketch, main)))
    ground = TOP + 4 + max(sum(_heights(sketch, b)) * upward + max(_rise(sketch, b) * upward, 14) for b in blocks)
    first = 8 + (WIDTH - length * len(sides) - BETWEEN * (len(sides) - 1)) / 2
    extent = sketch.answer(plan.depth.id) if axis == "y" else plan.house_length.evaluate(sketch.context, None)

    parts, names, seen = [], [_name(sketch, side) for side in sides], []
    for n, (side, name) in enumerate(zip(sides, names, strict=True)):
        left, mirrored, near = first + n * (length + BETWEEN), side in ("back", "left"), side in ("back", "right")

        def span(ends: Sequence[Value], left: float = left, mirrored: bool = mirrored) -> tuple[float, float]:
            a, b = ((float(end) - low) / (high - low) for end in ends)
            return left + length * (1 - b if mirrored else a), length * (b - a)

        for block in sorted(blocks, key=lambda b: b.floor.on(ACROSS[axis])[near] * (1 if near else -1)):
            place = _ROUND[(_ROUND.index(side) - _ROUND.index(block.faces)) % 4]
            (x, width), foot, tint, badges = span(block.floor.on(axis)), ground, "#fff", []
            for level, height in enumerate(_heights(sketch, block), 1):
                wall = sketch.plan.walls.get(f"{block.id}{level}-{place}")
                if wall is None or not wall.whole:
                    parts.append(_box(x, foot - height * upward, width, height * upward, "#fff", INK, 1.6))
                if wall:
                    said, (start, wide) = shown.get(wall.id, Shown()), span(wall.stretch)
                    face = Face(start, foot, wide, height * upward, mirrored != block.runs_backwards(wall.cross))
                    parts += wall_face(sketch, wall, face, said, language)
                    badges.append(shapes.row(said.badges, start + wide / 2, foot - 11))
                    tint = said.look.tint if said.look else "#fff"
                    seen.append(wall)
                foot -= height * upward
            form = _form(sketch, block)
            parts += [_roof(form, place, x, foot, width, _rise(sketch, block) * upward, tint), *badges]
            if form is None and block is main:
                parts.append(text(x + width / 2, foot - 9, NO_ROOF[language], GREY, 11))
        x, width = span(main.floor.on(axis))
        parts += [
            f'<path d="M{left - 12:.1f} {ground:.1f}h{length + 24:.1f}" stroke="{INK}" stroke-width="2.5"/>',
            f'<path d="M{x:.1f} {ground + 7:.1f}v8m0 -4h{width:.1f}m0 -4v8" stroke="{GREY}" fill="none"/>',
            text(x + width / 2, ground + 25, label_of(extent), size=13),
            text(left + length / 2, ground + 43, name[language], size=14),
        ]
    floors = list(accumulate((-each * upward for each in _heights(sketch, main)), initial=ground))
    ticks = "".join(f"M{first - 20:.1f} {y:.1f}h8" for y in floors)
    parts.append(f'<path d="M{first - 16:.1f} {ground:.1f}V{floors[-1]:.1f}{ticks}" stroke="{GREY}" fill="none"/>')
    for level, (foot, head) in enumerate(pairwise(floors), 1):
        parts.append(shapes.upright(first - 22, (foot + head) / 2, label_of(_height(sketch, main, level))))
    note = SCHEMATIC if any(map(sketch.is_schematic, seen)) else IN_METRES
    parts.append(text(WIDTH / 2, ground + 60, note[language], GREY))
    label = TITLE.format(walls=Text("、", ", ").join(names))
    return shapes.picture("elevation", WIDTH, ground + 67, label[language], parts)


def wall_svg(survey: Survey, wall_id: str, language: str, shown: Mapping[str, Shown] | None = None) -> Markup | None:
    """One storey of any wall, inner ones too, with its left or front end on the left. None if it is not on the plan."""
    sketch = Sketch.of(survey.assessment.context)
    if (wall := sketch.plan.walls.get(wall_id)) is None:
        return None
    said, face = (shown or {}).get(wall_id, Shown()), face_alone(sketch, wall)
    name = sketch.member(wall).name
    parts = [
        *wall_face(sketch, wall, face, said, language),
        shapes.row(said.badges, WIDTH / 2, face.foot - 11),
        *wall_ends(sketch, wall, face, language),
        text(WIDTH / 2, face.foot + 46, name[language], size=14),
    ]
    return shapes.picture("elevation", WIDTH, face.foot + 54, TITLE.format(walls=name)[language], parts)


def face_alone(sketch: Sketch, wall: Wall, lowest: float = 70) -> Face:
    height = _heights(sketch, wall.block)[wall.level - 1]
    scale = min((WIDTH - 16) / float(wall.length), 120 / height)
    width, tall = max(float(wall.length) * scale, 70), max(height * scale, lowest)
    return Face((WIDTH - width) / 2, TOP + tall, width, tall)


def wall_ends(sketch: Sketch, wall: Wall, face: Face, language: str) -> Iterator[str]:
    """Its length, between the names of its ends."""
    member = sketch.member(wall)
    length = plan.wall_length.evaluate(sketch.context.of(member), member)
    yield f'<path d="M{face.x:.1f} {face.foot + 5:.1f}v8m0 -4h{face.width:.1f}m0 -4v8" stroke="{GREY}" fill="none"/>'
    yield text(WIDTH / 2, face.foot + 25, label_of(length), size=13)
    for name, x in zip(plan.end_names(sketch.context, member), (face.x, face.x + face.width), strict=True):
        yield text(min(max(x, 32), WIDTH - 32), face.foot + 25, name[language], GREY)


def wall_face(sketch: Sketch, wall: Wall, face: Face, said: Shown | None, language: str) -> Iterator[str]:
    """With nothing `said`, it is drawn bare, for buttons to go on it."""
    colour, tint = (said.look.colour, said.look.tint) if said and said.look else (INK, "#fff")
    yield _box(face.x, face.foot - face.tall, face.width, face.tall, tint, colour, 1.6)
    tall_m = _heights(sketch, wall.block)[wall.level - 1]
    for hole in sketch.holes(wall):
        start, end = sorted((face.along(wall, hole.start), face.along(wall, hole.end)))
        height = min(hole.height / tall_m, 0.92) * face.tall
        head = face.foot - min(height + (0 if hole.is_door else SILL_M / tall_m * face.tall), 0.92 * face.tall)
        yield _box(start, head, end - start, height, "#ccc" if hole.is_door else "#fff", INK, 0.9)
        if not hole.is_door:
            bars = f"M{(start + end) / 2:.1f} {head:.1f}v{height:.1f}M{start:.1f} {head + height / 3:.1f}H{end:.1f}"
            yield f'<path d="{bars}" stroke="{GREY}" stroke-width="0.6"/>'
    if said is not None and not isinstance(sketch.openings(wall), tuple) and face.width > 60:
        yield text(face.x + face.width / 2, face.foot - face.tall + 16, NO_OPENINGS[language], GREY, 11)


def _name(sketch: Sketch, side: str) -> Text:
    facing = plan.facing_of(sketch.context)
    name = places.wall_name(side, facing)
    name = Text(name.zh, name.en.capitalize())
    return name if facing else TAGGED.format(name=name, tag=wall_tag(sketch.context, places.wall(MAIN, 1, side)))


def _height(sketch: Sketch, block: Block, level: int) -> Value:
    return sketch.context.values.get(f"{plan.storey_height.id}@{block.id}{level}")


def _heights(sketch: Sketch, block: Block) -> list[float]:
    return [size_of(_height(sketch, block, level + 1)) or USUAL_STOREY_M for level in range(block.storeys)]


def _form(sketch: Sketch, block: Block) -> str | None:
    form = sketch.answer(roof.form.id, block.id)
    return form if isinstance(form, str) else None


def _rise(sketch: Sketch, block: Block) -> float:
    return (
        0 if _form(sketch, block) in ("flat", None) else size_of(sketch.answer(roof.rise.id, block.id)) or USUAL_RISE_M
    )


def _roof(form: str | None, place: str, x: float, eaves: float, length: float, rise: float, tint: str) -> str:
    """A gable is part of its wall, and takes its `tint`. As in the calculation, a single pitch is high at the front."""
    right, middle, ridge, cross = x + length, x + length / 2, eaves - rise, place in ("left", "right")
    if form in ("flat", None):
        return _box(
            x - OVERHANG,
            eaves - 4,
            length + 2 * OVERHANG,
            4,
            "#999" if form else "#fff",
            INK,
            1,
            "" if form else "1.5 3",
        )
    if form == "hipped" or not (cross or (form == "single" and place == "front")):
        inset = 0 if form != "hipped" else length / 2 + OVERHANG if cross else length / 4
        a, b = x - OVERHANG, right + OVERHANG
        outline = f"M{a:.1f} {eaves:.1f}L{a + inset:.1f} {ridge:.1f}H{b - inset:.1f}L{b:.1f} {eaves:.1f}z"
        return f'<path d="{outline}" fill="#bbb" stroke="{INK}"/>'
    if form == "arched":
        over = f"Q{middle:.1f} {eaves - 2 * rise:.1f} "
    elif form == "double":
        over = f"L{middle:.1f} {ridge:.1f}L"
    else:
        over = {"left": f"L{right:.1f} {ridge:.1f}L", "right": f"V{ridge:.1f}L", "front": f"V{ridge:.1f}H{right:.1f}L"}[
            place
        ]
    return f'<path d="M{x:.1f} {eaves:.1f}{over}{right:.1f} {eaves:.1f}" fill="{tint}" stroke="{INK}" stroke-width="2.5" stroke-linejoin="round"/>'


def _box(x: float, y: float, width: float, height: float, fill: str, colour: str, line: float, dashes: str = "") -> str:
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}" stroke="{colour}" '
        f'stroke-width="{line}"{dashed(dashes)}/>'
    )
