"""Run the LALR grammar over terminals and build the tree."""

from __future__ import annotations

import fractions
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any, cast

import lark

from vessiot_grammar import limits
from vessiot_grammar.source import LimitError, ReadError
from vessiot_grammar.syntax import tree
from vessiot_grammar.syntax.integrals import delimit_integrals
from vessiot_grammar.syntax.tokens import Token, split_outer, with_depth
from vessiot_grammar.syntax.tree import Node

_SHOWN = {"OPEN": "bracket", "CLOSE": "closing bracket", "END": "end of an argument", "SUP": "superscript"}
_SHOWN |= {"SUB": "subscript", "PRIME": "prime", "TEXT": "text", "BEGIN": "argument", "DIFFERENTIAL": "differential"}


def parse(tokens: Sequence[Token]) -> Node:
    """Return the tree of an expression, or an `Unreadable` that says what is wrong and where.

    >>> from vessiot_grammar.syntax.plain import lex_plain
    >>> parse(lex_plain("y + * 2"))
    Unreadable(message='Unexpected *.', is_limit=False)
    """
    try:
        return _parse([token for token in tokens if token.kind not in ("GAP", "ROW")])
    except ReadError as error:
        is_limit = isinstance(error, LimitError)
        return tree.Unreadable(error.message, is_limit, start=error.offset, end=max(error.offset, tokens[-1].end))


def _parse(tokens: Sequence[Token]) -> Node:
    if not tokens:
        return tree.Unreadable("Something is missing here.")
    if len(tokens) == 1 and tokens[0].kind in ("NUMBER", "NAME"):
        return _Builder.number(tokens) if tokens[0].kind == "NUMBER" else _Builder.name(tokens)
    if len(tokens) > limits.NESTING:
        _check_nesting(tokens)
    if "INTEGRAL" in [token.kind for token in tokens]:
        tokens = delimit_integrals(tokens)
    parser = _grammar().parse_interactive()
    token, feed = tokens[0], cast(Callable[[Token], Any], parser.parser_state.feed_token)
    try:
        for token in tokens:
            feed(token)
    except lark.UnexpectedInput:
        if token.kind == "OPAQUE":
            raise ReadError(f"Cannot read {token.text}.", token.start) from None
        raise ReadError(f"Unexpected {_SHOWN.get(token.kind, token.text or 'symbol')}.", token.start) from None
    try:
        return parser.feed_eof()
    except lark.UnexpectedInput:
        unclosed = sum((t.kind == "OPEN") - (t.kind == "CLOSE") for t in tokens) > 0
        raise ReadError("A bracket is not closed." if unclosed else "The formula ends too early.", token.end) from None


def _check_nesting(tokens: Sequence[Token]) -> None:
    run = integrals = 0
    for depth, token in with_depth(tokens):
        run = run + 1 if token.kind in ("SUP", "SUB", "BANG") else run * (token.kind == "PRIME")
        integrals += token.kind == "INTEGRAL"
        limits.enforce(max(depth, run, integrals), limits.NESTING, "The nesting of the formula", token.start)


def _script(token: Token) -> Node:
    sides = split_outer(token.inner, "RELATION", "=")
    if len(sides) == 2 and all(sides):
        return tree.Assignment(parse(sides[0]), parse(sides[1])).at(token)
    return parse(token.inner)


def _signed(sign: Token, operand: Node) -> Node:
    return operand if sign.text == "+" else tree.Signed(sign.text, operand).at(sign, operand)


