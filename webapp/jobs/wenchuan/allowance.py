"""The choices behind “What may I build?”, as a form sends them."""

from __future__ import annotations

from collections.abc import Mapping

from rules.engine import Text
from rules.facts import roof, site, wall
from rules.wenchuan_2008.allowance import KINDS, Allowance, wall_thicknesses, what_may_i_build
from webapp.errors import Refused
from webapp.records.model import Survey

CHOICES: dict[str, Mapping[str, Text]] = {
    "intensity": {code: name for code, name in site.intensity.options.items() if code != "5"},
    "kind": {code: kind.name for code, kind in KINDS.items()},
    "storeys": {"1": Text("一层", "One"), "2": Text("两层", "Two")},
}
NOT_A_CHOICE = Text("请从所列各项中选一项。", "Choose one of those listed.")
_ALIKE = Text("{material}，厚 {outer} mm", "{material}, {outer} mm")
_UNLIKE = Text("{material}，外墙 {outer} mm，内墙 {inner} mm", "{material}, {outer} mm outside and {inner} mm inside")


def walls_name(material: str, outer: int, inner: int) -> Text:
    return (_ALIKE if outer == inner else _UNLIKE).format(
        material=wall.material.options[material], outer=outer, inner=inner
    )


def _walls(kind: str) -> dict[str, tuple[str, int, int]]:
    tabled = ((material, *pair) for material in KINDS[kind].materials for pair in wall_thicknesses(kind, material))
    return {"-".join(map(str, each)): each for each in tabled}


def wall_choices(kind: str) -> dict[str, Text]:
    return {code: walls_name(*each) for code, each in _walls(kind).items()}


def sheet_for(form: Mapping[str, str]) -> Allowance:
    """Walls left over from another kind of house give way to this kind's usual ones, which the sheet names."""
    for name, choices in CHOICES.items():
        if form.get(name) not in choices:
            raise Refused(NOT_A_CHOICE, name)
    walls = _walls(form["kind"])
    material, outer, inner = walls.get(form.get("walls", "")) or next(iter(walls.values()))
    return what_may_i_build(form["intensity"], form["kind"], int(form["storeys"]), material, (outer, inner))


def query_for(survey: Survey) -> dict[str, str]:
    """The choices that a design has made, or none until it has made all three."""
    answer = survey.assessment.answers.values.get
    kinds = (
        code
        for code, kind in KINDS.items()
        if kind.system == answer(site.system.id) and kind.frame in (None, answer(roof.frame.id))
    )
    query = {
        "intensity": str(answer(site.intensity.id)),
        "kind": next(kinds, ""),
        "storeys": str(answer("house.storeys")),
    }
    if any(code not in CHOICES[name] for name, code in query.items()):
        return {}
    walls = (wall.material.id + "@1-left", wall.thickness.id + "@1-left", wall.thickness.id + "@1-x1")
    code = "-".join(str(answer(key)) for key in walls)
    return query | ({"walls": code} if code in _walls(query["kind"]) else {})
