"""The lengths of wall that are left beside openings whose positions are recorded."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from rules.geometry.shapes import Opening, Pier, Rows


def are_placed(openings: Sequence[Opening]) -> bool:
    return all(each.at is not None for each in openings)


def piers(length: Fraction, openings: Sequence[Opening]) -> list[Pier]:
    """From the wall's left or front end to its other end. The openings must be placed."""
    before, end, height = (openings if type(openings) is Rows else Rows(openings)).up_to_the_last
    return [*before, Pier(length - end, height)]
