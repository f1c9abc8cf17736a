"""python -m benchmarks [NAME...]: each name is a module here whose `measure()` yields figures."""

from importlib import import_module

import click

from benchmarks.figures import hardware, show

NAMES = (
    "engine",
    "shapes",
    "laptop",
    "phone",
    "phone_backup",
    "wenchuan",
    "heritage",
    "heritage_report",
    "plan",
    "works",
    "settling",
    "sync",
    "backlog",
    "workers",
    "simulation",
    "alarms",
    "office",
)


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
def main(names: tuple[str, ...]) -> None:
    """Run the named benchmarks, or all. The exit status is 1 if a target is missed."""
    click.echo(hardware())
    missed = False
    for name in names or NAMES:
        figures = list(import_module(f"benchmarks.{name}").measure())
        show(name, figures)
        missed |= any(figure.missed for figure in figures)
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
