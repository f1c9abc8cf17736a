"""A survey's plan, drawn back from whatever is answered so far. The main block's front is at the foot."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

from markupsafe import Markup

from rules.engine import Member, Outcome, Text
from rules.facts import places, plan, wall
from rules.geometry import MAIN, Block, Wall
from rules.geometry.shapes import ACROSS, around
from webapp.records.model import Survey
from webapp.reports.drawing import shapes
from webapp.reports.drawing.shapes import BADGE_HEIGHT, GAP, GREY, INK, RED, WIDTH, Patch, Shown, dashed, label_of, text
from webapp.reports.drawing.sketch import Sketch, size_of, wall_tag

LEFT, RIGHT, TOP = 44, 50, 54
NARROWEST_BAY, DEEPEST, DEEPEST_WITH_BLOCKS, LARGEST = 30, 170, 260, 720
BADGE_ROW = 22  # the room that a long wall's badges need
USUAL_THICKNESS_MM = 240
FLOOR = "#f6f5ef"

TITLE = Text("{storey}平面示意图，共 {bays} 间", "{storey}: sketch plan. Bays: {bays}")
FAILING = Text("{title}。有不符合项的墙：{walls}", "{title}. Walls that fail a check: {walls}")
FRONT = Text("正面", "Front")
NORTH = Text("北", "N")
BAY = Text("第{n}间", "Bay {n}")
CROSS_KEY = Text("横1、横2…：山墙和横墙，从左数起", "C1, C2…: end and cross walls, from the left")
INNER_KEY = Text("横2、横3…：内横墙", "C2, C3…: inner cross walls")
LONG_KEY = Text("纵前：前墙；纵后：后墙", "LF: front wall. LB: back wall")
LONG_KEY_WITH_MID = Text("纵前：前墙；纵中：内纵墙；纵后：后墙", "LF: front wall. LM: inner long wall. LB: back wall")
MID_KEY = Text("纵中：内纵墙", "LM: inner long wall")
BLOCK_SIZES = Text("{block}：开间 {bays}，进深 {depth}", "{block}: bays {bays}, depth {depth}")
NOT_DRAWN = Text("{block}：位置或尺寸未定，图中未画", "{block}: not drawn, until its place and size fit")
IN_METRES = Text("尺寸单位：米", "Sizes in metres")
SCHEMATIC = Text("尺寸单位：米；门窗位置仅为示意", "Sizes in metres; the openings' positions are schematic")
IRREGULAR = Text("实际平面有凸出或凹进，图中未画", "The house's wings or recesses are not drawn")
ABSENT = Text("虚线：此处没有墙", "Dashed: no wall here")
DOUBTFUL = Text("点线：尚不确定是否有墙", "Dotted: not yet known whether a wall stands here")
FAILED = Text("×：该墙有不符合项", "×: this wall fails a check")


def plans(survey: Survey, language: str, shown: Mapping[str, Shown] | None = None) -> list[tuple[Member, Markup]]:
    """Each storey that can be drawn, with its plan."""
    levels = range(1, Sketch.of(survey.assessment.context).storeys + 1)
    return [(places.storey(MAIN, n), PlanDrawing(survey, n, language, shown).svg()) for n in levels]


def plan_svg(survey: Survey, storey: int, language: str, shown: Mapping[str, Shown] | None = None) -> Markup | None:
    """The plan of one storey (1 is the ground), or None until the number of bays is settled."""
    drawn = 1 <= storey <= Sketch.of(survey.assessment.context).storeys
    return PlanDrawing(survey, storey, language, shown).svg() if drawn else None


class PlanDrawing:
    """A wall that fails a check is crossed. `shown`, by wall id, gives the walls colours and badges instead.

    `margin` leaves room on every side of the house, for what a caller adds.
    """

    def __init__(
        self, survey: Survey, level: int, language: str, shown: Mapping[str, Shown] | None = None, margin: float = 0
    ) -> None:
        self.sketch, self.level, self.language = Sketch.of(survey.assessment.context), level, language
        self.blocks, self.main = list(self.sketch.plan.blocks.values()), self.sketch.plan.blocks[MAIN]
        self.walls = [each for each in self.sketch.plan.walls.values() if each.level == level]
        self._shown, self._margin = shown or {}, margin
        self._facing = plan.facing_of(self.sketch.context)
        not_met = Outcome.NOT_MET  # looking it up for each finding is slow
        self._failed = {
            each.member.id for each in survey.assessment.findings if each.outcome is not_met and each.member
        }
        self._crossed = self._failed if shown is None else set()

        whole = around(each.floor for each in self.blocks)
        self._west, self._far = float(whole.x[0]), float(whole.y[1])
        wide, deep = float(whole.size("x")), float(whole.size("y"))
        widest = max(
            (badge.width for each in self.walls if each.along == "y" for badge in self._badges(each)), default=0
        )
        self._badge_row = BADGE_ROW * any(self._badges(each) for each in self.walls if each.along == "x")
        self._clear = max(20 + 1.5 * margin, widest / 2 + 6)  # between the left wall and the depth's dimension line
        left, right = LEFT + self._clear - 20, max(RIGHT, widest / 2 + 6)
        deepest = DEEPEST if len(self.blocks) == 1 else DEEPEST_WITH_BLOCKS
        fitting = min((WIDTH - left - right) / wide, deepest / deep)
        legible = max(NARROWEST_BAY, widest + 4) / float(min(self.main.bays))
        self.scale = max(fitting, min(legible, LARGEST / max(wide, deep)))
        self.width = max(WIDTH, left + wide * self.scale + right)
        self.left = left + (self.width - left - right - wide * self.scale) / 2
        self.right = self.left + wide * self.scale
        self.top = TOP + self._badge_row + margin
        self.foot = self.top + deep * self.scale

    def x(self, metres: float) -> float:
        return self.left + (float(metres) - self._west) * self.scale

    def y(self, metres: float) -> float:
        return self.top + (self._far - float(metres)) * self.scale

    def point(self, each: Wall, along: float) -> tuple[float, float]:
        """On a wall's centre line, at a place on its axis."""
        return (self.x(along), self.y(each.line)) if each.along == "x" else (self.x(each.line), self.y(along))

    def box(self, block: Block) -> tuple[float, float, float, float]:
        """Its left, top, width and height."""
        floor, scale = block.floor, self.scale
        return self.x(floor.x[0]), self.y(floor.y[1]), float(floor.size("x")) * scale, float(floor.size("y")) * scale

    def stroke(self, each: Wall, ends: Sequence[float], colour: str, width: float, more: str = "") -> str:
        (x1, y1), (x2, y2) = (self.point(each, end) for end in ends)
        return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" stroke-width="{width:.1f}"{more}/>'

    def svg(self) -> Markup:
        foot, legend = self.foot + self._badge_row, self._legend()
        gap = self.y(self.main.depth) - TOP
        leaders = "".join(f"M{self.x(x):.1f} {TOP - 8}v{gap:.1f}" for x in accumulate(self.main.bays, initial=0))
        parts = [f'<path d="{leaders}" stroke="#aaa" stroke-width="0.5"/>'] * (gap > 0)
        parts += [*self.house(), *self._tags(), *self._marks()]
        parts.append(text(self.x(self.main.length / 2), foot + 25, FRONT[self.language], size=14))
        parts += [text(self.width / 2, foot + 44 + 15 * n, line[self.language], GREY) for n, line in enumerate(legend)]
        return shapes.picture("plan", self.width, foot + 36 + 15 * len(legend), self.label, parts)

    @property
    def label(self) -> str:
        label = TITLE.format(storey=places.storey(MAIN, self.level).name, bays=len(self.main.bays))
        if tags := [self._tag(each) for each in self.walls if each.id in self._failed]:
            label = FAILING.format(title=label, walls=Text("、", ", ").join(tags))
        return label[self.language]

    def house(self) -> list[str]:
        """Floors, walls, openings, sizes and the north arrow. Gaps and marks go last, so that no wall covers them."""
        bodies, overlays = [], []
        for block in self.blocks:
            x, y, width, height = self.box(block)
            look = f'fill="{FLOOR}"' if block.storeys >= self.level else 'fill="none" stroke="#aaa"'
            bodies.append(f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" {look}/>')
        for each in self.walls:
            body, *over = self._wall(each)
            bodies.append(body)
            overlays += over
        return [*bodies, *overlays, *self._dimensions(), *self._rooms(), *self._north()]

    def _badges(self, each: Wall) -> Sequence[shapes.Badge]:
        return self._shown[each.id].badges if each.id in self._shown else ()

    def _tag(self, each: Wall) -> Text:
        return wall_tag(self.sketch.context, places.wall(each.block.id, each.level, each.place))

    def _wall(self, each: Wall) -> Iterator[str]:
        if (stands := self.sketch.stands(each)) is not True:
            yield self.stroke(each, each.stretch, GREY, 1.2, dashed("7 5" if stands is False else "1.5 3"))
            return
        millimetres = size_of(self.sketch.context.values.get(f"{wall.thickness.id}@{each.id}")) or USUAL_THICKNESS_MM
        thick = min(max(millimetres / 1000 * self.scale, 3), 14)
        look = self._shown.get(each.id, Shown()).look
        colour = look.colour if look else RED if each.id in self._crossed else INK
        yield self.stroke(each, each.stretch, colour, thick, "" if each.inner else ' stroke-linecap="square"')
        for hole in self.sketch.holes(each):
            ends = each.at(hole.start), each.at(hole.end)
            yield self.stroke(each, ends, "#fff", thick + 0.6 if hole.is_door else thick - 1.4)
            if not hole.is_door:
                yield self.stroke(each, ends, colour, 0.6)
        if each.id in self._crossed:
            x, y = self.point(each, each.at(min(each.length / 2, 18 / self.scale)))
            yield (
                f'<g class="failed" stroke="{RED}" stroke-width="1.8"><circle cx="{x:.1f}" cy="{y:.1f}" r="8" fill="#fff"/>'
                f'<path d="M{x - 4:.1f} {y - 4:.1f}l8 8m0 -8l-8 8"/></g>'
            )

    def _dimensions(self) -> Iterator[str]:
        xs = [self.x(each) for each in accumulate(self.main.bays, initial=0)]
        above, beside, ys = TOP - 32, self.left - self._clear, (self.y(self.main.depth), self.y(0))
        ticks = "".join(f"M{x:.1f} {above - 4}v8" for x in xs) + "".join(f"M{beside - 4:.1f} {y:.1f}h8" for y in ys)
        lines = f"M{xs[0]:.1f} {above}H{xs[-1]:.1f}M{beside:.1f} {ys[0]:.1f}V{ys[1]:.1f}"
        yield f'<path d="{lines}{ticks}" stroke="{GREY}" fill="none"/>'
        for (a, b), label in zip(pairwise(xs), map(label_of, self.sketch.bay_widths(self.main)), strict=True):
            yield text((a + b) / 2, above - 6, label, size=min(13, 1.7 * (b - a) / len(label)))
        yield shapes.upright(beside - 6, sum(ys) / 2, label_of(self.sketch.answer(plan.depth.id)))

    def _rooms(self) -> Iterator[str]:
        """The main block's bays are named in its deeper row of rooms, and each further block in its first bay."""
        marked = any(self._badges(each) for each in self.walls)
        if self.main.storeys >= self.level:
            start, end = self._deeper_row(self.main)
            name = BAY[self.language] if min(self.main.bays) * self.scale > 52 else "{n}"
            row = self.y(end) + 25 if marked else self.y((start + end) / 2) + 5
            for n, (a, b) in enumerate(pairwise(accumulate(self.main.bays, initial=0)), 1):
                yield text(self.x((a + b) / 2), row, name.format(n=n), size=13)
        for block in self.blocks[1:]:
            x, y = self._name_spot(block)
            roomy = not marked and (block.bays[0] if block.ridge == "x" else block.floor.size("x")) * self.scale > 56
            yield text(x, y + 4, self.sketch.title(block.id)[self.language] if roomy else block.id.upper())

    def _name_spot(self, block: Block) -> tuple[float, float]:
        """The middle of its first bay."""
        x, y, width, height = self.box(block)
        first = float(block.bays[0] / block.length) / 2
        share = 1 - first if block.runs_backwards(False) else first
        across, down = (share, 0.5) if block.ridge == "x" else (0.5, 1 - share)
        return x + width * across, y + height * down

    def _deeper_row(self, block: Block) -> tuple[float, float]:
        low, high = block.floor.on("y")
        mid = next((each.line for each in self.walls if each.block is block and each.place == "mid"), None)
        if mid is None or block.ridge == "y":
            return low, high
        return (low, mid) if mid - low > high - mid else (mid, high)

    def _north(self) -> Iterator[str]:
        if self._facing:
            turn = {"south": 0, "west": -90, "north": 180, "east": 90}[self._facing]
            x, y = self.width - 20, 26
            yield (
                f'<g class="north" transform="translate({x:.1f} {y}) rotate({turn})">'
                f'<path d="M0 -10l6 19l-6 -5l-6 5z" fill="{INK}"/></g>'
            )
            dx, dy = {0: (0, -13), 90: (12, -6), 180: (0, 23), -90: (-12, -6)}[turn]
            yield text(x + dx, y + dy, NORTH[self.language])

    def _tags(self) -> Iterator[str]:
        """The main block's go round the plan. A further block's stand inside it, along their walls."""
        for each in self.walls:
            words, colour = self._tag(each)[self.language], RED if each.id in self._crossed else GREY
            x, y = self.point(each, (each.start + each.end) / 2)
            if each.block is self.main and each.cross:
                yield text(x, TOP - 12, words, colour)
            elif each.block is self.main:
                yield text(self.right + 27, y + 4, words, colour)
            elif self._has_room_for_tag(each):
                low = each.line == each.block.floor.on("y" if each.along == "x" else "x")[0]
                if each.along == "x":
                    yield text(x, y + (-7 if low else 14), words, colour, 9)
                else:
                    yield shapes.upright(x + (14 if low else -7), y, words, colour, 9)

    def _has_room_for_tag(self, each: Wall) -> bool:
        """The north arrow names the outer walls."""
        wanted = (each.inner or not self._facing) and self.sketch.stands(each) is True
        return wanted and not self._badges(each) and min(self.box(each.block)[2:]) > 44

    def _marks(self) -> Iterator[str]:
        """Each wall's badges go to its middle, or slide along it until they are clear of the others."""
        taken = [Patch(*self._name_spot(block), 10, 12) for block in self.blocks[1:]]
        for each in sorted(self.walls, key=lambda one: one.along):
            if not (badges := self._badges(each)):
                continue
            widths = [badge.width + GAP for badge in badges]
            if each.along == "y":
                start, end = self._deeper_row(each.block) if each.whole else each.stretch
                x, y = self.point(each, (start + end) / 2)
                best = Patch(x, y + 8 * (each.block is self.main), max(widths), (BADGE_HEIGHT + GAP) * len(badges))
                spots = [best._replace(y=at) for at in _outwards(best.y, *map(self.y, each.stretch))]
            else:
                x, y = self.point(each, self.longest_free(each) or (each.start + each.end) / 2)
                low, high = each.block.floor.y
                y += 17 if each.line == low else -17 if each.line == high else 0
                best = Patch(x, y, sum(widths), BADGE_HEIGHT + GAP)
                spots = [best._replace(x=at) for at in _outwards(best.x, *map(self.x, each.stretch))]
            taken.append(spot := shapes.clearest(spots, taken))
            yield (shapes.column if each.along == "y" else shapes.row)(badges, spot.x, spot.y)

    def longest_free(self, each: Wall) -> float | None:
        """The middle of the longest stretch of a wall that no other block stands against, if it has one."""
        others = (b.floor for b in self.blocks if b is not each.block)
        beside = sorted(floor.on(each.along) for floor in others if each.line in floor.on(ACROSS[each.along]))
        edges = [each.start, *(min(max(end, each.start), each.end) for ends in beside for end in ends), each.end]
        start, end = max(zip(edges[::2], edges[1::2], strict=True), key=lambda ends: ends[1] - ends[0])
        return float(start + end) / 2 if end > start else None

    def _legend(self) -> list[Text]:
        sketch, has_mid = self.sketch, any(each.place == "mid" for each in self.walls)
        if self._facing:
            lines = [INNER_KEY] * (len(self.main.bays) > 1) + [MID_KEY] * has_mid
        else:
            lines = [CROSS_KEY, LONG_KEY_WITH_MID if has_mid else LONG_KEY]
        for block in self.blocks[1:]:
            bays, depth = map(label_of, sketch.bay_widths(block)), label_of(sketch.answer(plan.depth.id, block.id))
            lines.append(BLOCK_SIZES.format(block=sketch.title(block.id), bays=" + ".join(bays), depth=depth))
        lines += [NOT_DRAWN.format(block=sketch.title(id)) for id in sketch.letters if id not in sketch.plan.blocks]
        standing = [sketch.stands(each) for each in self.walls]
        needed = {
            SCHEMATIC if any(map(sketch.is_schematic, self.walls)) else IN_METRES: True,
            ABSENT: any(each is False for each in standing),
            DOUBTFUL: any(not isinstance(each, bool) for each in standing),
            FAILED: any(each.id in self._crossed for each in self.walls),
            IRREGULAR: sketch.answer(plan.shape.id) == "irregular",
        }
        return lines + [line for line, wanted in needed.items() if wanted]


def _outwards(start: float, *ends: float) -> list[float]:
    """Places on a wall, the nearest to `start` first. A badge at its very end would seem to be the next wall's."""
    inside = range(round(min(ends)) + 10, round(max(ends)) - 9, 2)
    return [start, *sorted(inside, key=lambda at: abs(at - start))]
