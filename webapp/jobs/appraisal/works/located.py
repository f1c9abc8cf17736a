"""Where a measure lies, marked on this house's plan and on its walls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from rules.engine import Text
from rules.facts.places import storey
from rules.facts.plan import storey_height
from rules.geometry import MAIN, Block, Wall
from rules.planning.work import Place
from webapp.records.model import Survey
from webapp.reports.drawing import elevation, shapes
from webapp.reports.drawing.elevation import Face
from webapp.reports.drawing.plan import PlanDrawing
from webapp.reports.drawing.shapes import BLUE, INK, WIDTH, Shown
from webapp.reports.drawing.sketch import Sketch, size_of

MOST_WALLS, OUTSIDE, ABOVE = 2, 7, 34
MARK = f'fill="#7fb0e6" fill-opacity="0.75" stroke="{BLUE}" stroke-width="1.2"'
_ROOF = Text("屋盖", "Roof")


def plans(after: Survey, places: Sequence[Place], shown: dict[str, Shown], language: str) -> list[Markup]:
    """Each storey that has some of the places. Those of a roof are shown on its top storey."""
    sketch = Sketch.of(after.assessment.context)
    levels = {_level(sketch, each) for each in places} if sketch.storeys else set()
    return [_Marked(after, level, language, shown, places).svg() for level in sorted(levels - {0})]


def walls(after: Survey, places: Sequence[Place], language: str) -> list[Markup]:
    """The face of a long wall and of a cross wall that carry the work; for a roof, the front under it."""
    sketch = Sketch.of(after.assessment.context)
    drawn = sketch.plan.walls if sketch.storeys else {}
    on: dict[Wall, list[Place]] = {}
    for place in places:
        id = f"{place.block}{_level(sketch, place)}-front" if place.part == "roof" and drawn else place.wall
        if id in drawn:
            on.setdefault(drawn[id], []).append(place)
    one_of_each = {wall.cross: wall for wall in reversed(on)}.values()
    chosen = (
        list(on)[:MOST_WALLS] if len(one_of_each) < MOST_WALLS else sorted(one_of_each, key=lambda wall: wall.cross)
    )
    return [_face(sketch, wall, on[wall], language) for wall in chosen]


def _level(sketch: Sketch, place: Place) -> int:
    """0 for a place that is not on the plan."""
    if place.wall:
        return sketch.plan.walls[place.wall].level if place.wall in sketch.plan.walls else 0
    block = sketch.plan.blocks.get(place.block)
    return 0 if block is None else block.storeys if place.part == "roof" else 1


class _Marked(PlanDrawing):
    def __init__(self, after: Survey, level: int, language: str, shown: dict[str, Shown], places: Sequence[Place]):
        super().__init__(after, level, language, shown)
        self._places = [each for each in places if _level(self.sketch, each) == level]

    def _legend(self) -> list[Text]:
        return [storey(MAIN, self.level).name] * (self.sketch.storeys > 1)

    def house(self) -> list[str]:
        return [*super().house(), *(mark for each in self._places for mark in self._mark(each))]

    def _mark(self, place: Place) -> Iterator[str]:
        if place.wall is None:
            yield from self._in_block(self.sketch.plan.blocks[place.block], place)
            return
        wall = self.sketch.plan.walls[place.wall]
        holes = [(each.start, each.end) for each in self.sketch.holes(wall)] if place.part == "opening" else []
        low, high = place.along or (0, wall.length)
        for start, end in holes or [(float(low), float(high))]:
            (x1, y1), (x2, y2) = (self.point(wall, wall.at(each)) for each in (start, end))
            for offset, half in self._strips(wall, place):
                dx, dy = (0, 1) if wall.along == "x" else (1, 0)
                left, top = min(x1, x2) + dx * (offset - half), min(y1, y2) + dy * (offset - half)
                yield _rect(left, top, abs(x2 - x1) + 2 * half * dx, abs(y2 - y1) + 2 * half * dy)

    def _strips(self, wall: Wall, place: Place) -> list[tuple[float, float]]:
        """How far from the wall's centre line each strip lies, and half its width."""
        if place.part == "end" or not place.faces:
            return [(0, 7)]
        low = wall.line == wall.block.floor.on("y" if wall.along == "x" else "x")[0]
        outwards = (1 if low else -1) * (1 if wall.along == "x" else -1)
        return [(OUTSIDE * side, 2.2) for side in (outwards, -outwards)[: place.faces]]

    def _in_block(self, block: Block, place: Place) -> Iterator[str]:
        x, y, width, height = self.box(block)
        if place.part == "house":
            return
        start, end = (float(each / block.length) for each in place.along) if place.along else (0.0, 1.0)
        if block.runs_backwards(False) != (block.ridge == "y"):
            start, end = 1 - end, 1 - start
        pad = 5 if start == end else -8
        if block.ridge == "x":
            yield _rect(
                x + width * start - pad, y + 8, width * (end - start) + 2 * pad, height - 16, faint=start != end
            )
        else:
            yield _rect(
                x + 8, y + height * start - pad, width - 16, height * (end - start) + 2 * pad, faint=start != end
            )


