"""Importing a household roster into an office."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from webapp.cli import options
from webapp.cli.files import explained
from webapp.cli.office import data
from webapp.cli.stores import holds_office, open_office
from webapp.cli.terminal import language, pick, progress_shown, say, say_json, warn, words


def _read_matches(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """A field goes by its id, or by any heading that is recognised."""
    if not given:
        return {}
    from webapp.sheets.cleaning import clean
    from webapp.sheets.header import UNUSED, Layout
    from webapp.sheets.roster import FIELDS

    fields, layout, matched = [*(column.id for column in FIELDS), UNUSED], Layout(FIELDS, ()), {}
    for each in given:
        heading, _, field = (part.strip() for part in clean(each).rpartition("="))
        if field not in fields and (match := layout.match(field)):
            field = match.field
        if not heading or field not in fields:
            why = words(
                "“{each}”须写成 表头=字段。字段有：{fields}",
                "Write “{each}” as HEADING=FIELD. The fields are: {fields}",
                each=each,
                fields=", ".join(fields),
            )
            raise click.BadParameter(why)
        matched[heading] = field
    return matched


@click.command()
@click.argument("file", type=options.FILE)
@data
@click.option("--dry-run", is_flag=True, help="Show what would be imported, and write nothing.")
@click.option("--county", default="", help="For rows that name none.")
@click.option("--township", default="", help="For rows that name none.")
@click.option("--village", default="", help="For rows that name none.")
@click.option("--datum", default="", help="For positions that name none: WGS84, CGCS2000, GCJ-02 or BD-09.")
@click.option("--surveyor", default="", metavar="NAME", help="Assign to this surveyor the rows that name none.")
@click.option(
    "--column",
    "matched",
    multiple=True,
    metavar="HEADING=FIELD",
    callback=_read_matches,
    help="Say what a column holds, such as 当家人=householder, or - to leave it out. May be repeated.",
)
@click.option("--keep-columns", "keep", is_flag=True, help="Keep every other column, and give it back in exports.")
@click.option("--replace", is_flag=True, help="Let the file override stored details, and not only fill blanks.")
@options.as_json
@options.lang
def roster(
    file: Path,
    folder: Path,
    dry_run: bool,
    surveyor: str,
    matched: dict[str, str],
    keep: bool,
    replace: bool,
    as_json: bool,
    **place: str,
) -> None:
    """Import a household roster into an office. A bad row is named, and holds up no other."""
    from contextlib import ExitStack
    from functools import partial
    from tempfile import TemporaryDirectory

    from rules.engine import Text
    from sync import Store
    from webapp.errors import Refused
    from webapp.office import audit, maintenance
    from webapp.office.imports import households
    from webapp.records.houses import clean_text
    from webapp.sheets.grid import MOST_BYTES
    from webapp.sheets.roster import read_roster
    from webapp.sheets.table import NotRecognised

    with explained(file), file.open("rb") as source:
        content = source.read(MOST_BYTES + 1)
    read = partial(read_roster, content, matched=matched, keep=keep, name=file.stem)
    try:
        with progress_shown():
            table = read(defaults=place)
    except NotRecognised as error:
        how = Text(
            "{why}可用 --column 表头=字段 指明各列，用 --village 给出村名。",
            "{why} Match columns with --column HEADING=FIELD, or name the village with --village.",
        )
        raise Refused(how.format(why=error.why)) from None
    lacking = [name for name in ("county", "township") if not all(getattr(row, name) for row in table.rows)]
    if lacking and sys.stdin.isatty() and not as_json:
        asks = {"county": words("这些户在哪个县", "Their county"), "township": words("在哪个乡镇", "Their township")}
        table = read(defaults=place | {name: click.prompt(asks[name]) for name in lacking})
    with ExitStack() as stack:
        if dry_run and not holds_office(folder):
            store = stack.enter_context(Store(Path(stack.enter_context(TemporaryDirectory()))))
        else:
            store = stack.enter_context(open_office(folder))
        exchange = maintenance.open_office(store)
        job = households.Import(store, replace=replace, surveyor=clean_text(surveyor, "surveyor"))
        with progress_shown():
            steps = job.preview(table)
        counts = households.count(steps)
        if not dry_run:
            audit.note(store, "", "roster", detail=", ".join(f"{fate} {number}" for fate, number in counts.items()))
            with progress_shown():
                job.write(steps, author="")
                exchange.placer.settle()
    if as_json:
        say_json({**table.to_json(language()), **counts, "dry_run": dry_run})
        return
    for problem in table.notices:
        say(problem.message)
    for problem in table.errors:
        warn(words("未导入：", "Refused: ") + pick(problem.message))
    summary = words(
        "新增 {new} 户，更新 {changed} 户，不变 {same} 户；错误 {errors} 处。",
        "New: {new}. Changed: {changed}. As before: {same}. Errors: {errors}.",
        **counts,
        errors=len(table.errors),
    )
    say(summary + (words("这只是预览，没有写入。", " This was a preview: nothing was written.") if dry_run else ""))
