"""From the plan of the blocks that act together, and what was surveyed of them, to the model that appendix A works on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise

from rules.capacity.surveyed import HALF, ZERO, Build, SurveyedBlock, SurveyedWall
from rules.engine import Expr, Member, Value
from rules.engine.exact import exact, ratio
from rules.engine.values import NO_GAPS, at_most, gaps_of, largest, spelling
from rules.geometry import Axis, Band, Block, Plan, Wall, bands
from rules.geometry.bands import total
from rules.geometry.shapes import ACROSS, around, overlap
from rules.mechanics import shares, weights
from rules.mechanics.model import FLOOR, PANEL, SLAB, SPRING, STOREY, STRIP, WALL, WAY, Model

DECKS = {"cast": "rigid", "topped": "rigid", "planks": "semi_rigid"}
GABLE_SHARE = {"double": HALF, "single": HALF, "arched": ratio(2, 3), "hipped": ZERO, "flat": ZERO}
MOST_STEP = exact("0.5")  # m between slabs that act as one
AXES: tuple[Axis, ...] = ("y", "x")


@dataclass(eq=False)
class Floor:
    """The floor or roof over one storey of a block, and of any that only lengthen it."""

    blocks: list[Block]
    level: int
    deck: str
    member: Member
    walls: list[Run] = field(default_factory=list)  # those that hold it


@dataclass(eq=False)
class Run:
    """A wall of the model: one of the plan's, or several end to end that are built alike."""

    pieces: list[Wall]
    build: Build
    member: Member = field(init=False)
    beside: list[Run] = field(default_factory=list)  # those with which it shares a slab's shear

    @property
    def along(self) -> Axis:
        return self.pieces[0].along


