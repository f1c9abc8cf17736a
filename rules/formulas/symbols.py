"""Rules written out in words and symbols, so that an engineer can hold them beside the printed page."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from rules.engine import (
    NONE,
    Calculation,
    Cases,
    Const,
    Declared,
    Estimate,
    Expr,
    Fact,
    Interpolated,
    Missed,
    MissedBy,
    MissedItems,
    Named,
    Once,
    Proven,
    Table,
    Tagged,
    Text,
    Unknown,
)
from rules.engine.derived import Labelled
from rules.engine.expr import Compare, Converted, IsOneOf, Junction, Not
from rules.engine.fact import AsGiven, Recorded
from rules.engine.numbers import show_quantity
from rules.engine.over import Over
from rules.engine.units import ONE, Unit
from rules.formulas.notation import (
    ATOM,
    BOTH,
    COMPARISON,
    EITHER,
    LOOSE,
    PRODUCT,
    QUANTITY,
    SUM,
    Operation,
    Term,
    operation,
    over,
)

# In characters. A longer part that several rules share is set out once, as a definition; so is a longer whole.
LONGEST_REPEATED, LONGEST_WHOLE = 140, 400
_BEYOND = {
    "unknown": Text("无法确定", "not known"),
    "edge": Text("取端值", "the end value"),
    "zero": Text("取 0", "0"),
}


class Definition(NamedTuple):
    name: str
    formula: str
    symbol: str = ""
    unit: str = ""
    clause: str = ""
    rows: tuple[tuple[str, ...], ...] = ()  # of a table, with its heads first
    across: str = ""  # what picks its column
    axes: int = 0  # how many of its columns hold labels


class Writer:
    """Writes expressions in one language, and gathers the definitions that they refer to, each with its mark."""

    def __init__(self, roots: Iterable[Expr], language: str) -> None:
        self.language = language
        self._terseness = 2 if language.startswith("zh") else 1
        self.definitions: dict[Definition, str] = {}
        self._written: dict[Expr, Term] = {}
        self._labels: Mapping[str, Text] = {}  # of the codes that are being written
        self._uses = Counter(roots)
        seen: set[Expr] = set()
        for root in list(self._uses):
            self._uses.update(part for node in root.walk(seen) for part in node.parts)

    def __call__(self, node: Expr) -> str:
        """The whole of a rule, whose limits are to be seen beside its clause."""
        return self._term(node, LONGEST_WHOLE).words

    def _term(self, node: Expr, longest: int = LONGEST_REPEATED) -> Term:
        shared = self._uses[node] > 1
        while _is_wrapper(node):
            node = node.parts[0]
            shared |= self._uses[node] > 1
        if node not in self._written:
            self._written[node] = self._write(node)
        term = self._written[node]
        if shared and term.binds < ATOM and len(term.words) > longest // self._terseness:
            return self._define(Definition("", term.words))
        return term

    def _part(self, node: Expr) -> str:
        return self._term(node).words

    def _say(self, zh: str, en: str, *parts: str) -> str:
        return Text(zh, en)[self.language].format(*parts)

    def _define(self, definition: Definition) -> Term:
        mark = self.definitions.setdefault(definition, f"D{len(self.definitions) + 1}")
        return Term(f"{definition.symbol or definition.name} [{mark}]".strip())

    def _inner(self, node: Expr, binds: int = COMPARISON) -> str:
        return self._term(node).within(binds)

    def _write(self, node: Expr) -> Term:
        say, name = self._say, node.name[self.language]
        if isinstance(node, Operation):
            return operation(node, [self._term(part) for part in node.parts])
        match node:
            case Fact():
                return Term(f"«{name}»")
            case Const(value=Unknown() as unknown):
                why = " ".join(gap.why[self.language] for gap in unknown.gaps if gap.why)
                return Term(say("无法确定（{}）", "not known ({})", why) if why else say("无法确定", "not known"))
            case Const(value=str(code)) if code in self._labels:
                return Term(self._labels[code][self.language])
            case Const(value=Fraction() as exact):
                binds = PRODUCT if 10**9 % exact.denominator else ATOM if node.unit == ONE else QUANTITY
                return Term(_exactly(exact, node.unit), binds)
            case Const():
                return Term(name, ATOM if node.unit == ONE else QUANTITY)
            case Named():
                formula = self(node.parts[0])
                return self._define(Definition(name, formula, node.symbol, node.unit.symbol, node.clause))
            case Once(called=Text() as called):
                return self._define(Definition(called[self.language], self(node.parts[0])))
            case Labelled():
                outer, self._labels = self._labels, node.options
                term, self._labels = self._term(node.parts[0]), outer
                return term
            case Compare():
                return Term(f" {node.sign} ".join(self._inner(part, SUM) for part in node.parts), COMPARISON)
            case Junction():
                return self._junction(node.decisive, node.parts)
            case Not():
                return self._not(_bare(node.parts[0]))
            case IsOneOf():
                return self._one_of(node, "{} 是：{}", "{} is: {}")
            case Cases():
                return self._cases(node)
            case Table():
                *axes, across = map(self._part, node.axes)
                rows = self._rows(node, axes)
                return self._define(
                    Definition(
                        name, self._between(node), unit=node.unit.symbol, rows=rows, across=across, axes=len(axes)
                    )
                )
            case Calculation():
                return self._calculation(node)
            case Over(how="any", parts=(Const(value=True),)):
                return over(node, Term(""), self.language, "listed")
            case Over():
                return over(node, self._term(node.parts[0]), self.language)
            case Missed() | MissedBy():
                clauses = ", ".join(dict.fromkeys(check.clause for check in node.checks))
                if isinstance(node, MissedItems):
                    return Term(say("不符合的条款数（{}）", "the number of items missed among ({})", clauses), QUANTITY)
                return Term(say("有不符合项（{}）", "any miss among ({})", clauses), QUANTITY)
            case Proven():
                return Term(say("已证实 {}", "PROVEN {}", self._inner(node.parts[0], QUANTITY)), COMPARISON)
            case Recorded():
                return Term(say("{} 已记录", "{} is recorded", self(node.parts[0])), COMPARISON)
            case Tagged():
                return Term(say("该构件为{}", "the member is {}", name), COMPARISON)
        return Term(node.spell(self._part)[self.language], LOOSE)

    def _junction(self, either: bool, parts: Iterable[Expr]) -> Term:
        """AND and OR never stand side by side without brackets."""
        word, binds = (self._say(" 或 ", " OR "), EITHER) if either else (self._say(" 且 ", " AND "), BOTH)
        terms = (term.words if term.binds == binds else term.within(COMPARISON) for term in map(self._term, parts))
        return Term(word.join(terms), binds)

    def _not(self, part: Expr) -> Term:
        match part:
            case IsOneOf(parts=(AsGiven() as answer,)):
                return Term(self._say("有 {}", "there is {}", self(answer)), COMPARISON)
            case IsOneOf():
                return self._one_of(part, "{} 不是：{}", "{} is not: {}")
            case Not(parts=(inner,)):
                return self._term(inner)
            case Proven(parts=(inner,)):
                return Term(self._say("未证实 {}", "NOT PROVEN {}", self._inner(inner, QUANTITY)), COMPARISON)
            case Over(how="any", parts=(inner,)) if not isinstance(inner, Not):
                return over(part, self._term(inner), self.language, "none")
            case Over(how="any", parts=(Not(parts=(inner,)),)):
                return over(part, self._term(inner), self.language, "all")
        return Term(self._say("非 {}", "NOT {}", self._inner(part, QUANTITY)), COMPARISON)

    def _one_of(self, node: IsOneOf, zh: str, en: str) -> Term:
        choice = node.parts[0]
        labels = {NONE: Text("没有", "none"), **_options(choice)}
        codes = [code for code in _options(choice) if code in node.codes] or sorted(node.codes)
        listed = " / ".join(labels[code][self.language] if code in labels else code for code in codes)
        return Term(self._say(zh, en, self._inner(choice), listed), LOOSE)

    def _cases(self, node: Cases) -> Term:
        *cases, (_, otherwise) = node.cases
        if len(cases) == 1 and isinstance(otherwise, Const) and otherwise.value is False:
            return self._junction(False, cases[0])
        if len(cases) == 1 and isinstance(otherwise, Const) and otherwise.value is True:
            return Term(
                self._say("若 {}，则须 {}", "if {} then {}", self._part(cases[0][0]), self._inner(cases[0][1])), LOOSE
            )
        if len(cases) == 1 and isinstance(then := cases[0][1], Const) and then.value is True:
            return self._junction(True, (cases[0][0], otherwise))
        each = (
            self._say("若 {}，取 {}；", "if {} then {}; ", self._part(when), self._inner(then)) for when, then in cases
        )
        return Term("".join(each) + self._say("否则取 {}", "otherwise {}", self._inner(otherwise)), LOOSE)

    def _calculation(self, node: Calculation) -> Term:
        """Plain Python is printed as it `reads`: in line, unless it has a name of its own."""
        name = node.name[self.language]
        if node.reads is None:
            inputs = "; ".join(dict.fromkeys(map(self._part, node.parts)))
            return self._define(Definition(name, f"f({inputs})"))
        reads = node.reads[self.language]
        parts = (self._inner(part) if f"{{{n}}}" in reads else "" for n, part in enumerate(node.parts))
        words = reads.format(*parts)
        if node.name == node.reads or any(node.name == part.name for part in node.parts):
            return Term(words, LOOSE)
        return self._define(Definition(name, words, unit=node.unit.symbol))

    def _between(self, table: Table) -> str:
        if not isinstance(table, Interpolated):
            return ""
        return self._say(
            "各列之间线性插值；低于首列{}，高于末列{}。",
            "Straight lines between the columns. Below the first: {}. Above the last: {}.",
            *(_BEYOND[end][self.language] for end in (table.below, table.above)),
        )

    def _rows(self, table: Table, names: list[str]) -> tuple[tuple[str, ...], ...]:
        def label(axis: Expr, codes: str) -> str:
            return " / ".join(
                (_options(axis).get(code) or axis.describe(code))[self.language] for code in codes.split(",")
            )

        *axes, across = table.parts
        heads = [label(across, head) for head in table.heads]
        if isinstance(table, Interpolated):
            heads = [f"{head} {across.unit.symbol}".strip() for head in table.heads]
        rows = [(*names, *heads)]
        for line in table.lines:
            rows.append((*map(label, axes, line), *(cell if cell != "-" else "—" for cell in line[len(axes) :])))
        return tuple(rows)


def _is_wrapper(node: Expr) -> bool:
    """Whether it is printed as its one part is."""
    return isinstance(node, Declared | Estimate | Converted | AsGiven) or (isinstance(node, Once) and not node.called)


def _bare(node: Expr) -> Expr:
    return _bare(node.parts[0]) if _is_wrapper(node) else node


def _exactly(number: Fraction, unit: Unit) -> str:
    """A third is not 0.333."""
    return show_quantity(number, unit, 9) if 10**9 % number.denominator == 0 else f"{number} {unit.symbol}".strip()


def _options(choice: Expr) -> dict[str, Text]:
    """The labels of a choice's codes, also where it is only named or remembered."""
    if isinstance(choice, Named | Once | Declared):
        return _options(choice.parts[0])
    return getattr(choice, "options", {})
