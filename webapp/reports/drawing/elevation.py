"""The four outer walls, as they look from outside."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

from markupsafe import Markup

from rules.engine import Text, Value
from rules.facts import openings, plan, roof
from webapp.records.model import Survey
from webapp.reports.drawing import shapes
from webapp.reports.drawing.plan import SCHEMATIC, wall_tag
from webapp.reports.drawing.shapes import GREY, INK, WIDTH, Shown, dashed, label_of, size_of, text

MARGIN, BETWEEN, TOP, TALLEST, OVERHANG, LOWEST_STOREY = 36, 36, 10, 170, 6, 40
USUAL_STOREY_M, USUAL_RISE_M, SILL_M = 3.0, 1.5, 0.9
NAMES = {
    "front": Text("前墙（{tag}）", "Front wall ({tag})"),
    "back": Text("后墙（{tag}）", "Back wall ({tag})"),
    "left": Text("左山墙（{tag}）", "Left end wall ({tag})"),
    "right": Text("右山墙（{tag}）", "Right end wall ({tag})"),
}
TITLE = Text("立面示意图：{walls}", "Sketch elevation: {walls}")
NO_ROOF = Text("屋面形式未知", "Roof shape not known")
NO_OPENINGS = Text("门窗未知", "Openings not known")


def elevation_svg(survey: Survey, places: Sequence[str], language: str, shown: Mapping[str, Shown]) -> Markup:
    """One long wall, or the end walls side by side. The number of bays must be settled."""
    values, context = survey.assessment.answers.values, survey.assessment.context
    bays, cross = int(values[plan.bays.id]), places[0] in ("left", "right")
    widths = [values.get(f"{plan.bay_width.id}@{n + 1}") for n in range(bays)]
    extent = values.get(plan.depth.id) if cross else plan.house_length.evaluate(context, None)
    metres = size_of(extent) or (
        shapes.USUAL_DEPTH_M if cross else sum(size_of(each) or shapes.USUAL_BAY_M for each in widths)
    )
    heights = [values.get(plan.storey_height.key(each)) for each in context.listing(plan.STOREYS).members]
    heights_m = [size_of(each) or USUAL_STOREY_M for each in heights]
    form = values.get(roof.form.id)
    form = form if isinstance(form, str) else None
    rise_m = 0 if form in ("flat", None) else size_of(values.get(roof.rise.id)) or USUAL_RISE_M

    room = (WIDTH - 2 * MARGIN + 16 - BETWEEN * (len(places) - 1)) / len(places)
    scale = min(room / metres, TALLEST / (sum(heights_m) + rise_m))
    length, rise = max(metres * scale, 70), rise_m * scale
    tall = [max(each * scale, LOWEST_STOREY) for each in heights_m]
    ground = TOP + (rise if form else 14) + 4 + sum(tall)
    floors = list(accumulate((-each for each in tall), initial=ground))
    first = 8 + (WIDTH - length * len(places) - BETWEEN * (len(places) - 1)) / 2

    parts, badges, names = [], [], [NAMES[place].format(tag=wall_tag(place, bays)) for place in places]
    for n, (place, name) in enumerate(zip(places, names, strict=True)):
        x = first + n * (length + BETWEEN)
        for level, (foot, head) in enumerate(pairwise(floors), 1):
            said, answer = shown.get(f"{level}-{place}", Shown()), values.get(f"{openings.openings.id}@{level}-{place}")
            colour, tint = (said.look.colour, said.look.tint) if said.look else (INK, "#fff")
            parts.append(_box(x, head, length, foot - head, tint, colour, 1.6))
            parts += _openings(answer, x, foot, length, metres, foot - head, heights_m[level - 1])
            if not isinstance(answer, tuple):
                parts.append(text(x + length / 2, head + 16, NO_OPENINGS[language], GREY, 11))
            badges.append(shapes.row(said.badges, x + length / 2, foot - 11))
        parts.append(_roof(form, place, x, floors[-1], length, rise, tint))
        if form is None:
            parts.append(text(x + length / 2, floors[-1] - 9, NO_ROOF[language], GREY, 11))
        parts += [
            f'<path d="M{x - 12:.1f} {ground:.1f}h{length + 24:.1f}" stroke="{INK}" stroke-width="2.5"/>',
            f'<path d="M{x:.1f} {ground + 7:.1f}v8m0 -4h{length:.1f}m0 -4v8" stroke="{GREY}" fill="none"/>',
            text(x + length / 2, ground + 25, label_of(extent), size=13),
            text(x + length / 2, ground + 43, name[language], size=14),
        ]
    ticks = "".join(f"M{first - 20:.1f} {y:.1f}h8" for y in floors)
    parts.append(f'<path d="M{first - 16:.1f} {ground:.1f}V{floors[-1]:.1f}{ticks}" stroke="{GREY}" fill="none"/>')
    for (foot, head), height in zip(pairwise(floors), heights, strict=True):
        parts.append(shapes.upright(first - 22, (foot + head) / 2, label_of(height)))
    parts.append(text(WIDTH / 2, ground + 60, SCHEMATIC[language], GREY))
    label = TITLE.format(walls=Text("、", ", ").join(names))
    return shapes.picture("elevation", WIDTH, ground + 67, label[language], parts + badges)


def _openings(
    answer: Value, x: float, foot: float, length: float, metres: float, tall: float, tall_m: float
) -> Iterator[str]:
    for start, end, height_m in shapes.spread(answer, length, metres):
        height = min(height_m / tall_m, 0.92) * tall
        door = height_m >= shapes.DOOR_HEIGHT_M
        head = foot - min(height + (0 if door else SILL_M / tall_m * tall), 0.92 * tall)
        yield _box(x + start, head, end - start, height, "#ccc" if door else "#fff", INK, 0.9)
        if not door:
            bars = f"M{x + (start + end) / 2:.1f} {head:.1f}v{height:.1f}M{x + start:.1f} {head + height / 3:.1f}H{x + end:.1f}"
            yield f'<path d="{bars}" stroke="{GREY}" stroke-width="0.6"/>'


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
