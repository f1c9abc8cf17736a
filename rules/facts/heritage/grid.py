"""The axis grid of a timber frame, and the columns, beams and joints that it generates.

Numbered axes run from the left and lettered ones from the front, as on survey drawings. On storey 1, `1-B3` is the
column where B crosses 3, `1-B3-J` the joint at its head and `1-B3-B4` the member from there to the next column.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from rules.engine import Context, Listing, Member, Members, Text, choices
from rules.engine.units import M
from rules.engine.values import bounds, gaps_of, off_table
from rules.facts.heritage import building
from rules.facts.heritage.form import LEVEL, Form

LETTERS = "ABCDEFGHJKLMNPQRSTUVWXY"  # drawings skip I, O and Z
MOST_BAYS, MOST_COLUMNS = 40, 2500
Point = tuple[int, int]  # counted from zero: along the front, then towards the back

COLUMN_ROLES = choices(
    corner_column=("角柱", "Corner column"),
    eave_column=("檐柱", "Eave column"),
    gable_column=("山柱", "Gable column"),
    inner_column=("金柱", "Inner column"),
)
BEAM_ROLES = choices(
    main_beam=("大梁", "Main beam"),
    eave_beam=("抱头梁", "Eave beam"),
    architrave=("额枋", "Architrave"),
    inner_tie=("金枋", "Inner tie beam"),
)
JOINT_ROLES = choices(
    eave_joint=("檐柱头榫卯", "Outer column-head joint"), inner_joint=("金柱头榫卯", "Inner column-head joint")
)
ROLES = COLUMN_ROLES | BEAM_ROLES | JOINT_ROLES


@dataclass(frozen=True, eq=False, slots=True)
class Placed(Member):
    """A member of the grid: one point for a column or joint, two for a beam."""

    points: tuple[Point, ...] = ()


GRID = Form("grid", "轴网", "Axis grid")
bays = GRID.count(
    "bays", "面阔间数（无规则轴网填 0）", "Bays along the front (0 if there is no grid)", f"0~{MOST_BAYS}", "0~13"
)
rows = GRID.count("rows", "进深间数", "Bays in depth", f"1~{len(LETTERS) - 1}", "1~7")


def _bay(id: str) -> Member | None:
    """The bay after an axis: `3` lies between 3 and 4, `B` between B and C."""
    if id in map(str, range(1, MOST_BAYS + 1)):
        after = str(int(id) + 1)
    elif len(id) == 1 and id in LETTERS[:-1]:
        after = LETTERS[LETTERS.index(id) + 1]
    else:
        return None
    return Member(id, Text(f"{id}–{after} 轴", f"Axes {id}–{after}"), {"grid_bay": id})


def _find_bays(context: Context) -> Listing:
    wide, deep, _ = shape(context) or (0, 0, 0)
    return Listing(tuple(filter(None, map(_bay, [*map(str, range(1, wide + 1)), *LETTERS[:deep]]))))


BAYS = Members("grid_bay", _find_bays, _bay)
SPACING = Form("grid_bay", "轴线间距", "Axis spacing", BAYS)
spacing = SPACING.number(
    "width_m", "轴线间距（只用于绘图）", "Distance between the axes (for the drawing only)", M, "0.3~30", "1~12"
)


def shape(context: Context) -> tuple[int, int, int] | None:
    """Bays wide, bays deep and storeys, once they are settled and there is a grid."""
    found: tuple[int, int, int] | None = _settle(context)[0]
    return found


_TIMBER = building.kind.is_("timber")


def _settle(context: Context) -> tuple[tuple[int, int, int] | None, Listing]:
    timber = _TIMBER.evaluate(context, None)
    wide = bays.evaluate(context, None) if timber is True else 0
    if bounds(wide)[1] == 0:
        return None, Listing((), gaps_of(timber))
    counts = wide, rows.evaluate(context, None), building.storeys.evaluate(context, None)
    if gaps := gaps_of(*counts):
        return None, Listing((), gaps)
    wide, deep, high = map(int, counts)
    if (wide + 1) * (deep + 1) * high > MOST_COLUMNS:
        why = Text(
            "一个轴网最多 {most} 根柱，请分段调查。", "One grid holds at most {most} columns. Survey it in sections."
        )
        return None, Listing((), off_table(why.format(most=MOST_COLUMNS)).gaps)
    return (wide, deep, high), Listing(())


def _mark(point: Point) -> str:
    return f"{LETTERS[point[1]]}{point[0] + 1}"


def _member(kind: str, level: int, points: tuple[Point, ...], role: str | None = None) -> Placed:
    marks = "-".join(map(_mark, points))
    id = f"{level}-{marks}{'-J' if kind == 'joint' else ''}"
    name = Text.same(marks)
    ids = {kind: id, "level": str(level)}
    across, along = {x for x, _ in points}, {y for _, y in points}
    tags = {f"level:{level}"}
    tags |= {f"axis:{x + 1}" for x in across if len(across) == 1} | {
        f"axis:{LETTERS[y]}" for y in along if len(along) == 1
    }
    if role:
        name = Text(f"{marks} {ROLES[role].zh}", f"{ROLES[role].en} {marks}")
        ids["timber_type"] = role if level == 1 else f"{role}-{level}"
        tags.add(f"role:{role}")
    if level > 1:
        name = Text(f"{level} 层 {name.zh}", f"{name.en}, storey {level}")
    return Placed(id, name, ids, frozenset(tags), points)


def _lay_out(kind: str, wide: int, deep: int) -> Iterator[tuple[tuple[Point, ...], str]]:
    for y in range(deep + 1):
        for x in range(wide + 1):
            eave, gable = y in (0, deep), x in (0, wide)
            if kind == "column":
                role = "corner" if eave and gable else "eave" if eave else "gable" if gable else "inner"
                yield ((x, y),), f"{role}_column"
            elif kind == "joint":
                yield ((x, y),), "eave_joint" if eave or gable else "inner_joint"
            else:
                if x < wide:
                    yield ((x, y), (x + 1, y)), "architrave" if eave else "inner_tie"
                if y < deep:
                    yield ((x, y), (x, y + 1)), "eave_beam" if deep > 2 and y in (0, deep - 1) else "main_beam"


@lru_cache(maxsize=12)
def _members(kind: str, wide: int, deep: int, high: int) -> tuple[Member, ...]:
    return tuple(_member(kind, level, *each) for level in range(1, high + 1) for each in _lay_out(kind, wide, deep))


def generator(kind: str) -> Callable[[Context], Listing]:
    def generate(context: Context) -> Listing:
        size, otherwise = _settle(context)
        if size is None:
            return otherwise
        members = _members(kind, *size)
        if kind == "joint":  # a column that is struck out takes its joint with it
            gone = {
                f"{id}-J"
                for id in context.answered("column.present")
                if context.values[f"column.present@{id}"] is False
            }
            members = tuple(each for each in members if each.id not in gone)
        return Listing(members)

    return generate


def parser(kind: str) -> Callable[[str], Member | None]:
    mark = f"-([{LETTERS}])([1-9][0-9]?)"
    pattern = re.compile(LEVEL + mark + {"column": "", "joint": "-J", "beam": mark}[kind])

    def parse(id: str) -> Member | None:
        if not (found := pattern.fullmatch(id)):
            return None
        level, *rest = found.groups()
        points = tuple((int(x) - 1, LETTERS.index(y)) for y, x in zip(rest[::2], rest[1::2], strict=True))
        (x, y), last = points[0], points[-1]
        if last[0] > MOST_BAYS or (kind == "beam" and last not in ((x + 1, y), (x, y + 1))):
            return None
        return _member(kind, int(level), points)

    return parse
