"""What a backup file holds, so that it can be checked, and set against the one that it would replace."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import BinaryIO

from sqlalchemy import Table

from sync.backup import Backup, refusal
from sync.damage import BLOB, Damaged
from sync.tables import DAMAGE, GONE


@dataclass(frozen=True)
class Contents:
    changes: Counter[str]  # by subject
    blobs: frozenset[str]
    purged: frozenset[str]  # subjects and blobs
    damaged: Sequence[Damaged]  # in the store from which it was made
    of_office: bool

    def lacks(self, earlier: "Contents") -> tuple[set[str], set[str]]:
        """The subjects of which the earlier backup holds more, and the blobs that only it holds."""
        return (earlier.changes - self.changes).keys() - self.purged, set(earlier.blobs - self.blobs - self.purged)

    def covers(self, earlier: "Contents") -> bool:
        return not any(self.lacks(earlier)) and self.of_office >= earlier.of_office


def read_contents(file: BinaryIO, *, tables: Sequence[Table] = (), verify: bool = True) -> Contents:
    """Raises BadBackup. With `verify`, every byte is checked as a restore would."""
    backup = Backup(file)
    if verify:
        backup.verify(tables)
    try:
        changes = Counter(str(json.loads(line)["subject"]) for line in backup.change_lines())
    except (ValueError, TypeError, LookupError) as error:
        raise refusal("bad_record") from error
    damaged = [(str(row["kind"]), str(row["name"])) for row in backup.rows(DAMAGE)]
    damaged += [(BLOB, each) for each in backup.left_out()]
    return Contents(
        changes,
        frozenset(backup.hashes),
        frozenset([*(subject for subject, _ in backup.markers()), *(str(row["hash"]) for row in backup.rows(GONE))]),
        [Damaged(kind, name, ()) for kind, name in dict.fromkeys(damaged)],
        backup.is_of_office(),
    )
