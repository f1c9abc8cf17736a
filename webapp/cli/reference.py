"""What the rules ask, and how much of each standard they cover."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from webapp.cli import options
from webapp.cli.files import write_document
from webapp.cli.terminal import both, language, pick, say, say_json, say_table, words

if TYPE_CHECKING:
    from rules.engine import Fact

_STATUSES = {
    "computed": "计算",
    "judged": "人工判断",
    "external": "引用其他标准",
    "informative": "说明性",
    "missing": "未实现",
}


@click.command()
@options.as_json
@options.lang
def facts(as_json: bool) -> None:
    """List the facts that a survey file can answer."""
    from rules.catalogue import STANDARDS

    known = {id: fact for standard in STANDARDS.values() for id, fact in standard.facts.items()}
    listed: list[dict[str, Any]] = [
        _describe(fact) | {"standards": [standard.id for standard in STANDARDS.values() if id in standard.facts]}
        for id, fact in known.items()
    ]
    if as_json:
        say_json(listed)
        return
    rows = (
        (each["id"] + (f"@{each['owner']}" if each["owner"] else ""), each[language()], _takes(each)) for each in listed
    )
    say_table(words("调查项|问题|答案", "Fact|Question|Answer").split("|"), rows)


def _describe(fact: Fact) -> dict[str, Any]:
    from rules.engine import Choice, Number
    from rules.engine.numbers import to_json

    def ends(pair: tuple[Fraction, Fraction]) -> dict[str, float]:
        return {"min": to_json(pair[0]), "max": to_json(pair[1])}

    choices = fact.options.items() if isinstance(fact, Choice) else None
    return {
        "id": fact.id,
        "type": fact.type,
        "unit": fact.unit.symbol or None,
        "zh": fact.name.zh,
        "en": fact.name.en,
        "hint": both(fact.hint),
        "owner": fact.owner.id if fact.owner else None,
        "options": [{"id": code, "zh": name.zh, "en": name.en} for code, name in choices] if choices else None,
        "range": ends(fact.limits) if isinstance(fact, Number) else None,
        "usual": ends(fact.expected) if isinstance(fact, Number) else None,
        "sound": fact.sound,
        "none_allowed": getattr(fact, "none", None) is not None,
    }


def _takes(fact: dict[str, Any]) -> str:
    if fact["options"]:
        return ", ".join(option["id"] for option in fact["options"])
    if fact["range"]:
        takes = f"{fact['range']['min']}~{fact['range']['max']} {fact['unit'] or ''}".strip()
    else:
        takes = {"boolean": "true, false", "openings": "1.5x1.5*2; 1x2.1"}.get(fact["type"], words("文字", "text"))
    return takes + (", none" if fact["none_allowed"] else "")


@click.command()
@options.as_json
@options.lang
def coverage(as_json: bool) -> None:
    """Show how each clause of each standard is dealt with."""
    from rules import coverage as derived

    rows = derived.coverage()
    if as_json:
        say_json([vars(row) | {"how": both(row.how)} for row in rows])
        return
    for standard in dict.fromkeys(row.standard for row in rows):
        own = [row for row in rows if row.standard == standard]
        counts = Counter(row.status for row in own)
        say(f"{standard}: " + ", ".join(f"{_status(status)} {count}" for status, count in counts.most_common()))
        if counts["missing"] < len(own):
            stand_in = words("采用替代限值。", "Uses a stand-in limit. ")
            say_table(
                words("条款|处理方式|说明", "Clause|Status|Remarks").split("|"),
                ((row.clause, _status(row.status), stand_in * row.stand_in + pick(row.how)) for row in own),
                whole=2,
            )
            say()


def _status(status: str) -> str:
    return words(_STATUSES[status], status)


@click.command()
@click.argument("standard", metavar="STANDARD")
@click.option("-o", "out", type=options.FILE, required=True, metavar="OUT.html", help="The page to write.")
@options.lang
def clauses(standard: str, out: Path) -> None:
    """Write a standard out as Anju applies it: each clause's formula, tables and rulings."""
    from rules.catalogue import STANDARDS
    from webapp.reports.reference import page

    if standard not in STANDARDS:
        raise click.BadParameter(f"choose one of {', '.join(STANDARDS)}", param_hint="STANDARD")
    write_document(out, page(STANDARDS[standard], language()).encode(), public=True)
    say(str(out))
