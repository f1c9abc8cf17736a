"""The `anju` command. Each command imports what it needs when it runs, so that the quick ones start quickly."""

import atexit
import gc
import os
from typing import Any

import click

from webapp.cli import (
    assess,
    backups,
    base_ratio,
    bundle,
    calc,
    data,
    desktop,
    documents,
    office,
    plan,
    reference,
    roster,
    serve,
    terminal,
)


def collect_seldom() -> None:
    """The rules are many objects, and all of them stay. Collecting them at the end would take a tenth of a second."""
    gc.set_threshold(20_000, 20, 20)
    atexit.register(gc.freeze)


class _Anju(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("ANJU_DEBUG"):
                raise
            terminal.complain(error)
            ctx.exit(terminal.FAILED)

    def main(self, *args: Any, **kwargs: Any) -> Any:
        collect_seldom()
        terminal.prepare()
        return super().main(*args, **kwargs)


def _show_version(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked:
        from importlib.metadata import PackageNotFoundError, version

        from rules.catalogue import VERSION

        try:
            release = version("anju")
        except PackageNotFoundError:
            release = "(not installed)"
        terminal.say(f"anju {release}, rules version {VERSION}")
        ctx.exit()


@click.group("anju", cls=_Anju, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--version", is_flag=True, expose_value=False, callback=_show_version, help="Show the version.")
def main() -> None:
    """Earthquake appraisal of Chinese village houses, offline."""


for _command in (
    serve.run,
    serve.demo,
    desktop.desktop,
    documents.examples,
    documents.report,
    documents.phone_site,
    assess.assess,
    data.import_files,
    data.list_surveys,
    backups.backup,
    backups.restore,
    backups.check,
    reference.facts,
    reference.coverage,
    reference.clauses,
    calc.calc,
    *plan.COMMANDS,
    *bundle.COMMANDS,
    office.office,
    roster.roster,
):
    main.add_command(_command)
calc.calc.add_command(base_ratio.base_ratio)
