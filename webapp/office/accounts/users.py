"""The office's people, their passwords, and the sessions and API tokens that stand for them."""

from __future__ import annotations

import hashlib
import json
import secrets
import time
import unicodedata
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from functools import cache
from typing import Any, Literal

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from argon2.profiles import RFC_9106_LOW_MEMORY
from sqlalchemy import bindparam
from sqlmodel import col, delete, select, update

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.lettering import JOINERS, is_lettering, legible
from webapp.office import places
from webapp.office.models import Account, Key
from webapp.office.sessions import reading, writing
from webapp.records.areas import Area

ADMINISTRATOR, REVIEWER, SURVEYOR, READ_ONLY = "administrator", "reviewer", "surveyor", "read_only"
ROLES = {
    ADMINISTRATOR: Text("管理员", "Administrator"),
    REVIEWER: Text("审核员", "Reviewer"),
    SURVEYOR: Text("调查员", "Surveyor"),
    READ_ONLY: Text("只读", "Read-only"),
}
SHORTEST_PASSWORD, LONGEST_PASSWORD = 10, 200
Kind = Literal["session", "api"]
SECONDS = {"session": 12 * 3600, "api": 366 * 24 * 3600}
HASHER = PasswordHasher.from_parameters(RFC_9106_LOW_MEMORY)
_ADMITTED = ~col(Account.disabled) & ~col(Account.waiting)
_BY_KEY = (  # built once, since every request asks it
    select(Account)
    .join(Key, col(Key.login) == Account.login)
    .where(_ADMITTED, Key.digest == bindparam("digest"), Key.kind == bindparam("kind"), Key.expires > bindparam("now"))
)


@dataclass(frozen=True)
class User:
    login: str
    name: str
    role: str
    areas: tuple[Area, ...] = places.EVERYWHERE
    personal: bool = False  # may see householders' names, phone and ID numbers
    organisation: str = ""
    training: str = ""
    disabled: bool = False
    waiting: bool = False  # came out of a backup, and may not log in until an administrator confirms it

    @property
    def everywhere(self) -> bool:
        return Area() in self.areas

    def covers(self, place: places.Placed) -> bool:
        return places.covers(self.areas, place)

    def may_grant(self, areas: Sequence[Area], personal: bool) -> bool:
        """No one hands on more than they have, but an administrator of all areas can give themselves anything."""
        head = self.role == ADMINISTRATOR and self.everywhere
        return all(map(self.covers, areas)) and (self.personal or head or not personal)


def fold(login: str) -> str:
    """Joiners go too: they cannot be seen, so they must not tell two users apart."""
    plain = legible(unicodedata.normalize("NFKC", login))
    return "".join(each for each in plain if each not in JOINERS).strip().casefold()[:100]


def get(store: Store, login: str) -> User | None:
    account = _account(store, login)
    return _user(account) if account else None


def every(store: Store) -> list[User]:
    with reading(store) as session:
        return [_user(each) for each in session.exec(select(Account).order_by(Account.login))]


def any_exist(store: Store) -> bool:
    """Whether anyone can log in."""
    with reading(store) as session:
        return session.exec(select(Account.login).where(_ADMITTED).limit(1)).first() is not None


def hash_password(password: str) -> str:
    """Slow on purpose, so call it before a transaction."""
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD or len(set(password)) < 4:
        why = Text(
            "密码须有 {least} 至 {most} 个字符，其中至少 4 个互不相同。",
            "A password needs {least} to {most} characters, at least 4 of them different.",
        )
        raise Refused(why.format(least=SHORTEST_PASSWORD, most=LONGEST_PASSWORD), "password")
    return HASHER.hash(_spelled(password))


def add(store: Store, user: User, hashed: str) -> None:
    if not user.login or not all(is_lettering(each) or each in "._-@" for each in user.login) or user.login[0] == ".":
        why = Text("用户名只能用文字、数字和 . _ - @。", "A user name takes only letters, digits and . _ - @.")
        raise Refused(why, "login")
    with writing(store) as session:
        if get(store, user.login):
            raise Refused(Text("这个用户名已有人使用。", "That user name is taken."), "login")
        session.add(Account(**_row(user), password=hashed))


def change(store: Store, user: User) -> None:
    with writing(store) as session:
        session.exec(update(Account).where(col(Account.login) == user.login).values(_row(user)))
        if not any(
            each.role == ADMINISTRATOR and each.everywhere and not (each.disabled or each.waiting)
            for each in every(store)
        ):
            why = Text("须至少保留一位管理全部区域的管理员。", "One administrator of all areas must remain.")
            raise Refused(why, "role")
        if user.disabled:
            session.exec(delete(Key).where(col(Key.login) == user.login))


def confirm(store: Store, login: str) -> None:
    with writing(store) as session:
        session.exec(update(Account).where(col(Account.login) == login).values(waiting=False))


def set_password(store: Store, login: str, hashed: str) -> None:
    """Ends the user's sessions and API tokens, which whoever knew the old password could have made."""
    with writing(store) as session:
        session.exec(update(Account).where(col(Account.login) == login).values(password=hashed))
        session.exec(delete(Key).where(col(Key.login) == login))


def password_mark(store: Store, login: str) -> str:
    """Changes with the password, so that wrong guesses at an old one lock nobody out of the new."""
    account = _account(store, login)
    return _digest(account.password) if account else ""


def check_password(store: Store, login: str, password: str) -> User | None:
    """Takes as long for a name that does not exist."""
    account = _account(store, login)
    try:
        HASHER.verify(account.password if account else _decoy(), _spelled(password[: LONGEST_PASSWORD + 1]))
    except (VerificationError, InvalidHashError):
        return None
    return _user(account) if account and not account.disabled else None


def issue_key(store: Store, login: str, kind: Kind, label: str = "") -> str:
    """Only its hash is kept."""
    key, now = secrets.token_urlsafe(32), int(time.time())
    row = {"digest": _digest(key), "login": login, "kind": kind, "label": label, "created_at": store.log.clock()}
    with writing(store) as session:
        session.exec(delete(Key).where(col(Key.expires) < now))
        session.add(Key(**row, expires=now + SECONDS[kind]))
    return key


def by_key(store: Store, key: str, kind: Kind) -> User | None:
    with reading(store) as session:
        account = session.exec(_BY_KEY, params={"digest": _digest(key), "kind": kind, "now": int(time.time())}).first()
    return _user(account) if account else None


def api_tokens(store: Store, login: str) -> Sequence[Key]:
    query = select(Key).where(Key.login == login, Key.kind == "api", Key.expires > int(time.time()))
    with reading(store) as session:
        return session.exec(query.order_by(Key.created_at)).all()


def drop_key(store: Store, login: str, *, key: str = "", digest: str = "") -> bool:
    with writing(store) as session:
        which = col(Key.digest) == (digest or _digest(key))
        return bool(session.exec(delete(Key).where(col(Key.login) == login, which)).rowcount)


@cache
def _decoy() -> str:
    return HASHER.hash(secrets.token_hex(16))


def _spelled(password: str) -> bytes:
    """A Chinese keyboard may give full-width letters one day and plain ones the next."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def _row(user: User) -> dict[str, Any]:
    return asdict(user) | {"areas": json.dumps(user.areas, ensure_ascii=False)}


def _account(store: Store, login: str) -> Account | None:
    with reading(store) as session:
        return session.get(Account, fold(login))


def _user(account: Account) -> User:
    stored: dict[str, Any] = {each.name: getattr(account, each.name) for each in fields(User)}
    stored["areas"] = places.from_json(json.loads(account.areas))
    return User(**stored)
