"""A pass over many subjects that workers share. Each takes the next stretch, and assesses it with no lock held."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from sqlalchemy import delete

from sync import Store
from sync.tables import SETTINGS

Numbered = Sequence[tuple[int, str]]  # subjects, each after its number, in that order


class Pass:
    """Its state is in the store: how far it is handed out, and which stretches have not come back."""

    def __init__(self, store: Store, name: str) -> None:
        self._store, self._settings, self._to, self._out = store, store.settings, name, f"{name} out"

    @property
    def is_on(self) -> bool:
        return self._settings.get(self._to) is not None

    def begin(self, after: int = 0) -> None:
        """If it is on, it starts again, and the stretches that are out count for nothing."""
        with self._store.database.in_order():
            self._note(after, [])

    def end(self) -> None:
        with self._store.database.in_order():
            self._store.database.write(delete(SETTINGS).where(SETTINGS.c.key.in_([self._to, self._out])))

    def step(
        self,
        size: int,
        after: Callable[[int], Numbered],
        preparing: Callable[[list[str]], AbstractContextManager[None]],
        work: Callable[[list[str], bool], object],
    ) -> bool:
        """Returns whether there is more to do. `after` gives the next `size` subjects, or all that are left.

        `work` runs once for each stretch, in its commit, and is told whether that is the last.
        """
        if not self.is_on or (stretch := self._take(size, after)) is None:
            return False
        start, end = stretch

        def within(found: Numbered) -> list[str]:
            return [subject for number, subject in found if end is None or number <= end]

        with preparing(within(after(start))), self._store.database.in_order():
            found, (to, out) = after(start), self._state()
            if end is None and (to, out) == (start, []) and len(found) < size:
                work(within(found), True)
                self.end()
            elif [start, end] in out:  # Otherwise another worker was quicker, or more has come.
                self._note(to, [each for each in out if each != [start, end]])
                work(within(found), False)
            return self.is_on

    def _take(self, size: int, after: Callable[[int], Numbered]) -> tuple[int, int | None] | None:
        """The last stretch has no end, and waits for all others. One that is still out may have lost its worker."""
        with self._store.database.in_order():
            to, out = self._state()
            if to is None:
                return None
            if len(found := after(to)) == size:
                stretch = [to, to := found[-1][0]]
            elif out:
                stretch = out.pop(0)
            else:
                return to, None
            self._note(to, [*out, stretch])
            return stretch[0], stretch[1]

    def _state(self) -> tuple[int | None, list[list[int]]]:
        return self._settings.get(self._to), self._settings.get(self._out, [])

    def _note(self, to: int | None, out: list[list[int]]) -> None:
        self._settings.set(self._to, to)
        self._settings.set(self._out, [*out])
