"""What the application tells the exchange, which does not interpret values itself."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, TypeAlias

from sync.canonical import Json
from sync.store import Store

# The current values of one key of a subject, as `State.values` gives them.
Values: TypeAlias = Callable[[str], tuple[Json, ...]]


@dataclass(frozen=True)
class Enrolment:
    """A device, as the office knows it. `grants` is whatever the application gave with its code."""

    token: str
    name: str
    grants: Mapping[str, Any]
    joined_at: str
    revoked: bool
    waiting: bool = False  # It came out of a backup, and nobody has confirmed it since.


@dataclass(frozen=True)
class Access:
    """Prefixes of the scopes that a device may read and write. The empty prefix covers them all."""

    read: Sequence[str] = ()
    write: Sequence[str] = ()
    personal: bool = True  # whether it is sent personal details


class Policy:
    """Subclass it. As it stands, all subjects share one scope that every device reads and writes."""

    version = ""  # Change it when `blobs`, `root`, `scope` or `stays` does: every subject is then looked at again.

    def blobs(self, subject: str, values: Iterable[tuple[str, Json]]) -> Iterable[tuple[str, bool]]:
        """The hashes that these keys and values name, each with whether every reader should have it (a thumbnail)."""
        return ()

    def root(self, subject: str, values: Values) -> str | None:
        """The subject that this one belongs to, as a survey does to its house. It shares that one's scope and fate."""
        return None

    def arrived(self, store: Store, subjects: Collection[str]) -> None:
        """Called in the transaction that changed or purged these subjects, or their personal details."""

    def details_arrived(self, store: Store, subjects: Collection[str]) -> None:
        """Called in place of `arrived` for subjects that have gained their first personal details, and nothing else."""
        self.arrived(store, subjects)

    def preparing(self, store: Store, subjects: Collection[str]) -> AbstractContextManager[None]:
        """Do the slow part of `arrived` beforehand, outside the lock. The block holds the transaction.

        On entry the log reads as if these subjects' changes had come. They may yet be refused, or joined by others.
        """
        return nullcontext()

    def held(self, store: Store, subjects: Collection[str]) -> None:
        """Called in the transaction in which records of these subjects began or ceased to wait for review."""

    def stays(self, subject: str, values: Values) -> bool:
        """On a device: whether this root and what belongs to it are never sent."""
        return False

    def wants(self, subject: str) -> bool:
        """On a device: whether to download the subject's large blobs too."""
        return False

    def scope(self, subject: str, values: Values) -> str:
        """At the office: where a root belongs. One that has not arrived yet has no values."""
        return ""

    def access(self, device: Enrolment) -> Access:
        """At the office, on every request."""
        return Access(read=[""], write=[""])

    def may_write(self, device: Enrolment, subject: str, keys: Collection[str]) -> bool:
        """At the office: a further check on new changes within the device's scopes."""
        return True

    def lost(self, store: Store, device: Enrolment, roots: Collection[str]) -> None:
        """At the office: the device had unsent work on these roots when they were purged. It may be said again."""
