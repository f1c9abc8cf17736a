"""The standards that Anju applies, by id."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from rules.engine import Standard

# Each is the package that has its name: rules/liaoning_2021 for liaoning-2021.
IDS = ["liaoning-2021", "wenchuan-2008", "db11-1689-2019"]

# Printed on every report. Raise it with any change that can alter a finding: stored summaries are then made anew.
VERSION = "2"


class _Standards(Mapping[str, Standard]):
    """A standard is loaded when it is first used, so that a phone starts no slower for those that it never opens."""

    def __getitem__(self, id: str) -> Standard:
        if id not in IDS:
            raise KeyError(id)
        standard: Standard = import_module(f"rules.{id.replace('-', '_')}").STANDARD
        return standard

    def __contains__(self, id: object) -> bool:
        return id in IDS

    def __iter__(self) -> Iterator[str]:
        return iter(IDS)

    def __len__(self) -> int:
        return len(IDS)


STANDARDS: Mapping[str, Standard] = _Standards()
