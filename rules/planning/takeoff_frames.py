"""Quantities and materials of the work on roofs, floors and frames."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction as F
from itertools import pairwise
from math import ceil, hypot

from rules.engine import Member
from rules.facts import plan, roof, wall
from rules.planning.materials import Figure, bar_weight, concrete, masonry, mortar
from rules.planning.takeoff import TAKEOFFS, Takeoff, log, takeoff
from rules.planning.takeoff_walls import ANGLE_50, PLATE

ANGLE_75, DOG = F("6.9"), F("0.15")  # kg a metre, and kg each


class Frame:
    """One block's roof and what carries it."""

    def __init__(self, t: Takeoff, block: Member | None) -> None:
        self.t, self.block, self.lines = t, block, t.house.bay_lines(block)
        self.depth, self.rise = t.house.size(plan.depth, block), t.house.size(roof.RISE, block)
        self.length, self.bays = self.lines[-1], len(self.lines) - 1
        self.height = t.height(t.ground_storey(block))
        self.purlins = ceil(self.depth) + 1  # one to a metre of depth
        self.posts = 2 * len(self.lines)

    def at(self, lines: list[F]) -> int:
        for line in lines:
            self.t.within("roof", self.block, (line, line))
        return len(lines)

    def carrying(self) -> list[F]:
        """The bay lines on which a cross wall carried the roof."""
        before, ids = self.t.before, ["left", *(f"x{n}" for n in range(1, self.bays)), "right"]
        top = before.walls_of(self.block, "cross", level=before.levels(self.block))
        bearing = {each.ids["place"] for each in top if before(wall.bearing, each) is True}
        return [line for id, line in zip(ids, self.lines, strict=True) if id in bearing]

    def trusses(self) -> list[F]:
        carrying = self.carrying()
        return [line for line in self.lines if line not in carrying] or self.lines


def _frames(t: Takeoff) -> Iterator[Frame]:
    return (Frame(t, block) for block in t.draft.blocks)


def _slope(run: F, rise: F) -> F:
    return F(round(hypot(run, rise) * 100), 100)


def _pieces(
    measure: str,
    zh: str,
    en: str,
    count: Callable[[Frame], int],
    each: Callable[[Frame], Mapping[str, Figure]],
    part: str = "roof",
) -> None:
    """Work that is done a number of times alike."""

    def measure_it(t: Takeoff) -> None:
        for frame in _frames(t):
            before, times = len(t.places), count(frame)
            if len(t.places) == before:
                t.within(part, frame.block)
            t.count(zh, en, times)
            t.use({id: amount * times for id, amount in each(frame).items()})

    TAKEOFFS[measure] = measure_it


def _floors(frame: Frame, *facts: str) -> int:
    """How many of these, the roof's and the floor's, the work takes in."""
    return max(1, sum(map(frame.t.changes, facts)))


_PURLINS = ("按每米进深一根檩估算", "taking a purlin to each metre of depth")
_POSTS = ("按每条轴线两根柱估算", "taking two posts on each bay line")

