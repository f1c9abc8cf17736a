"""One measure at one place: as the planner chooses it, and as it is drawn up for a builder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from rules.engine import Member, Text
from rules.engine.fact import Json
from rules.engine.numbers import to_json
from rules.facts import plan
from rules.planning.materials import MATERIALS, UNITS, Need, with_unit
from rules.planning.measures import MEASURES, TIMBER_RING, Measure, Size

Stretch: TypeAlias = tuple[Fraction, Fraction]
FACES = {1: "one", 2: "both"}


class Place(NamedTuple):
    """Where work lies on the plan of the house as it will be. A stretch of None is the whole length or height.

    `part` is wall, face, band, rod, end, opening, gable or foot. With no wall it is roof, where `along` runs with the
    ridge, or house, where the survey does not say where.
    """

    part: str
    wall: str | None
    block: str = ""
    along: Stretch | None = None  # m from the wall's left or front end
    up: Stretch | None = None  # m above its storey's floor
    faces: int = 0


class Quantity(NamedTuple):
    name: Text
    amount: Fraction | None  # None where the survey does not give the sizes
    unit: str

    @property
    def unit_name(self) -> Text:
        return UNITS[self.unit]

    @property
    def shown(self) -> Text:
        return Text("现场量取", "measure on site") if self.amount is None else with_unit(self.amount, self.unit)


@dataclass(frozen=True, eq=False)
class Draft:
    """`clause` is Liaoning's; `source` is the Wenchuan clause that gives the method.

    It lies on one wall, its `member`, or else in its `blocks`. `records` gives the answer that records each size.
    """

    measure: Measure
    clause: str
    source: str | None
    fixed: Mapping[str, Json]
    member: Member | None = None
    blocks: tuple[Member | None, ...] = (None,)
    level: str = ""  # of a ring beam or its rods
    where: Text | None = None
    chosen: Mapping[str, Fraction] = field(default_factory=dict)  # sizes that differ from the measure's
    records: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    piers: frozenset[str] = frozenset()  # the kinds of pier that a band is for
    propped: tuple[str, ...] = ()  # the walls that props are for

    @cached_property
    def id(self) -> str:
        return ":".join(filter(None, (self.measure.id, self.member.id if self.member else self.level)))

    @property
    def traits(self) -> tuple[str, ...]:
        return ("timber",) if self.measure.id == "ring_beam" and "timber" in self.fixed.values() else ()

    @property
    def sizes(self) -> tuple[Size, ...]:
        return TIMBER_RING if self.traits else self.measure.sizes

    def size(self, id: str) -> Fraction:
        return self.chosen.get(id) or next(each.value for each in self.sizes if each.id == id)

    @cached_property
    def changes(self) -> dict[str, Json]:
        sizes = {id: FACES[int(self.size(id))] if id == "faces" else to_json(self.size(id)) for id in self.records}
        return {**self.fixed, **{key: sizes[id] for id, keys in self.records.items() for key in keys}}

    def resized(self, sizes: Mapping[str, Fraction]) -> Draft:
        """A size that this work does not allow is passed over."""
        allowed = {each.id: sizes[each.id] for each in self.sizes if each.id in sizes and each.allows(sizes[each.id])}
        changed = {id: value for id, value in allowed.items() if value != self.size(id)}
        return replace(self, chosen={**self.chosen, **changed}) if changed else self


@dataclass(frozen=True, eq=False)
class Work:
    """`changes` are the answers that building it establishes. The first quantity is priced, and checked as built."""

    id: str
    measure: Measure
    clause: str
    source: str | None
    where: Text | None
    changes: Mapping[str, Json]
    places: tuple[Place, ...]
    sizes: tuple[Size, ...]
    steps: tuple[Text, ...]
    quantities: tuple[Quantity, ...]
    materials: tuple[Need, ...]
    gain_needed: Fraction | None = None
    condition: Text | None = None

    @property
    def title(self) -> Text:
        name = self.measure.name
        return Text("{name}：{where}", "{name}: {where}").format(name=name, where=self.where) if self.where else name

    @property
    def member(self) -> Member | None:
        return plan.WALLS.parse(self.id.partition(":")[2])

    @property
    def walls(self) -> list[str]:
        """The ids of the walls on which it lies."""
        return list(dict.fromkeys(each.wall for each in self.places if each.wall))

    def size(self, id: str) -> Fraction:
        return next(each.value for each in self.sizes if each.id == id)

    def to_json(self) -> dict[str, Json]:
        """As a confirmation stores it, and as `anju plan --json` begins it."""
        return {
            "id": self.id,
            "measure": self.measure.id,
            "clause": self.clause,
            "wenchuan_clause": self.source,
            "where": _plain(self.where),
            "changes": dict(self.changes),
            **{
                name: [_plain(each._asdict()) for each in getattr(self, name)]
                for name in ("places", "sizes", "quantities")
            },
            "steps": _plain(self.steps),
            "materials": [{"material": each.material.id, "net": to_json(each.net)} for each in self.materials],
            "gain_needed": _plain(self.gain_needed),
            "condition": _plain(self.condition),
        }

    @staticmethod
    def from_json(held: Mapping[str, Json]) -> Work:
        """Raises `LookupError`, `TypeError` or `ValueError` for what this version cannot read."""
        return Work(
            str(held["id"]),
            MEASURES[held["measure"]],
            held["clause"],
            held["wenchuan_clause"],
            _typed(held["where"]),
            dict(held["changes"]),
            tuple(_row(Place, each)._replace(faces=int(each["faces"])) for each in held["places"]),
            tuple(_row(Size, each) for each in held["sizes"]),
            _typed(held["steps"]),
            tuple(_row(Quantity, each) for each in held["quantities"]),
            tuple(Need(MATERIALS[each["material"]], _typed(each["net"])) for each in held["materials"]),
            _typed(held["gain_needed"]),
            _typed(held["condition"]),
        )


def _plain(value: object) -> Json:
    if isinstance(value, Text):
        return {"zh": value.zh, "en": value.en}
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return to_json(value) if isinstance(value, Fraction) else value


def _typed(held: Json) -> Any:
    if isinstance(held, dict):
        return Text(held["zh"], held["en"])
    if isinstance(held, list | tuple):
        return tuple(map(_typed, held))
    return Fraction(str(held)) if isinstance(held, int | float) else held


def _row(kind: Any, held: Mapping[str, Json]) -> Any:
    return kind(*(_typed(held[name]) for name in kind._fields))
