"""A made-up standard that has Liaoning's checks, but concludes with grades of its own, A to D."""

from dataclasses import replace

from rules.engine import Conclusion, Severity, Text
from rules.liaoning_2021 import STANDARD as BASE


def _grade(letter, severity, tone, **more):
    name = Text(f"{letter} 级", f"Grade {letter}")
    return Conclusion(letter.lower(), name, name, severity=severity, tone=tone, **more)


A, B = _grade("A", Severity.SOUND, "good"), _grade("B", Severity.REPAIR, "warn")
C, D = _grade("C", Severity.STRENGTHEN, "bad", stands=True), _grade("D", Severity.DEMOLISH, "bad", stands=True)
UNGRADED = Conclusion("ungraded", Text("未评级", "Not graded"), Text("未评级", "Not graded"))
_OF = {"relocate": D, "demolish": D, "strengthen": C, "repair": B}


def _graded(chapter):
    steps = [replace(step, then=_OF[step.then.id]) for step in chapter.steps if step.then.id in _OF]
    return replace(chapter, steps=steps, notes=[])


STANDARD = replace(
    BASE,
    id="graded-2031",
    name=Text("虚构省分级办法（2031）", "A made-up province's grades (2031)"),
    chapters=[*map(_graded, BASE.chapters)],
    order=[D, C, B],
    meets=A,
    incomplete=UNGRADED,
)
