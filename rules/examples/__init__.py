"""Made-up surveys: at least one of each kind of house, and of each conclusion."""

from importlib import import_module

from rules.examples.builder import MadeUp


def every_example() -> list[MadeUp]:
    """Those of all the standards."""
    modules = ("liaoning", "shapes", "wenchuan", "wenchuan_works", "heritage")
    return [example for name in modules for example in import_module(f"{__name__}.{name}").EXAMPLES]
