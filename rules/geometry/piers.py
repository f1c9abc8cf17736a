"""The lengths of wall that are left beside openings whose positions are recorded."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from rules.engine.exact import exact
from rules.geometry.shapes import Opening


class Pier(NamedTuple):
    width: Fraction  # negative where the openings do not fit
    height: Fraction  # that of the taller opening beside it


def are_placed(openings: Sequence[Opening]) -> bool:
    return all(each.at is not None for each in openings)


def piers(length: Fraction, openings: Sequence[Opening]) -> list[Pier]:
    """From the wall's left or front end to its other end. The openings must be placed."""
    placed = sorted((each.at, each.at + each.width, each.height) for each in openings if each.at is not None)
    none = exact(0)
    edges = [(none, none, none), *placed, (length, length, none)]
    return [Pier(start - end, max(one, other)) for (_, end, one), (start, _, other) in pairwise(edges)]
