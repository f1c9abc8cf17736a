"""The commonest kinds of expression state their meaning as a line of Python, from which their functions are made.

A function at first calls those of its parts, and so has one of a few shapes, which are compiled once. One that runs
often is made again with its parts' lines in place of the calls. Every object enters by name, never as text.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from itertools import count
from types import CodeType, FunctionType
from typing import Any, Protocol, TypeVar

from rules.engine.exact import NUMBERS, Exact, ratio
from rules.engine.values import Span, Unknown, as_number, negate, settle

OFTEN = 60  # calls, after which compiling pays for itself
_SPREAD = 2000  # Functions that are made in a row wait longer and longer, up to twice that, so no one tap pays for all.
_made = count()
MOST_PARTS, DEEPEST = 80, 12  # in one function
_COMMON = {each.__name__: each for each in (Exact, Span, Unknown, as_number, negate, ratio, settle)} | {
    "NUMBERS": NUMBERS
}


T = TypeVar("T")


class _Node(Protocol):
    def source(self, code: Code) -> str: ...


class Code:
    """A function that is being written. It sees `context`, `member` and the names in `_COMMON`."""

    def __init__(self, *, whole: bool) -> None:
        self.things: list[object] = []  # it sees these too, as _0, _1…
        self._names: dict[int, str] = {}
        self.kept: dict[str, str] = {}  # by kind of member: the variable that holds this member's remembered values
        self.opening = ""  # statements that must run before its expressions, and again for each new `member`
        self._room, self._depth, self._variables = MOST_PARTS * whole, 0, 0

    def has_room_for(self, part: Any) -> bool:
        """Whether a part is to be written out, not called. One with an `evaluate` of its own never is."""
        return self._room > 0 and self._depth < DEEPEST and type(type(part).evaluate) is Written

    def name(self, thing: object) -> str:
        name = self._names.get(id(thing))
        if name is None:
            name = self._names[id(thing)] = f"_{len(self.things)}"
            self.things.append(thing)
        return name

    def variable(self) -> str:
        self._variables += 1
        return f"v{self._variables}"

    def value(self, part: _Node) -> str:
        """An expression that evaluates a part."""
        if self.has_room_for(part):
            return f"({self.write_out(part.source)})"
        return f"{self.name(part)}.evaluate(context, member)"

    def write_out(self, write: Callable[[Code], T]) -> T:
        self._room, self._depth = self._room - 1, self._depth + 1
        written = write(self)
        self._depth -= 1
        return written

    def kept_for(self, kind: str) -> str:
        """What is remembered of the member of this kind that `member` is, or stands in."""
        if kind not in self.kept:
            own = self.kept[kind] = self.variable()
            self.opening += f"{own} = context.kept[member.ids.get({self.name(kind)})] if member else context.memo; "
        return self.kept[kind]


class Written:
    def __init__(self, parameters: str, body: Callable[[Any, Code], str]) -> None:
        self._parameters, self._body = parameters, body

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, holder: object, owner: type) -> Any:
        if holder is None:
            return self
        if getattr(owner, self._name) is self:
            return self.make(holder, self._name)
        place = f"_inherited_{self._name}"  # reached through super()
        return getattr(holder, place, None) or self.make(holder, place)

    def make(self, holder: object, place: str, *, whole: bool = False) -> Callable[..., Any]:
        code = Code(whole=whole)
        body = self._body(holder, code)
        if not whole:
            calls = count(-OFTEN - OFTEN * (next(_made) % _SPREAD) // _SPREAD)
            again = f"{code.name(self)}.make({code.name(holder)}, {code.name(place)}, whole=True)"
            body = f"if not next({code.name(calls)}): return {again}({self._parameters})\n{body}"
        compiled = _compiled(self._name, self._parameters, len(code.things), body)
        function = FunctionType(compiled, _COMMON, None, tuple(code.things))
        object.__setattr__(holder, place, function)
        return function


def written(parameters: str, body: Callable[[Any, Code], str]) -> Any:
    """A method that is made for each object when first used. `body` gives its statements."""
    return Written(parameters, body)


@lru_cache(2048)
def _compiled(name: str, parameters: str, things: int, body: str) -> CodeType:
    """Functions of one shape share this, and each has its own things as the defaults of further parameters."""
    head = ", ".join((parameters, *(f"_{n}" for n in range(things))))
    made: dict[str, FunctionType] = {}
    exec(compile(f"def {name}({head}):\n{body}".replace("\n", "\n "), "<rules>", "exec"), made)
    return made[name].__code__
