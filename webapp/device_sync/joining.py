"""An office's invitation, and what a device knows of the office that it has joined."""

from __future__ import annotations

import ipaddress
import re
import unicodedata
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from rules.engine import Text
from sync import Store
from webapp.device_sync import policy
from webapp.errors import Refused
from webapp.records import areas
from webapp.records.areas import Area

LONGEST_LINK = 2000
_NO_LINK = Text(
    "这不是完整的加入链接。请把县里二维码下方的链接整条复制过来。",
    "This is not a whole joining link. Copy all of the link that the office shows with its QR code.",
)
_NEEDS_HTTPS = Text(
    "这个地址不以 https:// 开头，同一网络里的其他人能看到传送的内容。请让县里启用 HTTPS。",
    "This address does not start with https://, so others on the network could read what is sent. Ask the office to use HTTPS.",
)
_NO_ADDRESS = Text("请写成 https://anju.example.org 的样子。", "Write it like https://anju.example.org.")


class Invitation(NamedTuple):
    office: str  # its address, with no slash at the end
    code: str


class Membership(NamedTuple):
    office: str
    device: str
    areas: list[Area]


def read_link(typed: str) -> Invitation:
    """As it comes out of a chat: with words around it, broken over lines, or with full-width signs."""
    text = re.sub(r"\s*[\r\n]\s*", "", unicodedata.normalize("NFKC", typed[:LONGEST_LINK])).replace("&amp;", "&")
    found = re.search(r"\?((?:office|code)=[!-~]+)", text)
    query = parse_qs(found[1]) if found else {}
    return read_invitation(query.get("office", [""])[0], query.get("code", [""])[0])


def read_invitation(office: str, code: str) -> Invitation:
    code = re.sub(r"[^0-9a-z]", "", code.lower())[:100]
    if not code:
        raise Refused(_NO_LINK, "link")
    return Invitation(_checked(office, _NO_LINK, "link"), code)


def read_address(typed: str) -> str:
    """An office's, with no slash at its end."""
    return _checked(unicodedata.normalize("NFKC", typed[:LONGEST_LINK]), _NO_ADDRESS, "address")


def _checked(typed: str, malformed: Text, field: str) -> str:
    address = typed.strip().rstrip("/")
    try:
        parts = urlsplit(address)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not (sound and re.fullmatch(r"[!-~]{1,500}", address)) or set("?#@\\") & set(address):
        raise Refused(malformed, field)
    if not is_private(address):
        raise Refused(_NEEDS_HTTPS, field)
    return address


def is_private(address: str) -> bool:
    """Whether what is sent there is hidden from others on the network."""
    parts = urlsplit(address)
    return parts.scheme == "https" or is_loopback(parts.hostname or "")


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return False


def membership(store: Store) -> Membership:
    """Empty until the first sync."""
    token = policy.device(store).link.token
    told = store.readable_state(areas.device_subject(token))
    office, name = (str(next(iter(told.values(key)), "")) for key in ("office", "name"))
    return Membership(office, name, areas.of_device(store, token))


def is_outside(own: list[Area], place: Area) -> bool:
    """The office holds such a house for review."""
    within = (all(part in ("", its) for part, its in zip(area, place, strict=True)) for area in own)
    return bool(own) and not any(within)
