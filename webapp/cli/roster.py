"""Importing a household roster into an office."""

from __future__ import annotations

from pathlib import Path

import click

from webapp.cli import options
from webapp.cli.files import explained
from webapp.cli.office import data
from webapp.cli.stores import holds_office, open_office
from webapp.cli.terminal import language, pick, say, say_json, warn, words


@click.command()
@click.argument("file", type=options.FILE)
@data
@click.option("--dry-run", is_flag=True, help="Show what would be imported, and write nothing.")
@click.option("--county", default="", help="For rows that name none.")
@click.option("--township", default="", help="For rows that name none.")
@click.option("--village", default="", help="For rows that name none.")
@click.option("--datum", default="", help="For positions that name none: WGS84, CGCS2000, GCJ-02 or BD-09.")
@click.option("--surveyor", default="", metavar="NAME", help="Assign to this surveyor the rows that name none.")
@click.option("--replace", is_flag=True, help="Let the file override stored details, and not only fill blanks.")
@options.as_json
@options.lang
def roster(file: Path, folder: Path, dry_run: bool, surveyor: str, replace: bool, as_json: bool, **place: str) -> None:
    """Import a household roster into an office. A bad row is named, and holds up no other."""
    from contextlib import ExitStack
    from tempfile import TemporaryDirectory

    from sync import Store
    from webapp.office import households, keeping, trail
    from webapp.services.houses import clean_text
    from webapp.sheets.grid import MOST_BYTES
    from webapp.sheets.roster import read_roster

    with explained(file), file.open("rb") as source:
        table = read_roster(source.read(MOST_BYTES + 1), defaults=place)
    with ExitStack() as stack:
        if dry_run and not holds_office(folder):
            store = stack.enter_context(Store(Path(stack.enter_context(TemporaryDirectory()))))
        else:
            store = stack.enter_context(open_office(folder))
        exchange = keeping.open_office(store)
        job = households.Import(store, replace=replace, surveyor=clean_text(surveyor, "surveyor"))
        steps = job.preview(table)
        counts = households.count(steps)
        if not dry_run:
            trail.note(store, "", "roster", detail=", ".join(f"{fate} {number}" for fate, number in counts.items()))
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
