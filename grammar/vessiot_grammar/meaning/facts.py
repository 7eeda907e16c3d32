"""What a formula tells its neighbours. Most of it is seen from the tokens, so that few formulas are ever parsed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise, takewhile

from vessiot_grammar.meaning import conventions
from vessiot_grammar.meaning.nodes import Apply, factors_of, unbracketed
from vessiot_grammar.meaning.resolution import resolve
from vessiot_grammar.source import ReadError
from vessiot_grammar.syntax.statements import Statement
from vessiot_grammar.syntax.tokens import Token
from vessiot_grammar.syntax.tree import Node, Number, Symbol, Unreadable

_VARIABLES = conventions.POSSIBLE_VARIABLES | set(conventions.USUAL_VARIABLES)
_NUMERAL = re.compile(r"\b(?:iv|vi?|iii)\b", re.I)
_REPEATED = re.compile(r"(?:^|_)([xtzrsS]|xi|eta|rho)\1+$")
_HEADS = (["NAME"], ["NAME", "NAME"], ["NAME", "OPEN", "NAME", "CLOSE"], ["NAME", "NAME", "OPEN", "NAME", "CLOSE"])


def flattened(tokens: Sequence[Token]) -> list[Token]:
    """Return the tokens with those of their superscripts and matrices."""
    result: list[Token] = []
    for token in tokens:
        result.append(token)
        if token.kind == "SUP" and token.inner:
            result += [*flattened(token.inner), token.like("GAP")]
        for row in token.rows:
            result += [inner for cell in row for inner in (*flattened(cell), token.like("GAP"))]
    return result


def _name_at(tokens: Sequence[Token], index: int) -> str:
    if index + 1 == len(tokens) or tokens[index + 1].kind not in ("PRIME", "END", "SUB"):
        return tokens[index].text
    following = next((t for t in tokens[index + 1 : index + 5] if t.kind not in ("PRIME", "END")), None)
    is_subscripted = following is not None and following.kind == "SUB" and following.name is not None
    return tokens[index].text + (f"_{following.name.plain}" if is_subscripted and following and following.name else "")


def has_derivative(statement: Statement) -> bool:
    """Whether the statement has a prime, a dot, a pair of differentials or a letter that may be a derivation."""
    tokens = flattened(statement.tokens)
    previous, differentials = tokens[0], 0
    for token in tokens if len(tokens) > 1 else ():
        kind, text = token.kind, token.text
        if kind in ("PRIME", "DOT") or (kind == "CALL" and text == "diff"):
            return True
        if kind == "SUP" and (text.startswith(("(", r"\left(")) or _NUMERAL.search(text)):
            return True
        if _REPEATED.search(token.name.plain if kind == "SUB" and token.name else text if "_" in text else ""):
            return True
        if kind == "NAME" and previous.kind != "FUNCTION":
            if text in conventions.DERIVATION_LETTERS or (len(text) == 2 and text[0] in "DT"):
                return True
            if text == "d" and differentials and previous.kind in ("BEGIN", "PRODUCT", "OPEN"):
                return True
            differentials += text == "d"
        previous = token
    return differentials > 1 and statement.relations == ("=",) and all(token.kind != "INTEGRAL" for token in tokens)


def has_indefinite_integral(statement: Statement) -> bool:
    tokens = flattened(statement.tokens)
    return any(sign.kind == "INTEGRAL" and after.kind not in ("SUB", "SUP") for sign, after in pairwise(tokens))


def may_apply_operator(statement: Statement) -> bool:
    """Whether the statement starts like `Ly = ...`, `L[y] = ...` or `(L - λ)y = ...`, where L may have been defined."""
    first = statement.tokens[0]
    if first.kind == "OPEN" and len(statement.tokens) > 6 and statement.tokens[2].kind == "SIGN":
        name = statement.tokens[1]
        return name.kind == "NAME" and name.text in ("L", "H", "mathcalL", "mathcalO", "hatH", "hatL")
    if first.kind != "NAME" or not statement.relations or not conventions.may_name_operator(Symbol(first.text, "")):
        return False
    return next((t.kind for t in statement.tokens[1:] if t.kind != "SUB"), "") in ("NAME", "OPEN")


def _may_define(statement: Statement, after_name: Sequence[Token]) -> bool:
    """`Ly = ...` and `L(y) = ...` define L only if they go on with derivatives of y; otherwise they use it."""
    letters = [token.text for token in after_name if token.kind == "NAME"]
    is_bracketed = next((token.text == "(" for token in after_name if token.kind != "SUB"), True)
    if not letters or (
        is_bracketed and not (may_apply_operator(statement) and letters[0] in ("y", "u", "v", "w", "f"))
    ):
        return True
    return (
        may_apply_operator(statement)
        and not statement.tokens[0].is_name("D")
        and letters[0] in Facts([statement]).marked
    )


def _takes_value(statement: Statement) -> bool:
    """Whether the first prime of the statement is followed by a point, as in `y'(0)`."""
    tokens = [token for token in statement.tokens if token.kind not in ("SUB", "END")]
    first = next((i for i, token in enumerate(tokens) if token.kind in ("PRIME", "DOT")), 0)
    rest = [token for token in tokens[first + 1 : first + 12] if token.kind not in ("PRIME", "BEGIN")]
    rest = rest[1:] if rest and tokens[first].kind == "DOT" else rest
    if len(rest) < 3 or rest[0].kind != "OPEN":
        return False
    is_indexed = any(token.kind == "SUB" and token.start == rest[1].end for token in statement.tokens)
    return rest[1].text not in _VARIABLES or is_indexed


def _squared_definition(statement: Statement) -> Symbol | None:
    """Return the x of `k^2 = E - V(x)`, which makes k a function."""
    head = [token for token in statement.tokens[:4] if token.kind != "SUB"][:3]
    if [token.kind for token in head] != ["NAME", "SUP", "RELATION"] or head[0].text in conventions.DEPENDENT:
        return None
    found = {token.text for token in statement.tokens[1:] if token.is_name("x", "t", "z", "r")}
    return Symbol(letter := found.pop(), letter) if len(found) == 1 and statement.is_equality else None


class Facts:
    """The letters of a formula, the way it uses them, and its definitions."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.statements = statements
        self._values: dict[int, tuple[Symbol, Symbol | None, Node] | None] = {}

    @cached_property
    def may_have_items(self) -> bool:
        return any(has_derivative(s) or may_apply_operator(s) or has_indefinite_integral(s) for s in self.statements)

    @cached_property
    def is_row(self) -> bool:
        """Whether it may be one row of a system whose rows are formulas of their own."""
        rows = [s for s in self.statements if not _takes_value(s) and Facts([s]).marked]
        return len(rows) == 1 and rows[0] is self.statements[0] and rows[0].is_equality and len(rows[0].relations) == 1

    @cached_property
    def completing(self) -> tuple[Statement, ...]:
        """Its statements up to the first that starts something new, and so cannot complete an earlier equation."""
        return tuple(takewhile(lambda s: not s.step and (_takes_value(s) or not Facts([s]).marked), self.statements))

    @cached_property
    def _survey(self) -> tuple[set[str], set[str], dict[str, Symbol], set[str]]:
        names, marked, functions = set(), set(), set()
        arguments: dict[str, Symbol] = {}
        for statement in self.statements:
            tokens = flattened(statement.tokens)
            for index, token in enumerate(tokens):
                if token.kind != "NAME":
                    continue
                name = _name_at(tokens, index)
                names.add(name)
                if index + 1 == len(tokens) or tokens[index + 1].kind in ("SIGN", "NAME", "RELATION", "SUP"):
                    continue
                if tokens[index + 1].kind in ("CLOSE", "COMMA", "PRODUCT", "CARET") and tokens[index - 2].kind != "DOT":
                    continue
                after = [t for t in tokens[index + 1 : index + 12] if t.kind not in ("SUB", "END", "BEGIN")]
                is_dotted = index > 1 and tokens[index - 2].kind == "DOT"
                is_quotient = index > 0 and tokens[index - 1].is_name("d") and len(after) > 1 and after[0].is_name("d")
                if is_dotted or is_quotient or (after and after[0].kind == "PRIME"):
                    marked.add(name)
                after = [t for t in after if t.kind != "PRIME"]
                is_applied = [t.kind for t in after[:3]] == ["OPEN", "NAME", "CLOSE"] and after[0].text == "("
                is_applied = is_applied and not any(
                    t.kind == "SUB" and t.start == after[1].end for t in tokens[index : index + 8]
                )
                if (is_applied or is_quotient) and after[1].text in _VARIABLES and after[1].name:
                    arguments[name] = Symbol(after[1].text, after[1].name.latex)
                    functions.update([name] if is_applied else [])
            if varying := _squared_definition(statement):
                functions.add(_name_at(tokens, 0))
                arguments[_name_at(tokens, 0)] = varying
            kinds = [token.kind for token in tokens[-3:]]
            if statement.relations == ("∈",) and kinds == ["OPEN", "NAME", "CLOSE"] and tokens[-2].text in _VARIABLES:
                functions.add(_name_at(tokens, 0))
        return names, marked, arguments, functions

    @property
    def names(self) -> set[str]:
        return self._survey[0]

    @property
    def marked(self) -> set[str]:
        """The letters that it differentiates."""
        return self._survey[1]

    @property
    def arguments(self) -> dict[str, Symbol]:
        return self._survey[2]

    @property
    def functions(self) -> set[str]:
        """The letters that it writes as `p(x)`, or puts in `C(x)`."""
        return self._survey[3]

    @cached_property
    def bracketed(self) -> set[str]:
        """The letters that a round bracket follows."""
        pairs = (pair for statement in self.statements for pair in pairwise(statement.tokens))
        return {letter.text for letter, after in pairs if letter.kind == "NAME" and after.kind == "OPEN"}

    @cached_property
    def listed(self) -> set[str]:
        """The letters that it only names, as in `p, q`, `a, b \\in K` or `f \\colon I \\to J`."""
        names = set()
        for statement in self.statements:
            tokens = list(takewhile(lambda token: token.text != "∈", statement.tokens))
            if statement.lead == ":" or [t.kind for t in tokens if t.kind != "SUB"] != ["NAME"]:
                if statement.lead == ":" or "∈" in statement.relations or statement is self.statements[0]:
                    break
                continue
            names.add(_name_at(tokens, 0))
            if statement.relations:
                break
        return names

    @cached_property
    def defining(self) -> dict[str, int]:
        """For each name that stands alone on the left of an equality, the index of the last such statement."""
        found = {}
        for index, statement in enumerate(self.statements):
            tokens = statement.tokens
            if tokens[0].kind == "NAME" and statement.is_equality:
                end = next(i for i, token in enumerate(tokens) if token.kind == "RELATION")
                kinds = [token.kind for token in tokens[:end] if token.kind != "SUB"]
                if kinds in _HEADS and _may_define(statement, tokens[1:end]):
                    found[_name_at(tokens, 0)] = index
        return found

    def definition(self, index: int) -> tuple[Symbol, Symbol | None, Node] | None:
        """Return the name, the argument and the resolved value that a statement of `defining` gives, if it does.

        The value of a function that cannot be read is that function itself, unspecified.
        """
        if index not in self._values:
            self._values[index] = None
            with suppress(RecursionError):
                self._values[index] = _definition(self.statements[index].members)
        return self._values[index]


def _definition(members: Sequence[Node]) -> tuple[Symbol, Symbol | None, Node] | None:
    name, *rest = factors_of(members[0])
    argument = unbracketed(rest[0]) if rest else None
    if not isinstance(name, Symbol) or not (argument is None or isinstance(argument, Symbol)):
        return None
    is_action = argument is not None and conventions.may_name_operator(name) and argument.plain not in ("x", "t", "z")
    if len(members) > 2 and isinstance(members[-1], Number) and not is_action:
        return None
    chosen = members[1] if is_action else members[-1]
    try:
        value = resolve(chosen)
    except ReadError:
        letters = [part for part in chosen.walk() if isinstance(part, Symbol) and part.plain in ("x", "t", "z")]
        if isinstance(chosen, Unreadable) or not letters:
            return None
        return name, argument, Apply(name, (argument or letters[0],))
    if argument is not None and isinstance(value, Number) and value.value == 0:
        return None
    if rest and isinstance(rest[0], Symbol) and not any(isinstance(p, Symbol) and p == argument for p in value.walk()):
        return None
    return name, argument, value
