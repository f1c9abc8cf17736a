"""Planning the strengthening of the house in a survey file."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from webapp.cli import options
from webapp.cli.files import survey_bytes
from webapp.cli.terminal import FAILED, both, complain, pick, say, say_json, say_table, words

if TYPE_CHECKING:
    from rules.planning import Need, Package, Plan, Work


@click.command()
@click.argument("file", type=options.FILE)
@options.as_json
@options.lang
@click.pass_context
def plan(ctx: click.Context, file: Path, as_json: bool) -> None:
    """Find the work after which a house would meet the standard."""
    from rules.engine import assess, read_answers
    from rules.engine.opinions import lapses
    from rules.planning import NoPlan, plan_for
    from webapp.data.survey_file import read_content
    from webapp.errors import Refused

    try:
        standard, answers, rest = content = read_content(survey_bytes(file))
        found = plan_for(assess(standard, content.in_force))
    except (Refused, NoPlan) as error:
        complain(error, file)
        ctx.exit(FAILED)
    if as_json:
        if not lapses(standard, read_answers(standard, answers), content.bases):
            rest.pop("rests_on", None)  # the forecast takes the engineer's findings to hold after the work
        say_json(_as_json(found) | {"after": {"standard": standard.id, **rest, "answers": found.best.answers(answers)}})
    else:
        _show(found)


def _as_json(found: Plan) -> dict[str, Any]:
    best = found.best
    return {
        "conclusion": found.before.conclusion.id,
        "urgent": found.before.urgent,
        "outlook": best.outlook,
        "says": both(best.says),
        "measures": list(map(_measure, best.works)),
        "materials": _materials(best.materials),
        "conditions": [
            {"kind": kind, "says": both(says), "answers": dict(answers)} for kind, says, answers in best.conditions
        ],
        "packages": list(map(_package, found.packages({}))),
        "first_step": found.first_step.id if found.first_step else None,
        "conclusion_after": best.after.conclusion.id,
        "remaining": [
            {
                "clause": each.clause,
                "member": each.member.id if each.member else None,
                "says": both(each.check.requirement.says),
            }
            for each in best.remaining
        ],
        "to_survey": [{"key": gap.key, "reason": gap.reason.value, "why": both(gap.why)} for gap in best.to_survey],
        "thorough": found.thorough,
        "notes": list(map(both, found.notes)),
        "assumptions": list(map(both, best.after.assumptions)),
    }


def _measure(work: Work) -> dict[str, Any]:
    return work.to_json() | {
        "kind": work.measure.kind,
        "name": both(work.title),
        "materials": _materials(work.materials),
    }


def _materials(needs: Iterable[Need]) -> list[dict[str, Any]]:
    from rules.engine.numbers import to_json

    return [
        {
            "id": each.material.id,
            "name": both(each.material.name),
            "unit": each.material.unit,
            "net": to_json(each.net),
            "waste": to_json(each.material.waste),
            "amount": to_json(each.amount),
        }
        for each in needs
    ]


def _package(package: Package) -> dict[str, Any]:
    works = package.forecast.ids if package.forecast else []
    return {
        "id": package.id,
        "name": both(package.name),
        "says": both(package.says),
        "measures": works,
        "risk_after": package.risk,
    }


def _show(found: Plan) -> None:
    best = found.best
    say(words("现状：{name}", "Now: {name}", name=pick(found.before.conclusion.name)))
    for note, member in found.before.alarms:
        say(words("紧急！", "URGENT! ") + (f"{pick(member.name)}: " if member else "") + pick(note.says))
    say(best.says)
    if best.works:
        say()
        rows = [(each.clause, each.title, each.quantities[0].shown) for each in best.works]
        say_table(words("条款|措施|工程量", "Clause|Measure|Quantity").split("|"), rows)
    if best.materials:
        say()
        bill = [(each.material.name, each.shown, f"{each.material.waste * 100}%") for each in best.materials]
        say_table(words("材料|用量|已含损耗", "Material|Amount|Waste included").split("|"), bill)
    if best.conditions:
        say("\n  ".join([words("\n条件", "\nConditions"), *(pick(each.says) for each in best.conditions)]))
    if found.first_step and len(best.works) > 1:
        say(words("\n先做：{name}", "\nFirst step: {name}", name=pick(found.first_step.title)))
    if best.remaining:
        say()
        left = [(f.clause, f.member.name if f.member else None, f.check.requirement.says) for f in best.remaining]
        say_table(words("条款|构件|仍不符合", "Clause|Member|Still not met").split("|"), left)
    if open_ := dict.fromkeys(gap.key or pick(gap.why) for gap in best.to_survey):
        say("\n  ".join([words("\n还须查清", "\nStill to be settled"), *open_]))
    for remark in (*found.notes, *(best.after.assumptions if best.works else ())):
        say(f"\n{pick(remark)}")
    if best.works:
        say(words("\n动工前须由工程师确认。", "\nAn engineer must confirm the plan before work begins."))


COMMANDS: tuple[click.Command, ...] = (plan,)