class _Builder:
    """One method for each rule of the grammar; each takes the tokens and nodes of the rule."""

    @staticmethod
    def sum(parts: Sequence[Any]) -> Node:
        if len(parts) == 1:
            return parts[0]
        terms: list[Node] = []
        signs: list[Token] = []
        for part in parts:
            if isinstance(part, Token):
                signs.append(part)
                continue
            if len(signs) > 2:
                raise ReadError(f"Unexpected {signs[2].text}.", signs[2].start)
            while signs:
                part = _signed(signs.pop(), part)
            terms.append(part)
        return terms[0] if len(terms) == 1 else tree.Sum(tuple(terms)).at(parts[0], parts[-1])

    @staticmethod
    def term(parts: Sequence[Any]) -> Node:
        if len(parts) == 1:
            return parts[0]
        factors: list[Node] = []
        sign = None
        for part in parts:
            if not isinstance(part, Token):
                factors.append(_signed(sign, part) if sign else part)
                sign = None
            elif part.kind == "SIGN":
                sign = part
            else:
                factors.append(tree.Mark(part.text).at(part))
        return tree.Product(tuple(factors)).at(parts[0], parts[-1])

    @staticmethod
    def caret(parts: Sequence[Any]) -> Node:
        height, top = 0, parts[2]
        while isinstance(top, tree.Power | tree.Signed):
            height, top = height + 1, top.exponent if isinstance(top, tree.Power) else top.operand
        limits.enforce(height, limits.NESTING, "The nesting of the formula", parts[1].start)
        return tree.Power(parts[0], parts[2]).at(parts[0], parts[2])

    @staticmethod
    def signed(parts: Sequence[Any]) -> Node:
        return _signed(*parts)

    @staticmethod
    def superscript(parts: Sequence[Any]) -> Node:
        base, token = parts
        return tree.Power(base, _script(token), token.text).at(base, token)

    @staticmethod
    def subscript(parts: Sequence[Any]) -> Node:
        """Attach the subscript to its letter, also from behind a prime, a dot or a superscript."""
        base, token = parts
        index = _script(token)
        if isinstance(index, tree.Assignment) and isinstance(base, tree.Symbol | tree.Derivative):
            return tree.Subscript(base, index).at(base, token)
        match base:
            case tree.Symbol(plain, latex, None):
                name = token.name
                return tree.Symbol(f"{plain}_{name.plain}", f"{latex}_{name.latex}", index).at(base, token)
            case tree.Derivative(tree.Symbol() as operand):
                return replace(base, operand=_Builder.subscript([operand, token]), end=token.end)
            case tree.Power(tree.Symbol() | tree.Function() as operand):
                return replace(base, base=_Builder.subscript([operand, token]), end=token.end)
        return tree.Subscript(base, index).at(base, token)

    @staticmethod
    def prime(parts: Sequence[Any]) -> Node:
        base, token = parts
        order, operand = int(token.text), base
        if isinstance(base, tree.Derivative) and base.style == "prime":
            order, operand = order + base.order, base.operand
        limits.enforce(order, limits.ORDER, "The order", token.start)
        return tree.Derivative(operand, order).at(base, token)

    @staticmethod
    def factorial(parts: Sequence[Any]) -> Node:
        base, token = parts
        if not isinstance(base, tree.Number | tree.Symbol | tree.Group):
            raise ReadError("Unexpected !.", token.start)
        call = (tree.Function("factorial").at(base), tree.Group("(", (base,)).at(base))
        return tree.Product(call).at(base, token)

    @staticmethod
    def number(parts: Sequence[Any]) -> Node:
        text = parts[0].text
        return (tree.number(int(text)) if text.isdigit() else tree.Number(fractions.Fraction(text), True)).at(parts[0])

    @staticmethod
    def name(parts: Sequence[Any]) -> Node:
        return tree.Symbol(parts[0].name.plain, parts[0].name.latex).at(parts[0])

    @staticmethod
    def function(parts: Sequence[Any]) -> Node:
        return tree.Function(parts[0].text).at(parts[0])

    @staticmethod
    def call(parts: Sequence[Any]) -> Node:
        return tree.Product((_Builder.function(parts), parts[1])).at(*parts)

    @staticmethod
    def group(parts: Sequence[Any]) -> Node:
        if parts[0].text != parts[-1].text:
            raise ReadError("This bracket does not match the one it closes.", parts[-1].start)
        return tree.Group(parts[0].text, tuple(parts[1::2])).at(parts[0], parts[-1])

    @staticmethod
    def argument(parts: Sequence[Any]) -> Node:
        return parts[1]

    @staticmethod
    def fraction(parts: Sequence[Any]) -> Node:
        return tree.Fraction(parts[1], parts[2]).at(parts[0], parts[2])

    @staticmethod
    def root(parts: Sequence[Any]) -> Node:
        sign, index, radicand = parts
        base = tree.Group("(", (radicand,)).at(radicand)
        root = tree.Power(base, tree.Fraction(tree.number(1), index).at(sign)).at(sign, radicand)
        return tree.Product((root,)).at(root)

    @staticmethod
    def dot(parts: Sequence[Any]) -> Node:
        return tree.Derivative(parts[1], int(parts[0].text), "dot").at(*parts)

    @staticmethod
    def matrix(parts: Sequence[Any]) -> Node:
        token = parts[0]
        if len({len(row) for row in token.rows}) != 1:
            raise ReadError("The rows of the matrix differ in length.", token.start)
        return tree.Matrix(len(token.rows[0]), tuple(parse(cell) for row in token.rows for cell in row)).at(token)

    @staticmethod
    def integral(parts: Sequence[Any]) -> Node:
        sign, *scripts, integrand, differential, variable = parts
        bounds = {script.kind: _script(script) for script in scripts}
        node = tree.Integral(integrand, variable, bounds.get("SUB"), bounds.get("SUP"), differential.text)
        return node.at(sign, differential)


class _NoLexer(lark.lexer.Lexer):
    """Terminals are fed to the parser one by one, so Lark needs no lexer of its own."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *arguments: Any) -> Any:
        return iter(())


@cache
def _grammar() -> lark.Lark:
    text = files(__package__).joinpath("formula.lark").read_text(encoding="utf-8")
    return lark.Lark(text, parser="lalr", lexer=_NoLexer, transformer=_Builder(), maybe_placeholders=False)
