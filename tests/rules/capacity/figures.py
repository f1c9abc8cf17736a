"""Reading a figure of appendix A's working by its formula's name."""

from rules.mechanics import shares, weights
from rules.mechanics.model import FLOOR


def _value(sheet, name, member):
    return sheet.house.model.value(getattr(weights if hasattr(weights, name) else shares, name), member)


def of_house(sheet, name):
    return _value(sheet, name, None)


def of_floor(sheet, level, name):
    """Of the first block's floor or roof over a storey, or of that storey."""
    floors = sheet.house.model.members(FLOOR)
    return _value(sheet, name, next(each for each in floors if each.ids["storey"] == str(level)))


def of_wall(sheet, id, name):
    """`share` is of the storey's shear, without torsion."""
    if name == "share":
        return of_wall(sheet, id, "direct_shear") / of_wall(sheet, id, "storey_shear")
    return _value(sheet, name, sheet.every_wall[id].run.member)
