"""What an engineer has chosen on the planner's screen. It travels in the address, so it survives Back and a reload."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from rules.engine import BadAnswer, Text
from rules.engine.numbers import read_number, show
from rules.facts import strengthening
from rules.planning import MEASURES, Gain
from rules.planning.measures import TIMBER_RING
from webapp.errors import Refused
from webapp.records import houses

SIZE, LONGEST_SOURCE = "s.", 100
_SIDES = ("one", "both")


@dataclass(frozen=True)
class Choices:
    """`works` are the ticked ones; with None, the package's own. `sizes` are by work, then by size."""

    package: str = "standard"
    works: tuple[str, ...] | None = None
    sizes: Mapping[str, Mapping[str, Fraction]] = field(default_factory=dict)
    gain: Gain = field(default_factory=Gain)

    @property
    def gain_fields(self) -> dict[str, str]:
        figures = {f"gain_{side}": show(figure) for side in _SIDES if (figure := getattr(self.gain, side))}
        return figures | {"gain_source": self.gain.source} if figures else {}

    @property
    def fields(self) -> list[tuple[str, str]]:
        """As a form or an address carries them, and as a confirmation stores them."""
        ticked = [] if self.works is None else [("ticked", "1"), *(("do", each) for each in self.works)]
        sizes = [(f"{SIZE}{work}.{id}", show(value)) for work, own in self.sizes.items() for id, value in own.items()]
        return [("package", self.package), *ticked, *sizes, *self.gain_fields.items()]


def read(fields: Iterable[tuple[str, str]]) -> Choices | None:
    """None if they choose nothing. Raises `Refused`."""
    listed = list(fields)
    named = dict(listed)
    if not any(name in ("package", "ticked") or name.startswith("gain_") for name in named):
        return None
    sizes: dict[str, dict[str, Fraction]] = {}
    for name, typed in named.items():
        if name.startswith(SIZE):
            work, _, id = name.removeprefix(SIZE).rpartition(".")
            sizes.setdefault(work, {})[id] = _size(work, id, typed, name)
    works = tuple(dict.fromkeys(value for name, value in listed if name == "do")) if "ticked" in named else None
    return Choices("life" if named.get("package") == "life" else "standard", works, sizes, _gain(named))


def _size(work: str, id: str, typed: str, name: str) -> Fraction:
    measure = MEASURES.get(work.partition(":")[0])
    sizes = (*measure.sizes, *TIMBER_RING * (measure.id == "ring_beam")) if measure else ()
    try:
        value = read_number(typed)
    except BadAnswer as error:
        raise Refused(error.why, name) from None
    if value.denominator != 1 or not any(each.id == id and each.allows(value) for each in sizes):
        raise Refused(Text("这项措施不能做成这个尺寸。", "The measure cannot be built to that size."), name)
    return value


def _gain(named: Mapping[str, str]) -> Gain:
    figures = {}
    for side in (each for each in _SIDES if named.get(f"gain_{each}", "").strip()):
        try:
            figure = read_number(named[f"gain_{side}"].strip().removesuffix("倍"))
        except BadAnswer as error:
            raise Refused(error.why, f"gain_{side}") from None
        if not 1 <= figure <= strengthening.MOST_GAIN or round(figure, 2) != figure:
            why = Text(
                "增强系数应在 1 至 {most} 之间，最多两位小数。",
                "A gain is from 1 to {most}, with two decimals at most.",
            )
            raise Refused(why.format(most=strengthening.MOST_GAIN), f"gain_{side}")
        figures[side] = figure
    if not figures:
        return Gain()
    source = houses.clean_text(named.get("gain_source", ""), "gain_source")
    if not strengthening.is_source(source) or len(source) > LONGEST_SOURCE:
        why = Text("请注明增强系数的依据，不超过 {most} 字。", "Give the gain's source, in at most {most} characters.")
        raise Refused(why.format(most=LONGEST_SOURCE), "gain_source")
    return Gain(figures.get("one"), figures.get("both"), source)
