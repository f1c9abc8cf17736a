"""The ids and names of storeys, bays and walls.

A storey is `1`, `2`…, a bay likewise, and a wall adds its place: `1-left`. A further block's letter goes first: `b1-left`.
"""

from __future__ import annotations

import re
from functools import cache, lru_cache

from rules.engine import Member, Text
from rules.facts.blocks import LETTERS, block

MOST_STOREYS, MOST_BAYS = 6, 12
PLACES = {
    "left": (Text("左山墙", "left end wall"), {"cross", "outer"}),
    **{
        f"x{n}": (Text(f"第 {n}、{n + 1} 间之间的横墙", f"cross wall between bays {n} and {n + 1}"), {"cross", "inner"})
        for n in range(1, MOST_BAYS)
    },
    "right": (Text("右山墙", "right end wall"), {"cross", "outer"}),
    "front": (Text("前墙", "front wall"), {"long", "outer"}),
    "mid": (Text("内纵墙", "inner long wall"), {"long", "inner"}),
    "back": (Text("后墙", "back wall"), {"long", "outer"}),
}
COMPASS = {  # clockwise
    "north": Text("北", "north"),
    "east": Text("东", "east"),
    "south": Text("南", "south"),
    "west": Text("西", "west"),
}
SIDES = {
    "front": Text("前", "front"),
    "back": Text("后", "back"),
    "left": Text("左", "left"),
    "right": Text("右", "right"),
}
_TURNS = {"front": 0, "left": 1, "back": 2, "right": 3}
_NUMBERED = re.compile(f"([{''.join(LETTERS)}]?)([1-9][0-9]?)")


def _member(letter: str, id: str, name: Text, ids: dict[str, str], tags: frozenset[str] = frozenset()) -> Member:
    if not letter:
        return Member(id, name, ids, tags)
    owner = block(letter)
    named = Text("{block}{name}", "{block}, {name}").format(
        block=owner.name, name=Text(name.zh, name.en[0].lower() + name.en[1:])
    )
    return Member(id, named, ids | {"block": letter}, tags, part=owner.part)


def _storey_name(level: int) -> Text:
    english = {1: "Ground storey", 2: "Upper storey"}.get(level, f"Storey {level}")
    return Text(f"{'一二三四五六'[level - 1]}层", english)


@cache
def storey(letter: str, level: int) -> Member:
    return _member(letter, id := f"{letter}{level}", _storey_name(level), {"storey": id, "level": str(level)})


@cache
def bay(letter: str, number: int) -> Member:
    return _member(letter, id := f"{letter}{number}", Text(f"第 {number} 间", f"Bay {number}"), {"bay": id})


def towards(facing: str, side: str) -> str:
    """The point of the compass to which one side looks, where the front looks to `facing`."""
    points = list(COMPASS)
    return points[(points.index(facing) + _TURNS[side]) % 4]


def wall_name(place: str, facing: str | None) -> Text:
    """By the compass, where it is known which way its block faces."""
    if facing is None or place == "mid":
        return PLACES[place][0]
    if place in _TURNS:
        name = Text("{way}墙", "{way} wall") if place in ("front", "back") else Text("{way}山墙", "{way} end wall")
        return name.format(way=COMPASS[towards(facing, place)])
    counted = Text("{way}起{name}", "{name} from the {way}")
    return counted.format(way=COMPASS[towards(facing, "left")], name=PLACES[place][0])


@cache
def wall(
    letter: str, level: int, place: str, only_storey: bool = False, inner: bool = False, facing: str | None = None
) -> Member:
    """An end wall is `inner` where another block continues the house beyond it."""
    name, tags = wall_name(place, facing), PLACES[place][1]
    if only_storey:
        name = Text(name.zh, name.en.capitalize())
    else:
        name = Text("{storey}{name}", "{storey}, {name}").format(storey=_storey_name(level), name=name)
    ids = {"wall": f"{letter}{level}-{place}", "storey": f"{letter}{level}", "level": str(level), "place": place}
    return _member(
        letter, ids["wall"], name, ids, frozenset({*(tags - {"outer"} | {"inner"} if inner else tags), place})
    )


@lru_cache(512)
def parse_storey(id: str) -> Member | None:
    found = _NUMBERED.fullmatch(id)
    return storey(found[1], int(found[2])) if found and int(found[2]) <= MOST_STOREYS else None


@lru_cache(512)
def parse_bay(id: str) -> Member | None:
    found = _NUMBERED.fullmatch(id)
    return bay(found[1], int(found[2])) if found and int(found[2]) <= MOST_BAYS else None


@lru_cache(512)
def parse_wall(id: str) -> Member | None:
    storey_id, _, place = id.partition("-")
    on = parse_storey(storey_id)
    return wall(letter_of(on), level_of(on), place) if on and place in PLACES else None


def letter_of(member: Member) -> str:
    """Its block's; blank in the main block."""
    return member.ids.get("block", "")


def level_of(member: Member) -> int:
    """Of a wall or a storey: 1 on the ground."""
    return int(member.ids["level"])


def order(member: Member) -> tuple[str, int, int]:
    """Block by block, from the ground up, and round each storey."""
    number = member.ids.get("level") or member.id.lstrip(letter_of(member)) or "0"
    return letter_of(member), int(number), list(PLACES).index(member.ids["place"]) if "place" in member.ids else 0
