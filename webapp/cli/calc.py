"""Single calculations, for checking a report or a table by hand."""

from __future__ import annotations

import re
from fractions import Fraction
from math import ceil, floor
from pathlib import Path
from typing import TYPE_CHECKING

import click

from webapp.cli import options
from webapp.cli.terminal import both, pick, say, say_json, say_table, words

if TYPE_CHECKING:
    from rules.wenchuan_2008.works.quantities import Batch

# The acceleration that an intensity has when none is written (GB 50011, table 3.2.2), and 0.30g without its zero.
_SAME_INTENSITY = {
    "6(0.05g)": "6",
    "7(0.10g)": "7",
    "7(0.1g)": "7",
    "8(0.20g)": "8",
    "8(0.2g)": "8",
    "8(0.3g)": "8(0.30g)",
    "9(0.40g)": "9",
    "9(0.4g)": "9",
}
_CIRCLED = str.maketrans("①②③④", "1234")  # wall classes, as the tables print them
_mortar = click.option("--mortar", required=True, metavar="GRADE", help="As M2.5, or in MPa.")


def _read(option: str, typed: str, unit: str = "", *, whole: bool = False) -> Fraction:
    from rules.engine import BadAnswer, Text, units
    from rules.engine.numbers import SPELLINGS, read_number
    from webapp.errors import Refused

    try:
        number = read_number(typed, SPELLINGS[unit] if unit else units.ONE)
        if number < 0:
            raise BadAnswer(Text("不能是负数。", "This cannot be negative."))
        if whole and number.denominator != 1:
            raise BadAnswer(Text("须为整数。", "This must be a whole number."))
    except BadAnswer as error:
        raise Refused(Text.same("{option}: {why}").format(option=option, why=error.why)) from None
    return number


def _number(value: Fraction | None) -> float | None:
    return None if value is None else float(round(value, 9))


@click.group()
def calc() -> None:
    """Work out one wall's capacity or a mortar mix, or look up a width table."""


@calc.command("wall-shear")
@click.option("--masonry", required=True, metavar="KIND", help="brick, autoclaved, block, stone or earth.")
@_mortar
@click.option("--area-m2", "area", required=True, metavar="A", help="The wall's net horizontal section.")
@click.option("--stress-mpa", "stress", required=True, metavar="S", help="Its mean vertical stress.")
@click.option("--non-bearing", is_flag=True, help="The wall carries no floor or roof.")
@options.as_json
@options.lang
def wall_shear(masonry: str, mortar: str, area: str, stress: str, non_bearing: bool, as_json: bool) -> None:
    """The shear that a wall can carry, by appendix A."""
    from rules.engine.numbers import show, tidy
    from rules.mechanics import shear

    area_m2 = _read("--area-m2", area, "m2")
    wall = shear.wall_shear(
        tidy(masonry), _read("--mortar", mortar, "mpa"), area_m2, _read("--stress-mpa", stress, "mpa"), not non_bearing
    )
    if as_json:
        figures = {
            "capacity_kn": wall.capacity_kn,
            "mortar_mpa": wall.mortar_mpa,
            "f_v_mpa": wall.f_v,
            "f_vm_mpa": wall.f_vm,
            "zeta_n": wall.zeta_n,
            "gamma_be": wall.gamma_be,
        }
        say_json({name: _number(value) for name, value in figures.items()})
        return
    capacity = show(Fraction(floor(wall.capacity_kn * 100), 100))
    say(words("受剪承载力：{kn} kN", "Shear capacity: {kn} kN", kn=capacity))
    say(
        words(
            "按 M{grade} 一栏：f_v = {f_v} MPa",
            "Column M{grade}: f_v = {f_v} MPa",
            grade=show(wall.mortar_mpa),
            f_v=show(wall.f_v),
        )
    )
    factors = f"{show(wall.gamma_be)} × {show(wall.zeta_n, 4)} × {show(wall.f_vm, 4)} MPa × {show(area_m2, 4)} m²"
    say(f"gamma_bE × zeta_N × f_v,m × A = {factors} (A.2.1)")


