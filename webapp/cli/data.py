"""Commands on the data folder."""

from contextlib import suppress
from pathlib import Path

import click

from webapp.cli import options, stores
from webapp.cli.files import survey_bytes
from webapp.cli.terminal import FAILED, complain, pick, progress_shown, say, say_json, say_table, warn, words


@click.command("import")
@options.files
@options.data
@options.as_json
@options.lang
@click.pass_context
def import_files(ctx: click.Context, files: tuple[Path, ...], folder: Path, as_json: bool) -> None:
    """Store survey files: all of them, or none if any is bad."""
    from rules.engine import Text
    from webapp import progress
    from webapp.data.importing import import_surveys
    from webapp.data.survey_file import read_survey
    from webapp.errors import Refused
    from webapp.records import surveyor
    from webapp.records.answers import doubts

    surveys, refused = [], []
    with progress_shown():
        for done, file in enumerate(files):
            progress.tell("files", done, len(files))
            try:
                surveys.append(read_survey(survey_bytes(file)))
            except Refused as error:
                refused.append((error, file))
    for each in refused:
        complain(*each)
    if refused:
        warn(words("没有导入任何文件。", "Nothing was imported."))
        ctx.exit(FAILED)
    with stores.either(folder) as (store, is_office), progress_shown():
        changed = None
        if is_office:
            from webapp.office import maintenance
            from webapp.office.devices import policy

            maintenance.migrate(store)
            changed = policy.changed
        imported = import_surveys(store, surveys, author=surveyor.current(store).name, changed=changed)
        results = [(stored.id, new, stored.removed) for stored, new in imported]
    for file, survey, (id, new, removed) in zip(files, surveys, results, strict=True):
        for why in doubts.doubts(survey):
            warn(Text.same("{file}: {why}").format(file=file, why=why))
        if as_json:
            say_json({"file": str(file), "id": id, "new": new, "removed": removed})
        elif removed:
            say(
                f"{file}: "
                + words(
                    "以前导入过，后被移除；可在应用中恢复", "imported before and since removed; restore it in the app"
                )
            )
        else:
            say(f"{file}: " + (words("已导入", "imported") if new else words("以前已导入", "already imported")))


@click.command("list")
@options.data
@options.as_json
@options.lang
def list_surveys(folder: Path, as_json: bool) -> None:
    """List the stored surveys, those of the most pressing houses first."""
    from rules.catalogue import STANDARDS
    from sync import Store
    from sync.errors import DiskFull, ReadOnlyFolder
    from webapp.data import damage
    from webapp.device_sync import policy
    from webapp.records import standing, summaries
    from webapp.records.model import House

    rows = []
    if stores.has_file(folder):
        is_office = stores.holds_office(folder)
        with Store(folder) as store:
            with progress_shown():
                summaries.catch_up(store)
            with suppress(DiskFull, ReadOnlyFolder):
                for each in store.damage.listed() if is_office else damage.find(policy.device(store).placer):
                    warn(words("警告：", "Warning: ") + pick(damage.describe(store, each)))
            every = store.summaries.search(limit=store.summaries.count())
            rows = [(row, house) for row in every if (house := standing.of_house(store, row.house_id))]
    rows.sort(key=lambda each: -each[1].rank)
    if as_json:
        say_json(
            [
                {
                    "id": row.survey_id,
                    "standard": row.standard,
                    "conclusion": row.conclusion,
                    "urgent": row.urgent,
                    "house": row.house_id,
                    "title": row.title,
                    "date": row.updated_at or None,
                    "signed": row.signed,
                    "house_status": house.status,
                    "house_urgent": bool(house.urgent),
                    "risk": house.risk[0],
                }
                for row, house in rows
            ]
        )
    elif not rows:
        say(words("{folder} 中没有调查。", "There are no surveys in {folder}.", folder=folder))
    else:
        names = {(s.id, id): each.name for s in STANDARDS.values() for id, each in s.conclusions.items()}
        say_table(
            words("编号|房屋|日期|结论|紧急|风险等级", "Number|House|Date|Conclusion|Urgent|Risk").split("|"),
            (
                (
                    House(row.house_id).number,
                    row.title,
                    row.updated_at,
                    names.get((row.standard, row.conclusion), row.conclusion),
                    words("紧急", "URGENT") if house.urgent else "",
                    str(house.risk[0]),
                )
                for row, house in rows
            ),
        )