def _face(sketch: Sketch, wall: Wall, places: Sequence[Place], language: str) -> Markup:
    height = sketch.context.values.get(f"{storey_height.id}@{wall.block.id}{wall.level}")
    tall_m = size_of(height) or elevation.USUAL_STOREY_M
    scale = min((WIDTH - 90) / float(wall.length), 64 / tall_m)
    parts = {each.part for each in places}
    top = 8 + ABOVE * bool(parts & {"roof", "gable"})
    width, tall = max(float(wall.length) * scale, 70), max(tall_m * scale, 56)
    face = Face((WIDTH - width) / 2, top + tall, width, tall)
    drawn = list(elevation.wall_face(sketch, wall, face, Shown(), language))
    if "roof" in parts:
        drawn.append(
            f'<path d="M{face.x - 5:.1f} {top}v{-ABOVE}h{width + 10:.1f}v{ABOVE}z" fill="#eee" stroke="{INK}"/>'
        )
        drawn.append(shapes.text(face.x - 26, top - 12, _ROOF[language]))
    for place in places:
        drawn += _on_face(sketch, wall, face, place, tall_m)
    levels = {each.up for each in places if each.up}
    for _, high in levels:
        drawn.append(
            shapes.text(face.x + width + 24, face.foot - float(high) / tall_m * tall + 4, f"{float(high):+.2f}", BLUE)
        )
    name = sketch.member(wall).name[language]
    drawn += [*elevation.wall_ends(sketch, wall, face, language), shapes.text(WIDTH / 2, face.foot + 41, name, size=14)]
    return shapes.picture("elevation", WIDTH, face.foot + 45, name, drawn)


def _on_face(sketch: Sketch, wall: Wall, face: Face, place: Place, tall_m: float) -> Iterator[str]:
    top = face.foot - face.tall
    start, end = (face.along(wall, float(each)) for each in place.along or (0, wall.length))
    if place.part == "roof":
        pad = 4 * (start == end)
        yield _rect(start - pad, top - ABOVE + 3, end - start + 2 * pad, ABOVE - 3)
    elif place.part == "gable":
        yield f'<path d="M{start:.1f} {top:.1f}L{(start + end) / 2:.1f} {top - ABOVE:.1f}L{end:.1f} {top:.1f}z" {MARK}/>'
    elif place.part == "foot":
        yield _rect(start, face.foot - 8, end - start, 10)
    elif place.part == "opening" and (holes := sketch.holes(wall)):
        for hole in holes:
            left, right = face.along(wall, hole.start), face.along(wall, hole.end)
            yield _rect(left - 6, top, right - left + 12, face.tall, faint=True)
    else:
        low, high = (float(each) / tall_m * face.tall for each in place.up or (0, tall_m))
        yield _rect(start, face.foot - high, end - start, max(high - low, 3), faint=not (place.up or place.along))


def _rect(x: float, y: float, width: float, height: float, *, faint: bool = False) -> str:
    look = MARK.replace("0.75", "0.35") if faint else MARK
    return f'<rect class="work" x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" {look}/>'
