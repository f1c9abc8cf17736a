"""A survey in the words of risk models: the GEM Building Taxonomy."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from rules.engine.answers import unwrap
from rules.engine.fact import Json
from rules.engine.numbers import BadAnswer, read_number, tidy

VERSION = "3.3"

_SAID = (str, int, float)
_READ = (
    *("house.", "roof.", "floor.kind", "column.material", "ring.roof", "added.", "walls.tie_columns", "stone.mud"),
    *("wall.material", "wall.bearing", "wall.facing", "wall.mortar_mpa"),
)
_UNITS = {
    "fired_solid": "CLBRS",
    "cavity": "CLBRS",
    "fired_perforated": "CLBRH",
    "sand_lime": "MO",
    "fly_ash": "MO",
    "concrete_block": "CBH",
    "fine_stone": "STDRE",
    "coarse_stone": "STRUB",  # the taxonomy files semi-dressed stone with rubble
    "flat_rubble": "STRUB",
    "random_rubble": "STRUB",
    "adobe": "ADO",
}
_COLUMNS = {"timber": {"W"}, "concrete": {"CR"}, "timber_and_concrete": {"W", "CR"}}
_ROOF_FORMS = {"flat": "RSH1", "double": "RSH2", "hipped": "RSH3", "single": "RSH5", "arched": "RSH7"}
_COVERINGS = {
    "flat_tile": "RMT1",
    "small_tile": "RMT1",
    "felt": "RMT3",
    "slate": "RMT4",
    "steel_sheet": "RMT6",
    "fibre_sheet": "RMT6",
    "thatch": "RMT8",
    "mud": "RMT9",
}
_ROOF_FRAMES = dict.fromkeys(("purlins_on_walls", "truss", "truss_without_chord", "beams", "through_tenon"), "RWO")
_ROOF_FRAMES |= dict.fromkeys(("cast", "topped", "planks"), "RC")
_RINGS = {"concrete": "+RCB", "reinforced_brick": "+RS", "mortar_band": "+RS", "timber": "+RW"}
_FLOORS = {"timber": "FW", "cast": "FC", "topped": "FC+FC3", "planks": "FC+FC4"}


def taxonomy(answers: Mapping[str, Json], built: str = "") -> str:
    """From answers in a survey file's form. An attribute that is unanswered, unseen or in doubt is left out."""
    read = ((key, unwrap(given)[0]) for key, given in answers.items() if key.startswith(_READ))
    words = {key: _word(str(value)) if isinstance(value, _SAID) else "" for key, value in read if value is not None}
    system, storeys = words.get("house.system", ""), _storeys(words.get("house.storeys", ""))
    roof = (
        _ROOF_FORMS.get(words.get("roof.form", "")),
        _COVERINGS.get(words.get("roof.covering", "")),
        _ROOF_FRAMES.get(words.get("roof.frame", "")),
    )
    attributes = (
        _material(system, words),
        {"masonry": "LWAL", "stone": "LWAL", "earth": "LWAL", "timber": "LPB"}.get(system),
        f"H:{storeys}" if storeys else "",
        _year(built),
        "RES" if words.get("house.use") == "dwelling" else "",
        "+".join(filter(None, roof)),
        _FLOORS.get(words.get("floor.kind", "")) if storeys > 1 else "",
    )
    return "/".join(filter(None, attributes)) or "UNK"


@lru_cache(1024)
def _word(said: str) -> str:
    word = tidy(said)
    return {"是": "true", "yes": "true", "否": "false", "no": "false"}.get(word, word)


@lru_cache(16)
def _storeys(text: str) -> int:
    try:
        return max(int(read_number(text)), 0)
    except BadAnswer:
        return 0


def _material(system: str, words: Mapping[str, str]) -> str:
    if system == "timber":
        return "W"
    if system not in ("masonry", "stone", "earth", "mixed"):
        return ""
    walls = {
        material
        for key, material in words.items()
        if key.startswith("wall.material@") and words.get(key.replace("material", "bearing")) != "false"
    }
    if walls - {*_UNITS, "rammed_earth", "light"}:  # one unseen wall may be of anything
        walls = set()
    masonry, reinforcement = _reinforced(words)
    earth = {"MUR": "EU", "MR": "ER"}.get(masonry, "E")
    found = {f"{earth}+ETR"} if "rammed_earth" in walls else set()
    for unit in {_UNITS[wall] for wall in walls if wall in _UNITS}:
        found.add(f"{masonry}+{unit}{_mortar(words) if unit.startswith('ST') else ''}{reinforcement}")
    if system == "mixed":
        found |= _COLUMNS.get(words.get("column.material", ""), set())
        if len(found) < 2 and words.get("column.material") != "masonry":
            return ""
    if len(found) > 1:
        return f"HYB({';'.join(sorted(found))})"
    return (
        found.pop()
        if found
        else {"masonry": masonry + reinforcement, "stone": f"{masonry}+ST{reinforcement}"}.get(system, "")
    )


def _reinforced(words: Mapping[str, str]) -> tuple[str, str]:
    """The kind of masonry, and what reinforces it. Tie columns confine it only together with a concrete ring beam."""
    rings = {words.get(key) for key in ("ring.roof", "added.ring_roof")}
    bearing = [
        key.partition("@")[2] for key, word in words.items() if key.startswith("wall.bearing@") and word == "true"
    ]
    if "concrete" in rings and "true" in (words.get("walls.tie_columns"), words.get("added.tie_columns")):
        return "MCF", ""
    if bearing and all(words.get(f"wall.facing@{wall}") in ("one", "both") for wall in bearing):
        return "MR", "+RS"
    for ring, code in _RINGS.items():
        if ring in rings:
            return "MR", code
    return "MUR" if words.get("ring.roof") == "none" else "M", ""


def _mortar(words: Mapping[str, str]) -> str:
    """One question asks whether stone is laid in mud or dry. It is dry if no wall's mortar has any strength."""
    if words.get("stone.mud_mortar") != "true":
        return ""
    strengths = [word for key, word in words.items() if key.startswith("wall.mortar_mpa@")]
    return "+MON" if strengths and all(re.fullmatch(r"0(\.0*)?", each) for each in strengths) else "+MOM"


@lru_cache(256)
def _year(built: str) -> str:
    text = tidy(built).replace(" ", "")
    year = r"(1\d{3}|20\d\d)"
    if found := re.fullmatch(rf"{year}年?[-~–至到]{year}年?", text):
        return f"Y:{found[1]}-{found[2]}" if found[1] < found[2] else ""
    if found := re.fullmatch(r"(1\d\d|20\d)0(年代|'?s)", text):
        return f"Y:{found[1]}0-{found[1]}9"
    if found := re.fullmatch(rf"(约|大约|about|c\.?|~)?{year}(年|年\d\d?月|[-/.]\d\d?)?(左右|前后)?", text):
        return f"{'YAPP' if found[1] or found[4] else 'Y'}:{found[2]}"
    return ""