@calc.command()
@click.option("--table", required=True, help="As B.0.1-1.")
@click.option("--intensity", required=True, help="6, 7, 7(0.15g), 8, 8(0.30g) or 9.")
@click.option("--storeys", required=True, metavar="N", help="1 or 2.")
@click.option("--floor", "level", required=True, metavar="N", help="1 is the ground floor.")
@_mortar
@click.option("--spacing", required=True, metavar="M", help="Of the cross walls, in metres.")
@click.option("--wall-class", metavar="N", help="1 to 4, where the table has classes.")
@click.option("--storey-height", "height", metavar="H", help="In metres. Default: the table's tallest storey.")
@options.as_json
@options.lang
def width(
    table: str,
    intensity: str,
    storeys: str,
    level: str,
    mortar: str,
    spacing: str,
    wall_class: str | None,
    height: str | None,
    as_json: bool,
) -> None:
    """The house widths that a table of the Wenchuan guideline allows."""
    from rules.engine.numbers import show, tidy
    from rules.tables.width import width_limits

    degree = re.sub("[ 度]", "", tidy(intensity)).replace(",", ".")
    limits = width_limits(
        re.sub("[–—]", "-", re.sub("[ 表]", "", tidy(table))).upper(),
        _SAME_INTENSITY.get(degree, degree),
        int(_read("--storeys", storeys, whole=True)),
        int(_read("--floor", level, whole=True)),
        _read("--mortar", mortar, "mpa"),
        _read("--spacing", spacing, "m"),
        None if wall_class is None else int(_read("--wall-class", wall_class.translate(_CIRCLED), whole=True)),
        None if height is None else _read("--storey-height", height, "m"),
    )
    if as_json:
        say_json(
            {
                "allowed": limits.allowed,
                "lower_m": _number(limits.lower_m),
                "upper_m": _number(limits.upper_m),
                "mortar_mpa": _number(limits.mortar_mpa),
                "storey_height_m": _number(limits.storey_height_m),
                "corrections": [both(each) for each in limits.corrections],
            }
        )
        return
    if limits.lower_m is None or limits.upper_m is None:
        say(words("不允许：表中没有可用的房屋宽度。", "Not allowed: the table permits no width here."))
    else:  # rounded inwards
        lower, upper = Fraction(ceil(limits.lower_m * 1000), 1000), Fraction(floor(limits.upper_m * 1000), 1000)
        say(words("允许的房屋宽度：{a} 至 {b} m", "Allowed width: {a} to {b} m", a=show(lower), b=show(upper)))
    say(
        words(
            "按 M{grade} 一栏，层高 {height} m。",
            "Column M{grade}, storey height {height} m.",
            grade=show(limits.mortar_mpa),
            height=show(limits.storey_height_m),
        )
    )
    for correction in limits.corrections:
        say(correction)


def _positive(option: str, typed: str, most: int) -> Fraction:
    from rules.engine import Text
    from webapp.errors import Refused

    if not 0 < (number := _read(option, typed)) <= most:
        why = Text("{option}: 须大于 0，且不超过 {most}。", "{option}: This must be above 0 and at most {most}.")
        raise Refused(why.format(option=option, most=most))
    return number


