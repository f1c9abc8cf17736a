"""What each outside analysis, each accepted miss and each of the engineer's own factors rests on."""

from __future__ import annotations

from collections.abc import Sequence

from rules.engine import Expr, Fact
from rules.engine.standard import Opinion
from rules.facts.heritage import analysis, brick, building, grid, ground, key_parts, masonry, timber
from rules.facts.heritage.form import ENTRIES, LISTS, Entry, Form

# A reason for accepting a miss, and the measurements that made it one.
ACCEPTED: dict[Fact, Sequence[Expr]] = {
    timber.crack_accepted: (timber.crack_depth, timber.diameter),
    timber.pull_accepted: (timber.pull_out, timber.tenon),
    brick.even_accepted: (brick.walls_even, building.storeys, brick.spacing, brick.length, brick.openings),
    brick.openings_accepted: (brick.facade_openings,),
    brick.step_accepted: (brick.roof_step,),
    brick.height_accepted: (building.storey_height,),
    masonry.parapet_accepted: (masonry.parapet,),
}
_NOT_OBSERVED = {
    *ACCEPTED,
    *(fact for entry in ENTRIES for fact in entry.facts),
    *(fact for each in LISTS.values() for fact in (each.label, each.listed)),
    building.status,
    building.in_beijing,
}


def _observed(*forms: Form) -> list[Fact]:
    return [fact for form in forms for fact in form.facts if fact not in _NOT_OBSERVED]


_SITE = [building.intensity, *_observed(ground.SUBSOIL, ground.GAUGE, ground.PLATFORM)]
_FOUNDATION = _observed(building.BUILDING, ground.SUBSOIL, ground.GAUGE, ground.PLATFORM)
_FRAME = (timber.FRAME, timber.COLUMN, timber.BEAM, timber.JOINT, timber.JOIST, timber.TYPE, timber.ROOF)
_BRICKWORK = (brick.LAYOUT, brick.STOREY, brick.WALL, brick.PIER)
_STRUCTURE = [
    *_FOUNDATION,
    *_observed(building.STOREY, grid.GRID, grid.SPACING, *_FRAME, *_BRICKWORK),
    *_observed(masonry.PAGODA, masonry.TIER, masonry.SPAN),
]
_IRREGULAR = (brick.split_level, brick.stepped, brick.stiffness, brick.cantilever)
_LOADS = (building.gravity, analysis.raised, analysis.mass_factor, analysis.roof_live, *analysis.samples)


def _analysis(entry: Entry, rests_on: Sequence[Expr], inputs: Sequence[Fact] = ()) -> Opinion:
    return Opinion(entry.result, rests_on, inputs, adverse="unsatisfactory")


OPINIONS = [
    *(_analysis(each, _SITE) for each in (ground.stability, ground.hazard, ground.liquefaction, ground.settlement)),
    *(_analysis(each, _FOUNDATION, _LOADS) for each in (ground.capacity, ground.static)),
    *(
        _analysis(each, _STRUCTURE, (*_LOADS, *_IRREGULAR, brick.area))
        for each in (
            *(analysis.sections, analysis.whole_building, analysis.drift, analysis.limit_study),
            *(masonry.pagoda_check, masonry.eaves_check, masonry.section_check, masonry.bridge_check),
        )
    ),
    _analysis(masonry.rampart_check, [*_FOUNDATION, *_observed(masonry.RAMPART)], _LOADS),
    _analysis(timber.column_residual, [*_observed(timber.COLUMN), timber.diameter], _LOADS),
    _analysis(timber.beam_residual, [*_observed(timber.BEAM), timber.beam_depth, timber.beam_width], _LOADS),
    _analysis(ground.movement, _observed(ground.GAUGE)),
    _analysis(key_parts.appraisal, _observed(key_parts.PART)),
    *(Opinion(reason, measured) for reason, measured in ACCEPTED.items()),
    *(Opinion(factor, [*_STRUCTURE, *_IRREGULAR]) for factor in (brick.own_psi1, brick.own_psi2)),
]