# fmt: off
_pieces("secure_chimney", "按一处估算", "Taking one", lambda f: 1, lambda f: {"steel": 6 * ANGLE_50, "bolts": 8})
_pieces("padstone", "梁垫，按两处估算", "Padstones, taking two", lambda f: 2, lambda f: concrete(f.t.metres("length") * f.t.metres("height") * F("0.37")), "house")
_pieces("support", "支柱", "Posts", lambda f: 2, lambda f: {"timber": log(f.t.metres("diameter"), f.height + 2), "bolts": 4, **concrete(F("0.08"))}, "house")
_pieces("add_posts", "木柱，按每个开间一根估算", "Posts, taking one to a bay", lambda f: f.bays, lambda f: {"timber": log(f.t.metres("diameter"), f.height), "steel": 4 * PLATE, "bolts": 4, "stone": F("0.03")}, "house")
_pieces("post_feet", f"柱脚，{_POSTS[0]}", f"Feet, {_POSTS[1]}", lambda f: 2 * f.at(f.lines), lambda f: {"stone": F("0.03"), "steel": 2 * PLATE, "bolts": 4})
_pieces("knee_braces", f"斜撑，{_POSTS[0]}", f"Braces, {_POSTS[1]}", lambda f: 2 * f.at(f.lines), lambda f: {"timber": f.t.metres("section") ** 2 * f.t.metres("length"), "bolts": 2})
_pieces("tie_to_posts", f"拉结点，{_POSTS[0]}", f"Ties, {_POSTS[1]}", lambda f: 2 * f.at(f.lines) * ceil(f.height / f.t.metres("spacing")), lambda f: {"bars": bar_weight(f.t.draft.size("bar"), F("1.5")), "steel": PLATE})
_pieces("replace_timber", "木构件，按每个开间换一根檩估算", "Timbers, taking one purlin to a bay", lambda f: f.bays, lambda f: {"timber": log(F("0.16"), f.length / f.bays + F("0.3")), "steel": 4 * DOG, "bolts": 2})
_pieces("purlin_truss", "屋架", "Trusses", lambda f: f.at(f.carrying() or f.lines), lambda f: {"timber": log(f.t.metres("diameter"), f.depth + 2 * _slope(f.depth / 2, f.rise) + 3 * f.rise), "steel": 6 * PLATE + f.purlins * DOG, "bolts": 12})
_pieces("pads", f"垫木，{_PURLINS[0]}", f"Pads, {_PURLINS[1]}", lambda f: f.at(f.carrying() or f.lines) * f.purlins * _floors(f, "roof.purlins_padded", "floor.joists_bedded"), lambda f: {"timber": f.t.metres("length") * f.t.metres("width") * f.t.metres("thickness"), **mortar(F("0.002"))})
_pieces("splice", f"接头，{_PURLINS[0]}", f"Joints, {_PURLINS[1]}", lambda f: f.at(f.lines[1:-1] or f.lines[:1]) * f.purlins * _floors(f, "roof.purlin_joint", "floor.joist_joint"), lambda f: {"timber": 2 * f.t.metres("length") * F("0.004"), "bolts": 4})
_pieces("extend_eaves", f"端檩，{_PURLINS[0]}", f"Purlin ends, {_PURLINS[1]}", lambda f: f.at([f.lines[0], f.length]) * f.purlins, lambda f: {"timber": f.t.metres("length") / 100, "bolts": 2})
_pieces("fix_joints", f"节点，{_PURLINS[0]}", f"Joints, {_PURLINS[1]}", lambda f: f.at(f.lines) * f.purlins, lambda f: {"steel": 2 * DOG + PLATE / 2, "bolts": 1})
_pieces("tie_purlins", f"拉结点，{_PURLINS[0]}", f"Ties, {_PURLINS[1]}", lambda f: f.at(f.carrying() or f.lines) * f.purlins, lambda f: {"steel": 2 * DOG})
_pieces("tie_partitions", "铁件，按一道通长的隔墙估算", "Straps, taking one partition across the house", lambda f: ceil((f.depth + 2 * f.height) / f.t.metres("spacing")), lambda f: {"steel": PLATE, "bolts": 2}, "house")
# fmt: on