@calc.command()
@click.option("--mortar", "grade", metavar="GRADE", help="As M5. With --walls, the default is each wall's own.")
@click.option("--kind", required=True, help="cement or cement-lime.")
@click.option("--cement", required=True, metavar="GRADE", help="32.5 or 42.5.")
@click.option("--sand", required=True, help="coarse, medium or fine.")
@click.option("--volume-m3", "volume", metavar="V", help="Of mortar. Default: 1.")
@click.option("--walls", type=click.Path(path_type=Path), metavar="FILE", help="A survey file, whose walls to measure.")
@click.option("--bag-kg", "bag", default="50", metavar="KG", help="A bag of cement. Default: 50.")
@click.option("--waste-percent", "waste", default="0", metavar="P", help="Added to every quantity. Default: 0.")
@options.as_json
@options.lang
def mortar(
    grade: str | None,
    kind: str,
    cement: str,
    sand: str,
    volume: str | None,
    walls: Path | None,
    bag: str,
    waste: str,
    as_json: bool,
) -> None:
    """A mix from appendix F of the Wenchuan guideline, and what to buy."""
    from rules.engine import assess, read_answers
    from rules.engine.numbers import tidy
    from rules.tables.mortar import KINDS, SANDS
    from rules.wenchuan_2008.works.quantities import Supplies, for_survey, for_volume
    from webapp.cli.files import survey_bytes
    from webapp.data.survey_file import read_content

    if walls and volume is not None:
        raise click.UsageError("Give --volume-m3 or --walls, not both.")
    codes = {name.zh: code for code, name in (KINDS | SANDS).items()}
    kind, sand = (codes.get(each, re.sub("[- ]", "_", each)) for each in map(tidy, (kind, sand)))
    supplies = Supplies(
        kind,
        _read("--cement", cement.removesuffix("级"), "mpa"),
        sand,
        _positive("--bag-kg", tidy(bag).removesuffix("kg"), 2000),
        _read("--waste-percent", waste, "%"),
    )
    strength = None if grade is None else _read("--mortar", grade, "mpa")
    if walls:
        standard, answers, _ = read_content(survey_bytes(walls))
        found = for_survey(supplies, assess(standard, read_answers(standard, answers)), strength)
    elif strength is None:
        raise click.UsageError("Give --mortar, or --walls.")
    else:
        cubic = "1" if volume is None else re.sub("(?i)(m[3³]|立方米?|方)$", "", volume.strip())
        found = for_volume(supplies, strength, _positive("--volume-m3", cubic, 10_000))
    if as_json:
        say_json(
            {
                "batches": [_batch_json(each) for each in found.batches],
                "assumptions": [both(each) for each in found.assumptions],
                "notes": [both(each) for each in found.notes],
            }
        )
        return
    for batch in found.batches:
        _show_batch(batch)
    for line in (*found.assumptions, *found.notes):
        say(line)


def _batch_json(batch: Batch) -> dict[str, object]:
    mix = batch.mix
    amounts = {"kg_per_m3": mix.kg, "parts": mix.parts, "kg": batch.kg}
    return {
        "table": mix.table,
        "mortar_mpa": _number(mix.mortar_mpa),
        "volume_m3": _number(batch.volume_m3),
        **{key: {material: _number(each) for material, each in row.items()} for key, row in amounts.items()},
        "cement_bags": batch.bags,
    }


def _show_batch(batch: Batch) -> None:
    from rules.engine.numbers import show
    from rules.tables.mortar import KINDS, MATERIALS, SANDS

    mix = batch.mix
    say(
        words(
            "M{grade} {kind} {volume} m³（表 {table}，{cement} 级水泥，{sand}）：水泥 {bags} 袋",
            "{volume} m³ of M{grade} {kind} (table {table}, {cement} cement, {sand}). Bags of cement: {bags}",
            grade=show(mix.mortar_mpa),
            kind=pick(KINDS[mix.kind]),
            volume=show(batch.volume_m3),
            table=mix.table,
            cement=show(mix.cement),
            sand=pick(SANDS[mix.sand]),
            bags=batch.bags,
        )
    )
    say_table(
        [words("材料", "Material"), "kg/m3", words("重量比", "Parts by mass"), "kg"],
        [(MATERIALS[each], show(mix.kg[each]), show(mix.parts[each], 2), show(kg, 1)) for each, kg in batch.kg.items()],
    )
    say()
