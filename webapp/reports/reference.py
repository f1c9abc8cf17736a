"""A standard clause by clause, as Anju applies it: one page that is generated from the rules."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from jinja2 import Environment, FileSystemLoader

from rules.catalogue import VERSION
from rules.coverage import clauses_of, covered, numbered
from rules.engine import Calculation, Standard
from rules.formulas import Writer
from webapp import i18n
from webapp.paths import TEMPLATES
from webapp.reports.subscripts import subscripts


def page(standard: Standard, language: str) -> str:
    rules: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    roots = [note.when for note in standard.urgent]
    for chapter in standard.chapters:
        for kind, listed in (("checks", chapter.checks), ("steps", chapter.steps)):
            for each in listed:
                rules[numbered(each.clause)][kind].append((chapter, each))
                roots.append(chapter.applies)
        roots += [part for check in chapter.checks for part in check.expressions]
        roots += [step.when for step in chapter.steps]
    environment = Environment(loader=FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True, lstrip_blocks=True)
    i18n.install(environment, lambda: language)
    environment.filters["sub"] = subscripts
    sheets = dict.fromkeys(sheet for chapter in standard.chapters for sheet in chapter.sheets.values())
    printed = clauses_of(standard)
    return environment.get_template("reference.html").render(
        standard=standard,
        clauses=covered(standard, [*printed, *(clause for clause in rules if clause not in printed)]),
        rules=rules,
        sheets=[each for each in sheets if isinstance(each, Calculation) and each.reads],
        write=Writer(roots, language),
        version=VERSION,
        language=language,
    )
