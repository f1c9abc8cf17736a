"""Packs that wait on the disk to be stored, so that they can be taken in any order with little memory."""

import os
import tempfile
from pathlib import Path
from typing import Self

from sync.errors import file_errors
from sync.packs import Pack


class Spool:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._places: dict[str, list[tuple[int, int]]] = {}  # the start and size of each of a subject's packs

    def __enter__(self) -> Self:
        with file_errors(self._folder):
            self._file = tempfile.TemporaryFile(dir=self._folder)
        return self

    def __exit__(self, *_exception: object) -> None:
        with file_errors(self._folder):
            self._file.close()

    def add(self, pack: Pack) -> None:
        with file_errors(self._folder):
            self._places.setdefault(pack.subject, []).append((self._file.seek(0, os.SEEK_END), len(pack.data)))
            self._file.write(pack.data)

    def pack(self, subject: str) -> Pack:
        """All that was added of the subject."""
        packs = []
        with file_errors(self._folder):
            for start, size in self._places[subject]:
                self._file.seek(start)
                packs.append(Pack(subject, self._file.read(size)))
        if len(packs) == 1:
            return packs[0]
        return Pack.of(subject, [*dict.fromkeys(change for pack in packs for change in pack.changes)])
