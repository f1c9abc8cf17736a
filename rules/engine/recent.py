"""The last results of the long calculations, as most new answers leave a house's plan and its loads as they were."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from rules.engine.values import Span, Value

KEPT = 2  # of each calculation
R = TypeVar("R")
_recent: dict[str, list[tuple[Value, Any]]] = {}


def recall(name: str, inputs: Value, work: Callable[[], R]) -> R:
    """What `work` gives. It must use nothing but `inputs`, and nobody may change those or the result."""
    kept = _recent.get(name, [])
    for earlier, result in kept:
        if _alike(earlier, inputs):
            return result  # type: ignore[no-any-return]
    result = work()
    _recent[name] = [(inputs, result), *kept][:KEPT]
    return result


def forget() -> None:
    _recent.clear()


def _alike(one: Value, other: Value) -> bool:
    """Equal, with ranges compared by their ends and their causes."""
    if one == other:
        return True
    if type(one) is not type(other):
        return False
    if type(one) is Span:
        return (one.low, one.high, one.gaps) == (other.low, other.high, other.gaps)
    return isinstance(one, (tuple, list)) and len(one) == len(other) and all(map(_alike, one, other))
