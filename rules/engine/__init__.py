"""Expressions, units, tables, outcomes and verdicts. The engine knows no standard."""

from rules.engine.alarms import Alarm
from rules.engine.answers import BadAnswers, locate, read_answers
from rules.engine.assessment import Assessment, Decision, assess
from rules.engine.check import Check, Checklist, Finding, Missed, MissedBy, MissedItems, Outcome, Requirement, need
from rules.engine.context import Answers, Context, Listing, Member, Members
from rules.engine.derived import (
    Calculation,
    Cases,
    Declared,
    Estimate,
    Named,
    Once,
    Proven,
    Tagged,
    given,
    greater,
    labelled,
    lesser,
    named,
    once,
)
from rules.engine.evidence import Answered, Defective, Unplaced
from rules.engine.expr import Const, Expr, Line, m, mm, mpa, number, percent, sqrt
from rules.engine.fact import CANNOT_TELL, NONE, Choice, Fact, Number, Words, YesNo, choices
from rules.engine.numbers import BadAnswer
from rules.engine.over import all_of, any_of, count_of, greatest_of, least_of, total_of
from rules.engine.parts import Part, Parts
from rules.engine.standard import Chapter, Cited, Conclusion, Note, Severity, Standard, Step
from rules.engine.table import Interpolated, Table
from rules.engine.text import Ruling, Text
from rules.engine.topic import Topic
from rules.engine.values import Either, Gap, Reason, Span, Unknown, Value

__all__ = [
    "CANNOT_TELL",
    "NONE",
    "Alarm",
    "Answered",
    "Answers",
    "Assessment",
    "BadAnswer",
    "BadAnswers",
    "Calculation",
    "Cases",
    "Chapter",
    "Check",
    "Checklist",
    "Choice",
    "Cited",
    "Conclusion",
    "Const",
    "Context",
    "Decision",
    "Declared",
    "Defective",
    "Either",
    "Estimate",
    "Expr",
    "Fact",
    "Finding",
    "Gap",
    "Interpolated",
    "Line",
    "Listing",
    "Member",
    "Members",
    "Missed",
    "MissedBy",
    "MissedItems",
    "Named",
    "Note",
    "Number",
    "Once",
    "Outcome",
    "Part",
    "Parts",
    "Proven",
    "Reason",
    "Requirement",
    "Ruling",
    "Severity",
    "Span",
    "Standard",
    "Step",
    "Table",
    "Tagged",
    "Text",
    "Topic",
    "Unknown",
    "Unplaced",
    "Value",
    "Words",
    "YesNo",
    "all_of",
    "any_of",
    "assess",
    "choices",
    "count_of",
    "given",
    "greater",
    "greatest_of",
    "labelled",
    "least_of",
    "lesser",
    "locate",
    "m",
    "mm",
    "mpa",
    "named",
    "need",
    "number",
    "once",
    "percent",
    "read_answers",
    "sqrt",
    "total_of",
]