@takeoff("lengthen_bearing")
def _bearings(t: Takeoff) -> None:
    for f in _frames(t):
        brackets, lines = 0, set()
        if t.changes("slab.well_seated"):
            lines |= set(f.lines)
            length = 2 * f.bays * f.depth * t.house.levels(f.block)
            t.count("支托点", "Supports", ceil(length))
            t.count("板端角钢", "Angle under the slabs", length, "m")
            t.use(mortar(length / 1000), steel=ANGLE_75 * length, bolts=ceil(length))
        for fact in ("roof.beam_bearing_mm", "floor.beam_bearing_mm"):
            if t.changes(fact):
                lines |= set(f.trusses())
                brackets += 2 * len(f.trusses())
        for fact in ("roof.purlin_bearing_mm", "floor.joist_bearing_mm", "roof.joints_on_supports"):
            if t.changes(fact):
                lines |= set(f.lines)
                brackets += len(f.lines) * f.purlins
        f.at(sorted(lines))
        t.count("支托点", "Supports", brackets)
        t.use(steel=ANGLE_75 * F("0.4") * brackets, timber=F("0.005") * brackets, bolts=2 * brackets)


@takeoff("bottom_chord")
def _chords(t: Takeoff) -> None:
    for f in _frames(t):
        count = f.at(f.trusses())
        t.count("下弦", "Chords", length := count * (f.depth + F("0.4")))
        t.use(bars=bar_weight(t.draft.size("bar"), length), steel=2 * PLATE * count, bolts=2 * count)


@takeoff("cross_bracing")
def _bracing(t: Takeoff) -> None:
    for f in _frames(t):
        for n, (start, end) in enumerate(pairwise(f.lines)):
            if n % 2 == 0 or n == f.bays - 1:
                t.within("roof", f.block, (start, end))
                t.count("加剪刀撑的开间", "Bays to brace", 1)
                t.use(timber=2 * _slope(end - start, f.rise) * t.metres("section") ** 2, bolts=5)


@takeoff("eaves_tie")
def _eaves_ties(t: Takeoff) -> None:
    for f in _frames(t):
        rows = 3 if t.changes("roof.eaves_ties") else 1
        t.within("roof", f.block)
        t.count("系杆", "Ties", rows * f.length)
        fixings = 2 * rows * len(f.lines)
        t.use(timber=rows * f.length * t.metres("section") ** 2, steel=PLATE * fixings, bolts=fixings)


@takeoff("gable_anchors")
def _anchors(t: Takeoff) -> None:
    for member in t.walls("outer", "cross", level=0):
        t.on("gable", member, faces=1)
        t.count("墙揽", "Anchors", count := t.draft.size("count"))
        t.use(steel=count * (ANGLE_50 * t.metres("length") + PLATE), bolts=2 * count)


@takeoff("light_roof", "repitch", "repair_concrete")
def _whole_roof(t: Takeoff) -> None:
    for f in _frames(t):
        t.within("roof", f.block)
        area = f.length * f.depth
        if t.draft.measure.id == "repair_concrete":
            t.count("按平面面积的 1/10 估算", "Taking a tenth of the plan's area", area / 10)
            t.use(mortar(area / 10 * F("0.03")))
            continue
        t.count("屋面，按水平投影", "Roof, on plan", area)
        if t.draft.measure.id == "light_roof":  # with 0.3 m of eaves all round
            t.use(sheet=(f.length + F("0.6")) * (2 * _slope(f.depth / 2, f.rise) + F("0.6")), timber=area / 400)
        else:
            t.use(masonry("brick", len(f.carrying()) * f.depth * f.rise * F("0.06")), timber=area / 100)


@takeoff("prop")
def _props(t: Takeoff) -> None:
    for member in (t.house.walls[id] for id in t.draft.propped if id in t.house.walls):
        count = 2 * (ceil(t.length(member) / t.metres("spacing")) + 1)
        t.traits.add("on_walls")
        t.on("wall", member, faces=2)
        t.count("支柱", "Props", count)
        t.use(timber=count * log(t.metres("diameter"), t.height(member)))
    for f in _frames(t):
        t.traits.add("on_roof")
        t.count("支柱", "Props", count := 2 * f.at(f.lines))
        t.use(timber=count * log(t.metres("diameter"), f.height))


@takeoff("calculate")
def _calculation(t: Takeoff) -> None:
    t.count("验算", "Calculation", 1)
