"""The plan of a house: its blocks, walls and openings, and the floor between the walls. It reads no answer.

`rules.facts.plan.geometry` builds it from a survey.
"""

from rules.geometry.bands import Band, bands
from rules.geometry.layout import Extent, Outline, Placing, lay_out
from rules.geometry.shapes import MAIN, Axis, Block, Opening, Plan, Rectangle, Rows, Side, Wall

__all__ = [
    "MAIN",
    "Axis",
    "Band",
    "Block",
    "Extent",
    "Opening",
    "Outline",
    "Placing",
    "Plan",
    "Rectangle",
    "Rows",
    "Side",
    "Wall",
    "bands",
    "lay_out",
]
