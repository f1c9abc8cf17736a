"""The mortar calculator's form, read and worked out."""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction

from rules.engine import BadAnswer, Text, units
from rules.engine.numbers import read_number, show, tidy
from rules.tables import OffTable
from rules.tables.mortar import KINDS, SANDS, mixes
from rules.wenchuan_2008.works.quantities import Quantities, Supplies, TooWeak, Unsettled, for_survey, for_volume
from webapp.errors import Refused
from webapp.jobs.wenchuan.allowance import NOT_A_CHOICE
from webapp.records.model import Survey

DEFAULTS = {"bag": "50", "waste": "0"}
AS_DRAWN = "drawn"
_GRADES = {show(each): Text.same(f"M{show(each)}") for each in sorted({mix.mortar_mpa for mix in mixes()})}
_UNITS = {"volume": "m3|立方米?|方", "bag": "kg|公斤|千克", "waste": "%"}
_RANGES = {"volume": ("0.001", "10000"), "bag": ("1", "2000"), "waste": ("0", "100")}
_OUT_OF_RANGE = Text("须在 {least} 至 {most} 之间。", "This must be from {least} to {most}.")
_BLANK = Text("请填写一个数。", "Give a number.")
_UNSETTLED = Text(
    "要算墙体的用量，请先在设计里填好：{names}。", "To measure the walls, first settle these in the design: {names}."
)


def choices(survey: Survey | None) -> dict[str, Mapping[str, Text]]:
    drawn = {AS_DRAWN: Text("按各道墙的设计等级", "As each wall is drawn")} if survey else {}
    return {
        "grade": drawn | _GRADES,
        "kind": {code: Text(name.zh, name.en.capitalize()) for code, name in KINDS.items()},
        "cement": {show(mix.cement): Text.same(show(mix.cement)) for mix in mixes()},
        "sand": {code: Text(name.zh, name.en.capitalize()) for code, name in SANDS.items()},
    }


def quantities(form: Mapping[str, str], survey: Survey | None) -> Quantities:
    """For the survey's walls, or else for the volume typed. A refusal names the field at fault, if one is."""
    for name, offered in choices(survey).items():
        if form.get(name) not in offered:
            raise Refused(NOT_A_CHOICE, name)
    supplies = Supplies(
        form["kind"], Fraction(form["cement"]), form["sand"], _number(form, "bag"), _number(form, "waste")
    )
    try:
        if survey is None:
            return for_volume(supplies, Fraction(form["grade"]), _number(form, "volume"))
        grade = None if form["grade"] == AS_DRAWN else Fraction(form["grade"])
        return for_survey(supplies, survey.assessment, grade)
    except TooWeak as error:
        raise Refused(error.why, "grade") from None
    except Unsettled as error:
        names = dict.fromkeys(survey.standard.facts[key.partition("@")[0]].name for key in error.keys if survey)
        raise Refused(_UNSETTLED.format(names=Text("、", "; ").join(names))) from None
    except OffTable as error:
        raise Refused(error.why) from None


def _number(form: Mapping[str, str], name: str) -> Fraction:
    typed = form.get(name, DEFAULTS.get(name, "")).strip()
    plain = tidy(typed)
    if not plain:
        raise Refused(_BLANK, name)
    bare = re.sub(f" ?(?:{_UNITS[name]})$", "", plain)
    try:
        number = read_number(typed if bare == plain else bare, units.ONE)
    except BadAnswer as error:
        raise Refused(error.why, name) from None
    least, most = _RANGES[name]
    if not Fraction(least) <= number <= Fraction(most):
        raise Refused(_OUT_OF_RANGE.format(least=least, most=most), name)
    return number
