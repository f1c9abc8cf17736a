"""Assessing survey files."""

from pathlib import Path

import click

from webapp.cli import options
from webapp.cli.files import survey_bytes
from webapp.cli.terminal import FAILED, complain, say_json


@click.command()
@options.files
@options.as_json
@click.option("--all", "everything", is_flag=True, help="Also list the findings that are met, waived or unknown.")
@options.lang
@click.pass_context
def assess(ctx: click.Context, files: tuple[Path, ...], as_json: bool, everything: bool) -> None:
    """Give each survey file's conclusion and its reasons."""
    from rules import engine
    from webapp.cli import results
    from webapp.data.survey_file import read_content
    from webapp.errors import Refused

    status = 0
    for file in files:
        try:
            content = read_content(survey_bytes(file))
        except Refused as error:
            complain(error, file)
            status = FAILED
            continue
        assessment = engine.assess(content.standard, content.in_force)
        if as_json:
            say_json({"file": str(file)} | results.as_json(assessment))
        else:
            results.show(str(file), assessment, everything)
    ctx.exit(status)
