"""python -m benchmarks.torsion: wall shears under a rigid roof, against a spring model in PyNite.

It needs `pip install PyNiteFEA`, in an environment of its own. The model takes nothing from the rules: it places and
weighs the walls itself, stands each on a spring, and joins them by stiff links to the centre of mass.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from Pynite import FEModel3D  # type: ignore[import-not-found]

from benchmarks.irregular_plans import OPENING_HEIGHT, SNOW, UNIT_WEIGHT, Part, answers, calculated, generated, places

PLANS, ALPHA, HEIGHT, TOLERANCE = 20, 0.45, 3.0, 0.01
TURNS = {"front": 1, "right": 1j, "back": -1, "left": -1j}  # of a block's own axes, in the complex plane


class Spring(NamedTuple):
    id: str
    at: complex
    along: str
    stiffness: float
    weight: float


def _origin(part: Part, main: Part) -> complex:
    """Of the block's own front left corner."""
    if not part.side:
        return 0
    far = complex(sum(part.bays), part.depth) * TURNS[part.faces]
    wide, deep, length = abs(far.real), abs(far.imag), sum(main.bays)
    x = part.offset if part.corner == "start" else length - part.offset - wide
    y = part.offset if part.corner == "start" else main.depth - part.offset - deep
    low = {"front": (x, -deep), "back": (x, main.depth), "left": (-wide, y), "right": (length, y)}[part.side]
    return complex(*low) - complex(min(0, far.real), min(0, far.imag))


def springs(letter: str, part: Part, main: Part) -> Iterator[Spring]:
    middles = [complex(x, part.depth / 2) for x in accumulate(part.bays, initial=0.0)]
    middles += [complex(sum(part.bays) / 2, y) for y in (0, part.depth)]
    for (place, build, length), middle in zip(places(part), middles, strict=True):
        at = _origin(part, main) + middle * TURNS[part.faces]
        if part.side and -1e-9 < at.real < sum(main.bays) + 1e-9 and -1e-9 < at.imag < main.depth + 1e-9:
            continue  # the main block's wall serves
        along = "X" if (place in ("front", "back")) == (part.faces in ("front", "back")) else "Y"
        thickness, ratio = build.thickness_mm / 1000, HEIGHT / length
        stiffness = thickness * (length - build.opening_m) / HEIGHT / (3 if ratio < 1 else 3 + ratio**2)
        weight = UNIT_WEIGHT * thickness * (length * HEIGHT - build.opening_m * OPENING_HEIGHT)
        yield Spring(f"{letter}1-{place}".strip(), at, along, stiffness, weight)


def solved(parts: list[Part]) -> dict[str, float]:
    """The greatest force in each spring: with the roof free to turn or held, and the earthquake either way."""
    walls, masses = [], []
    for letter, part in zip(" bcd", parts, strict=False):
        walls += (own := list(springs(letter, part, parts[0])))
        centre = _origin(part, parts[0]) + complex(sum(part.bays), part.depth) / 2 * TURNS[part.faces]
        roof = (part.roof_kpa + SNOW / 2) * sum(part.bays) * part.depth
        masses.append((roof + sum(each.weight for each in own), centre))
    forces = dict.fromkeys((each.id for each in walls), 0.0)
    for held in (False, True):
        model = FEModel3D()
        model.add_material("stiff", 1e7, 1e7, 0.3, 0)
        model.add_section("link", 1, 1, 1, 1)
        model.add_node("hub", -20, -20, 0)
        model.def_support("hub", False, False, True, True, True, held)
        for name, at in [*((each.id, each.at) for each in walls), *((f"m{n}", at) for n, (_, at) in enumerate(masses))]:
            model.add_node(name, at.real, at.imag, 0)
            model.def_support(name, False, False, True, True, True, False)
            model.add_member(f"to {name}", "hub", name, "stiff", "link")
        for each in walls:
            model.def_support_spring(each.id, f"D{each.along}", each.stiffness / 1000)
        for way in "XY":
            for n, (weight, _) in enumerate(masses):
                model.add_node_load(f"m{n}", f"F{way}", ALPHA * weight, way)
            model.add_load_combo(way, {way: 1})
        model.analyze_linear(check_stability=False)
        for each in walls:
            moved = getattr(model.nodes[each.id], f"D{each.along}")
            signed = [moved[way] if way == each.along else abs(moved[way]) for way in "XY"]
            forces[each.id] = max(forces[each.id], *(each.stiffness / 1000 * one for one in signed))
    return forces


def main() -> None:
    worst, count = 0.0, 0
    for seed in range(PLANS):
        parts = generated(seed)
        theirs, sheet = solved(parts), calculated(answers(parts))
        assert theirs.keys() == sheet.every_wall.keys(), seed
        apart = max(abs(float(each.wall.shear) / theirs[id] - 1) for id, each in sheet.every_wall.items())
        print(f"Plan {seed}: {len(parts)} blocks, {len(theirs)} walls, at most {apart:.4%} apart")
        worst, count = max(worst, apart), count + len(theirs)
    print(f"{count} walls of {PLANS} plans: at most {worst:.4%} apart")
    raise SystemExit(worst > TOLERANCE)


if __name__ == "__main__":
    main()