class House:
    """Making one fills its `model`."""

    def __init__(
        self,
        plan: Plan,
        blocks: Mapping[str, SurveyedBlock],
        walls: Mapping[str, SurveyedWall],
        figures: Mapping[Expr, Value],
    ) -> None:
        self.model, self.blocks, self.surveyed = Model(figures), blocks, walls
        self.doubts = NO_GAPS  # ranges that leave open which slabs act as one
        self.floors: list[Floor] = []
        self.slabs: list[list[Run]] = []
        self.runs: dict[Wall, Run] = {}
        self._plan, self._drawn = plan, [plan.blocks[id] for id in blocks]
        self._group, self._numbers = self._drawn[0].group, map(str, count())
        self._body: dict[Block, list[Block]] = {}
        for block in self._drawn:
            self._body[block] = next((body for each, body in self._body.items() if self._lengthens(block, each)), [])
            self._body[block].append(block)
        for level in range(1, max(each.storeys for each in self._drawn) + 1):
            self._add_storey(level)

    def copy(self) -> House:
        """One whose model remembers for itself whatever more is worked out."""
        other = object.__new__(House)
        vars(other).update(vars(self), model=self.model.copy())
        return other

    def _lengthens(self, block: Block, other: Block) -> bool:
        one, two = self.blocks[block.id], self.blocks[other.id]
        across = ACROSS[block.ridge]
        return (
            block.ridge == other.ridge
            and block.floor.on(across) == other.floor.on(across)
            and block.floor.meets(other.floor)
            and (block.faces == other.faces or one.form != "single")
            and spelling((*one.levels, one.form, one.rise)) == spelling((*two.levels, two.form, two.rise))
        )

    def _bands(self, level: int, along: Axis) -> list[Band]:
        return bands(self._plan, self._group, level, along)

    def _over(self, block: Block, level: int, along: Axis) -> list[Band]:
        slices = self._bands(level, along)
        return slices if len(self._drawn) == 1 else [band.within(block) for band in slices if block in band.blocks]

    def _add_storey(self, level: int) -> None:
        bodies = [self._body[each] for each in self._drawn if each.storeys >= level and self._body[each][0] is each]
        self.model.add(STOREY, str(level), {weights.GROUND: level == 1, weights.ONE_BLOCK: len(bodies) == 1})
        floors = [self._add_floor(body, level) for body in bodies]
        drawn = self._plan.storey(self._group, level)
        raised = self._raised(level)
        for floor in floors:
            carried = self._carried(floor)
            for run in self._join([each for each in drawn if each.block in floor.blocks]):
                self._add_wall(run, floor, carried, raised)
        ways = self._add_slabs([each for each in floors if each.deck != "flexible"], level)
        for along in AXES:
            self._add_strips(floors, along, [each for each in drawn if each.along == along], ways)
        for wall in drawn if level > 1 else ():
            self._stand(wall)

    def _add_floor(self, body: list[Block], level: int) -> Floor:
        levels = self.blocks[body[0].id].levels
        own, deck = levels[level - 1], DECKS.get(levels[level - 1].kind, "flexible")
        figures = {
            weights.floor_area: total([each.length * each.depth for each in body]),
            weights.level: total([each.height for each in levels[:level]]),
            weights.dead: own.dead,
            weights.live: own.live,
            weights.BUILT_OVER: level < len(levels),
            shares.DECK: deck,
        }
        floor = Floor(body, level, deck, self.model.add(FLOOR, f"{level}/{body[0].id or 'a'}", figures))
        for below in (each for each in self.floors if each.blocks is body):
            for borrowed in (weights.upper_walls, weights.upper_mass):
                self.model.link(borrowed, below.member, floor.member)
        self.floors.append(floor)
        return floor

    # Walls

    def _join(self, walls: Sequence[Wall]) -> list[Run]:
        if len({each.block for each in walls}) == 1:
            apart = {wall: Run([wall], self.surveyed[wall.id].build) for wall in walls}
            self.runs |= apart
            return list(apart.values())
        found: list[Run] = []
        for wall in sorted(walls, key=lambda each: (not each.cross, each.start, each.line)):
            build = self.surveyed[wall.id].build
            runs_on = (
                each for each in found if each.pieces[-1].in_line_with(wall) and each.pieces[-1].end == wall.start
            )
            run = next((e for e in runs_on if spelling(e.build) == spelling(build)), None)
            if run is None:
                found.append(run := Run([], build))
            run.pieces.append(wall)
            self.runs[wall] = run
        return found

    def _add_wall(self, run: Run, floor: Floor, carried: Mapping[Wall, Value], raised: Mapping[Wall, Value]) -> None:
        build, pieces = run.build, []
        for each in run.pieces:
            own, gable = self.surveyed[each.id], self._gable(each)
            gable = (gable if gable is ZERO else gable * each.length) + raised.get(each, 0)
            sizes = own.slender, own.openings_width, own.openings_area, own.doors_width
            pieces.append((each.length, *sizes, gable, carried.get(each, ZERO)))
        length, slender, width, area, doors, gable, load = (
            pieces[0] if len(pieces) == 1 else map(total, zip(*pieces, strict=True))
        )
        figures: dict[Expr, Value] = {
            weights.length: length,
            weights.height: self.blocks[floor.blocks[0].id].levels[floor.level - 1].height,
            weights.thickness: build.thickness,
            weights.unit_weight: build.unit_weight,
            weights.openings_width: width,
            weights.openings_area: area,
            weights.gable_area: gable,
            weights.carried: load,
        }
        if slender != 0:
            figures |= {weights.HAS_SLENDER: True, weights.slender: slender}
        if build.skin != 0 or build.rings != 0:
            figures |= {weights.HAS_ADDED: True, weights.skin: build.skin, weights.rings: build.rings}
        if base := build.base:
            gone = doors if base.below_sills else width + slender
            figures |= {
                weights.HAS_BASE: True,
                weights.base_height: base.height,
                weights.base_thickness: base.thickness,
                weights.base_unit_weight: base.unit_weight,
                weights.base_length: length - gone,
            }
        run.member = self.model.add(WALL, f"{floor.member.id}/{run.pieces[0].id}", figures)

    def _gable(self, wall: Wall) -> Value:
        """Its mean height above the eaves: an end wall, an inner wall that carries the roof, or a single pitch's high side."""
        own = self.surveyed[wall.id]
        if wall.cross and not own.build.bearing and "outer" not in own.member.tags:
            return ZERO
        return self._above_eaves(wall.block, wall.level, wall.cross, wall.place == "front")

    def _above_eaves(self, block: Block, level: int, cross: bool, front: bool) -> Value:
        own = self.blocks[block.id]
        if level < block.storeys:
            return ZERO
        return GABLE_SHARE[own.form] * own.rise if cross else own.rise if front and own.form == "single" else ZERO

    def _raised(self, level: int) -> dict[Wall, Value]:
        """The area by which a block stands higher than a wall that it shares."""
        found: dict[Wall, Value] = defaultdict(int)
        for block in (each for each in self._drawn[1:] if each.storeys >= level):
            for along in AXES if any(each.storeys == level for each in self._drawn if each is not block) else ():
                front = block.floor.on(ACROSS[along])[block.faces in ("back", "right")]
                for wall in {wall for band in self._over(block, level, along) for wall in band.walls if wall}:
                    if wall.block not in self._body[block] and wall.block.storeys == level:
                        own = self._above_eaves(block, level, along != block.ridge, wall.line == front)
                        tall, low = (self.blocks[each.id].levels[level - 1].height for each in (block, wall.block))
                        step = largest([ZERO, tall + own - low - self._gable(wall)])
                        found[wall] += step * overlap(wall.stretch, block.floor.on(along))
        return found

    def _carried(self, floor: Floor) -> dict[Wall, Value]:
        """Each bay line gathers half a bay from either side. With no bearing wall on it, a beam takes that to the long walls."""
        ridge, level = floor.blocks[0].ridge, floor.level
        long = [band for block in floor.blocks for band in self._over(block, level, ridge)]
        lines = {wall for band in long for wall in band.walls if wall}
        two_way = self.blocks[floor.blocks[0].id].levels[level - 1].kind == "cast" and any(map(self._bears, lines))
        found: dict[Wall, Value] = defaultdict(int)
        left_over: Value = 0
        for band in (band for block in floor.blocks for band in self._over(block, level, ACROSS[ridge])):
            halves = [band.breadth * step * HALF for step in band.steps]
            for wall, area in zip(
                band.walls, [halves[0], *(a + b for a, b in pairwise(halves)), halves[-1]], strict=True
            ):
                if wall is None or not self._bears(wall):
                    left_over += area
                elif two_way:
                    found[wall] += area * HALF
                    left_over += area * HALF
                else:
                    found[wall] += area
        if left_over != 0:
            # A long wall that bears nothing leaves its strip to a post or beam, not to the other walls.
            among = {wall for wall in lines if wall.place != "mid" or self._bears(wall)}
            length = total([each.length for each in floor.blocks])
            for band in long:
                part = left_over if len(long) == 1 else left_over * band.breadth / length
                for wall, block, width in band.strips(among):
                    if self._bears(wall):
                        found[wall] += part * width / block.depth
        return {wall: area for wall, area in found.items() if wall.block in floor.blocks}

    def _bears(self, wall: Wall) -> bool:
        return self.surveyed[wall.id].build.bearing

    def _stand(self, wall: Wall) -> None:
        upper = self.runs[wall]
        part = 1 if len(upper.pieces) == 1 else wall.length / total([each.length for each in upper.pieces])
        for lower, share in self._plan.under(wall).items():
            self.model.set(weights.UNDER_A_WALL, self.runs[lower].member, True)
            self.model.link(weights.above, self.runs[lower].member, upper.member, share * part)

    # What holds each floor

    def _add_slabs(self, floors: Sequence[Floor], level: int) -> dict[tuple[Floor, Axis], Member]:
        slabs: list[list[Floor]] = []
        for floor in floors:
            met = [slab for slab in slabs if any(self._one_slab(floor, other) for other in slab)]
            slabs = [*(slab for slab in slabs if slab not in met), [*(each for slab in met for each in slab), floor]]
        ways = {}
        for number, slab in enumerate(slabs, 1):
            drawn = [block for floor in slab for block in floor.blocks]
            outline = around(each.floor for each in drawn)
            filled = len(drawn) == 1 or sum(each.floor.area for each in drawn) == outline.area
            irregular = not (filled and self._plan.is_rectangle(self._group, level))
            id = self.model.add(SLAB, f"{level}/slab{number}", {shares.NO_RECTANGLE: irregular}).id
            both, under = [], []
            for along in AXES:
                both.append(way := self.model.add(WAY, f"{id}/{along}", {shares.width: outline.size(ACROSS[along])}))
                middle = _middle(drawn, ACROSS[along])
                for floor in slab:
                    centre = ZERO if len(slab) == 1 else _middle(floor.blocks, ACROSS[along]) - middle
                    self.model.add(PANEL, next(self._numbers), {shares.centre: centre}, floor.member, way)
                    ways[floor, along] = way
                walls = (wall for block in drawn for band in self._over(block, level, along) for wall in band.walls)
                runs = [each for each in dict.fromkeys(self.runs[w] for w in walls if w) if each.build.resists]
                for run in runs:
                    self.model.add(
                        SPRING, next(self._numbers), {shares.line: run.pieces[0].line - middle}, run.member, way
                    )
                    self.model.set(shares.UNDER_A_SLAB, run.member, True)
                    run.beside += runs
                under += runs
            for one, other in (both, both[::-1]):
                self.model.link(shares.other_torque, one, other)
            for floor in slab:
                floor.walls += under
            self.slabs.append(under)
        return ways

    def _one_slab(self, one: Floor, other: Floor) -> bool:
        step = self.model.value(weights.level, one.member) - self.model.value(weights.level, other.member)
        meet = any(a.floor.meets(b.floor) for a in one.blocks for b in other.blocks)
        level = meet and at_most(largest([step, -step]), MOST_STEP)
        self.doubts |= gaps_of(level)
        return level is True

    def _add_strips(
        self, floors: Sequence[Floor], along: Axis, walls: Sequence[Wall], ways: Mapping[tuple[Floor, Axis], Member]
    ) -> None:
        floor_of = {
            block: floor
            for floor in floors
            if floor.deck != "rigid" or self.model.value(shares.STIFF, ways[floor, along]) is not True
            for block in floor.blocks
        }
        slices, working = self._bands(floors[0].level, along), {each for each in walls if self.runs[each].build.resists}
        right_across = len(floors) == 1 and len(slices) == 1
        found: dict[tuple[Run, Floor], Value] = defaultdict(int)
        for band in slices if floor_of else ():
            for wall, block, width in [*band.strips(working)] or _to_the_nearest(band, along, working):
                if block in floor_of:
                    found[self.runs[wall], floor_of[block]] += width if right_across else width * band.breadth
        extent = total(slices[0].steps) if along != floors[0].blocks[0].ridge else floors[0].blocks[0].depth
        for (run, floor), amount in found.items():
            figures: dict[Expr, Value] = {shares.strip_area: amount}
            if right_across:
                figures = {shares.RIGHT_ACROSS: True, shares.strip: amount, shares.extent: extent}
            way = [ways[floor, along]] if (floor, along) in ways else []
            self.model.add(STRIP, next(self._numbers), figures, run.member, floor.member, *way)
            self.model.set(shares.HAS_STRIP, run.member, True)
            floor.walls.append(run)


def _middle(blocks: Sequence[Block], axis: Axis) -> Value:
    return total(around(each.floor for each in blocks).on(axis)) * HALF


def _to_the_nearest(band: Band, along: Axis, working: set[Wall]) -> Iterator[tuple[Wall, Block, Value]]:
    """Floor that no working wall crosses, such as a shed's of boards, hangs on the nearest lines of wall."""
    lines = sorted({wall.line for wall in working})
    for block in dict.fromkeys(band.blocks) if lines else ():
        low, high = block.floor.on(ACROSS[along])
        edges = [min(low, lines[0]), *((a + b) * HALF for a, b in pairwise(lines)), max(high, lines[-1])]
        for line, reach in zip(lines, pairwise(edges), strict=True):
            on_it = sorted((wall for wall in working if wall.line == line), key=lambda wall: wall.id)
            if (width := overlap(reach, (low, high))) > 0:
                yield from ((wall, block, width * wall.length / sum(w.length for w in on_it)) for wall in on_it)
