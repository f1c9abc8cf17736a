"""The engine writes signs and numbers into the functions that it makes, so a slip must have those made again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

import pytest

from rules.engine import source


class Functions:
    """Make it before any standard is loaded."""

    def __init__(self) -> None:
        self._made: WeakKeyDictionary[object, set[str]] = WeakKeyDictionary()  # the names of each holder's
        self._holders: dict[int, WeakSet[object]] = defaultdict(WeakSet)  # by the id of a part that is written in
        self._holder: object = None
        make, value, patch = source.Written.make, source.Code.value, pytest.MonkeyPatch()

        def making(method: source.Written, holder: object, place: str, **how: bool) -> Any:
            self._holder = holder
            self._made.setdefault(holder, set()).add(place)
            self._holders[id(holder)].add(holder)
            return make(method, holder, place, **how)

        def writing(code: source.Code, part: Any) -> str:
            self._holders[id(part)].add(self._holder)
            return value(code, part)

        patch.setattr(source.Written, "make", making)
        patch.setattr(source.Code, "value", writing)

    def forget(self, parts: Iterable[object]) -> None:
        """Those in which any of these is written."""
        self._drop([holder for part in parts for holder in self._holders.pop(id(part), ())])

    def forget_all(self) -> None:
        self._drop(list(self._made))

    def _drop(self, holders: Iterable[object]) -> None:
        for holder in holders:
            for place in self._made.pop(holder, ()):
                object.__delattr__(holder, place)
