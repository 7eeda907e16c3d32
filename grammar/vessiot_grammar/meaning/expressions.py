"""Build the SymPy expression of a bound tree, from constructors alone: no text is ever evaluated."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence

import sympy as sp

from vessiot_grammar import limits
from vessiot_grammar.meaning import special
from vessiot_grammar.meaning.nodes import Apply, Derivation, contains, is_imaginary, unbracketed
from vessiot_grammar.meaning.resolution import resolve
from vessiot_grammar.source import ReadError
from vessiot_grammar.syntax.tree import (
    Derivative,
    Fraction,
    Function,
    Group,
    Integral,
    Node,
    Number,
    Power,
    Product,
    Signed,
    Sum,
    Symbol,
    integer_value,
)
from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.symbols import X

_MOST_DERIVATIVES = 8


class Expressions:
    """Converts trees in one variable, and collects the spellings of the names that they use.

    `e` is Euler's number unless it is among `parameters`. With `special_letters`, `P_2(x)`, `K_0(x)` and their like
    are the classical functions; `J_ν(x)` and `Y_ν(x)` always are. `hook` may give the value of any `Apply` first.
    """

    def __init__(
        self,
        variable: Symbol,
        parameters: Container[str] = (),
        special_letters: bool = False,
        hook: Callable[[Node], sp.Expr | None] | None = None,
    ) -> None:
        self.variable = variable
        self.parameters = parameters
        self.letters = special.INDEXED_LETTERS if special_letters else special.BESSEL_LETTERS
        self.hook = hook
        self._bits = 0
        self.spellings: dict[str, str] = {}

    def convert(self, node: Node) -> sp.Expr:
        """Raises `ReadError` if the tree is no finite expression."""
        limits.enforce(len(node.walk()), limits.EXPRESSION_PARTS, "The number of parts of an expression", node.start)
        self._bits = 0
        try:
            result = self.expression(node)
        except ReadError:
            raise
        except (ArithmeticError, TypeError, ValueError, NotImplementedError):
            result = sp.nan  # SymPy refuses to build it, as with Heaviside(i)
        if result.has(sp.zoo, sp.nan, sp.AccumBounds):
            raise ReadError("This expression has no value.", node.start)
        return result

    def expression(self, node: Node) -> sp.Expr:
        if self.hook and (given := self.hook(node)) is not None:
            return given
        match node:
            case Number(value):
                return sp.Rational(value.numerator, value.denominator)
            case Symbol():
                return self._symbol(node)
            case Group(bracket, (inner,)):
                return sp.Abs(self.expression(inner)) if bracket == "|" else self.expression(inner)
            case Signed("-", operand):
                return -self.expression(operand)
            case Signed(sign):
                raise ReadError(f"The sign {sign} stands for two formulas.", node.start)
            case Sum(terms):
                return sp.Add(*map(self.expression, terms))
            case Product(factors):
                return self._product(factors)
            case Fraction(numerator, denominator):
                return self.expression(numerator) / self.expression(denominator)
            case Power(base, exponent):
                return self._power(base, self.expression(exponent), node)
            case Derivative(operand, order):
                return self._derivative(self.expression(operand), order, node)
            case Apply():
                return self._applied(node)
            case Integral(integrand, Symbol() as own, lower, upper) if (lower is None) == (upper is None):
                return self._integral(integrand, own, [self.expression(b) for b in (lower, upper) if b is not None])
        raise ReadError("This is not a function of one variable.", node.start)

    def _symbol(self, symbol: Symbol) -> sp.Expr:
        if symbol == self.variable:
            return X
        if is_imaginary(symbol):
            return sp.I
        if symbol.plain in ("pi", "oo") or (symbol.plain == "e" and "e" not in self.parameters):
            return {"pi": sp.pi, "oo": sp.oo, "e": sp.E}[symbol.plain]
        self.spellings.setdefault(symbol.plain, symbol.latex)
        return sp.Symbol(symbol.plain)

    def _product(self, factors: Sequence[Node]) -> sp.Expr:
        acting = [index for index, factor in enumerate(factors) if contains(factor, Derivation)]
        if not acting or acting[-1] == len(factors) - 1:
            return quick.times(*map(self.expression, factors))
        result = self._product(factors[acting[-1] + 1 :])
        for factor in reversed(factors[: acting[-1] + 1]):
            result = self._acted(factor, result)
        return result

    def _acted(self, operator: Node, function: sp.Expr) -> sp.Expr:
        """Apply an operator that stands before a function, as in `(D - 1) e^x`."""
        match operator := unbracketed(operator):
            case Derivation(_, order, False):
                return self._derivative(function, order, operator)
            case Derivation(_, 1, True):
                return X * self._derivative(function, 1, operator)
            case Sum(terms):
                return sp.Add(*(self._acted(term, function) for term in terms))
            case Signed("-", operand):
                return -self._acted(operand, function)
            case Product(factors):
                for factor in reversed(factors):
                    function = self._acted(factor, function)
                return function
            case Power(base, exponent) if contains(base, Derivation) and 0 <= (integer_value(exponent) or -1) <= 4:
                return self._acted(Product((base,) * (integer_value(exponent) or 0)), function)
        return self.expression(operator) * function

    def _derivative(self, function: sp.Expr, order: int, place: Node) -> sp.Expr:
        limits.enforce(order, _MOST_DERIVATIVES, "The order of a derivative that is worked out", place.start)
        for _ in range(order):
            limits.enforce(sp.count_ops(function), limits.EXPONENT, "The size of a function to differentiate")
            function = function.diff(X)
        return function

    def _power(self, base: Node, exponent: sp.Expr, place: Node) -> sp.Expr:
        if base == Symbol("e", "e") and not ("e" in self.parameters and exponent.is_Rational):
            return self._exponential(exponent, place)
        if base == Symbol("E", "E") and exponent.has(X):
            return self._exponential(exponent, place)
        value = self.expression(base)
        size = _largest_number(exponent)
        limits.enforce(size, limits.EXPONENT, "An exponent", place.start)
        for inner in value.atoms(sp.Pow):
            limits.enforce(size * _largest_number(inner.exp), limits.DEGREE, "The degree", place.start)
        _check_argument(exponent, place)
        self._count_bits(
            value, size if exponent.is_Integer else (100 if value.is_Rational else 10) * max(size, 1), place
        )
        return quick.power(value, exponent)

    def _exponential(self, exponent: sp.Expr, place: Node) -> sp.Expr:
        if exponent.has(sp.log):
            limits.enforce(_largest_number(exponent), limits.EXPONENT, "An exponent", place.start)
            self._count_bits(exponent, _largest_number(exponent), place)
        _check_argument(exponent, place)
        return quick.exponential(exponent)

    def _count_bits(self, base: sp.Expr, exponent: int, place: Node) -> None:
        """Add up the sizes of the numbers that powers make, before they are made."""
        self._bits += exponent * max((max(abs(n.p), n.q).bit_length() - 1 for n in base.atoms(sp.Rational)), default=0)
        limits.enforce(self._bits, limits.NUMBER_BITS, "The size of a number in bits", place.start)

    def _applied(self, call: Apply) -> sp.Expr:
        head = call.head
        if head == Function("integrate") and len(call.arguments) in (1, 2):
            own = call.arguments[1] if len(call.arguments) == 2 else self.variable
            if isinstance(own, Symbol):
                return self._integral(call.arguments[0], own, [])
        arguments = [self.expression(argument) for argument in call.arguments]
        if not call.order:
            return self._function(head, arguments, call)
        if len(arguments) > 1:
            raise ReadError("Cannot tell which argument this derivative is for.", call.start)
        derivative = self._derivative(self._function(head, [X], call), call.order, call)
        return derivative.subs(X, arguments[0])

    def _function(self, head: Symbol | Function, arguments: list[sp.Expr], place: Node) -> sp.Expr:
        if isinstance(head, Function):
            if head.name == "exp" and len(arguments) == 1:
                return self._exponential(arguments[0], place)
            for argument in arguments if head.name not in ("log", "Abs") else ():
                _check_argument(argument, place)
            result = special.known_function(head.name, arguments)
            if result is None:
                raise ReadError(f"Cannot read {head.name} with {len(arguments)} arguments.", place.start)
            return result
        if head.plain == "Gamma" and len(arguments) == 1:
            _check_argument(arguments[0], place)
            return special.known_function("gamma", arguments)
        if head.stem in self.letters and head.index is not None and len(arguments) == 1 and "^" not in head.latex:
            index = self.expression(resolve(head.index))
            special.check_index(index, limits.ORDER)
            return self.letters[head.stem](index, arguments[0])
        self.spellings.setdefault(head.plain, head.latex)
        return sp.Function(head.plain)(*arguments)

    def _integral(self, integrand: Node, own: Symbol, bounds: list[sp.Expr]) -> sp.Expr:
        if own != self.variable and not bounds:
            raise ReadError(f"This integral is not with respect to {self.variable.plain}.", own.start)
        function, variable = self.expression(integrand), self._symbol(own)
        if not isinstance(variable, sp.Symbol):
            raise ReadError(f"Cannot integrate with respect to {own.plain}.", own.start)
        return sp.Integral(function, (variable, *bounds) if bounds else variable)


def _largest_number(expression: sp.Expr) -> int:
    return max((int(abs(number)) for number in expression.atoms(sp.Rational)), default=1)


def _check_argument(argument: sp.Expr, place: Node) -> None:
    """SymPy evaluates constants to learn their sign, which never ends for a tower of exponentials."""
    if (
        argument.is_number
        and not argument.has(sp.Integral, sp.oo, -sp.oo)
        and (size := abs(argument.evalf(5))).is_Float
    ):
        limits.enforce(float(size), limits.CONSTANT_ARGUMENT, "A constant argument or exponent", place.start)
