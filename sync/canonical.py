"""One spelling for each JSON value, so that equal content has an equal hash. Standard library only."""

import hashlib
import json
import re
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from math import isfinite
from typing import Any, TypeAlias

Json: TypeAlias = bool | int | float | str | Sequence["Json"] | Mapping[str, "Json"] | None

MAX_DEPTH = 32
MAX_MARKS = 2**20

_TOO_DEEP = f"it is nested more than {MAX_DEPTH} levels deep"
_ENCODER = json.JSONEncoder(
    ensure_ascii=False, check_circular=False, allow_nan=False, sort_keys=True, separators=(",", ":")
)
_HASH = re.compile("[0-9a-f]{64}")
_SCALARS = frozenset({str, int, float, bool, type(None)})
_UP_OR_DOWN = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")  # 1 and -1, as signed bytes
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def is_hash(text: object) -> bool:
    return isinstance(text, str) and _HASH.fullmatch(text) is not None


def are_text(items: Iterable[Any]) -> bool:
    try:
        "".join(items)
    except TypeError:
        return False
    return True


def encode(value: object) -> bytes:
    """UTF-8, sorted keys, no spaces and no line breaks. Raises ValueError for what JSON cannot hold."""
    return encode_plain(_plain(value, MAX_DEPTH))


def encode_plain(value: object) -> bytes:
    """As `encode`, for what is known to hold only lists and dicts within the limit of depth."""
    return _ENCODER.encode(value).encode()


def decode(data: bytes, max_depth: int = MAX_DEPTH) -> Any:
    """Read JSON from outside. Raises ValueError."""
    _check_size(data, max_depth)
    return json.loads(data.decode())


def decode_sound(data: bytes, max_depth: int = MAX_DEPTH) -> Any:
    """As `decode`, but it also refuses what `encode` would: an endless number, or half a character."""
    _check_size(data, max_depth)
    found = _FINITE_DECODER.decode(data.decode())
    if b"\\" in data:  # Only an escape can spell half a character.
        encode_plain(found)
    return found


def _check_size(data: bytes, max_depth: int) -> None:
    if too_dense(data, 2 * MAX_MARKS):
        raise ValueError("it holds too many items")
    if too_deep(data, max_depth):
        raise ValueError(_TOO_DEEP)


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError("it holds an endless number")
    return number


_FINITE_DECODER = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)


def too_dense(data: bytes, most: int = MAX_MARKS) -> bool:
    """Counts commas and opening brackets. Each may cost fifty times its size in memory once it is parsed."""
    return len(data) > most and sum(map(data.count, (b",", b"[", b"{"))) > most


def too_deep(data: bytes, most: int) -> bool:
    """Whether brackets nest past `most` levels. Ask before parsing: a browser does not survive a stack overflow."""
    opened = len(data) - len(data.replace(b"[", b"").replace(b"{", b""))  # Faster than `count`.
    if opened <= most or opened - data.count(b"[]") < most:  # Empty lists add one level at most.
        return False
    outside_strings = b"".join(data.replace(b"\\\\", b"").replace(b'\\"', b"").split(b'"')[::2])
    return max(accumulate(array("b", outside_strings.translate(_UP_OR_DOWN, _NOT_BRACKETS))), default=0) > most


def _plain(value: object, levels_left: int) -> object:
    if value is None or isinstance(value, (str, int, float)):
        return value
    if levels_left == 0:
        raise ValueError(_TOO_DEEP)
    if isinstance(value, (list, tuple)):
        return [item if type(item) in _SCALARS else _plain(item, levels_left - 1) for item in value]
    if isinstance(value, (dict, Mapping)):
        if not are_text(value):
            raise ValueError("it has a key that is not text")
        return {key: item if type(item) in _SCALARS else _plain(item, levels_left - 1) for key, item in value.items()}
    raise ValueError(f"JSON cannot hold a {type(value).__name__}")
