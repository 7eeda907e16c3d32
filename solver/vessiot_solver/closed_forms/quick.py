"""SymPy's constructors and a few of its methods, several times quicker for the shapes that solutions have.

SymPy asks of every new part whether it is zero, infinite or an integer, which shows in the time of an easy equation.
Each function here returns what SymPy would, builds it directly where no rewriting can apply, and otherwise calls SymPy.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import cmp_to_key
from typing import Any

import sympy as sp

from vessiot_solver.closed_forms.symbols import X

ZERO, ONE = sp.S.Zero, sp.S.One

_CANONICAL_ORDER = cmp_to_key(sp.Basic.compare)
_BINDING_NOTHING = (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Tuple)
_ONE_ARGUMENT = sp.FiniteSet(1)


def varies(expression: sp.Basic, names: Collection[sp.Symbol] = ()) -> bool:
    """Return whether `X` or one of the names occurs."""
    pending = [expression]
    for part in pending:
        if part.is_Symbol:
            if part is X or (part.name == "_x" and part == X) or part in names:
                return True
        else:
            pending += part._args
    return False


def has_kind(expression: sp.Basic, kind: type | tuple[type, ...]) -> bool:
    """Return whether a part is an instance of the class."""
    pending = [expression]
    for part in pending:
        if isinstance(part, kind):
            return True
        pending += part._args
    return False


def parts_of_kind(expression: sp.Basic, kind: type | tuple[type, ...]) -> set[Any]:
    """Return the parts that are instances of the class."""
    pending = [expression]
    for part in pending:
        pending += part._args
    return {part for part in pending if isinstance(part, kind)}


def has_i(expression: sp.Basic) -> bool:
    return has_kind(expression, type(sp.I))


def symbols_of(*expressions: sp.Basic) -> set[sp.Symbol]:
    """Return the free symbols."""
    found, pending = set(), list(expressions)
    for part in pending:
        if part.is_Symbol:
            found.add(part)
        elif isinstance(part, _BINDING_NOTHING) or _is_indefinite_integral(part):
            pending += part._args
        elif part._args:
            found |= part.free_symbols
    return found


def _is_indefinite_integral(expression: sp.Basic) -> bool:
    return type(expression) is sp.Integral and all(len(limit) == 1 for limit in expression.limits)


def _is_plain(expression: sp.Basic, logarithms: bool = False) -> bool:
    """Whether it is made of symbols and rationals by sums, products, powers and perhaps logarithms."""
    pending = [expression]
    for part in pending:
        if part.is_Add or part.is_Mul or part.is_Pow or (logarithms and type(part) is sp.log):
            pending += part._args
        elif not (part.is_Rational or type(part) is sp.Symbol):
            return False
    return True


def _assembled(kind: Any, number: sp.Expr, parts: list[sp.Expr]) -> sp.Expr:
    if len(parts) > 1:
        parts.sort(key=_CANONICAL_ORDER)
    return kind._from_args(parts if number is kind.identity else [number, *parts], True)


def _inert_base(factor: sp.Expr) -> object:
    """Return what no other factor may share if a product is only to sort this one, or None if there is no telling."""
    if factor.is_Pow:
        base, exponent = factor._args
        if base.is_Integer:
            return sp.Integer if base.p > 1 and exponent.is_Rational else None
        return None if base.is_Mul or base.is_Pow or base is sp.I or type(base) is sp.exp else _inert_base(base)
    if type(factor) is sp.exp:
        return sp.exp
    is_inert = factor.is_Symbol or factor.is_Add or factor.is_Function or factor is sp.I or factor is sp.pi
    return factor if is_inert or type(factor) is sp.Integral else None


def sorted_product(factors: Collection[sp.Expr]) -> sp.Expr | None:
    """Return the product if it takes no more than multiplying the rationals and sorting the rest."""
    number, parts = ONE, {}
    for whole in factors:
        for factor in whole._args if whole.is_Mul else (whole,):
            if factor.is_Rational:
                number = factor if number is ONE else number if factor is ONE else number * factor
            elif (base := _inert_base(factor)) is None or base in parts:
                return None
            else:
                parts[base] = factor
    rest = list(parts.values())
    if number is ZERO:
        return ZERO
    if number is not ONE and len(rest) == 1 and rest[0].is_Add:
        return plus(*(times(number, term) for term in rest[0]._args))
    return _assembled(sp.Mul, number, rest)


def times(*factors: sp.Expr) -> sp.Expr:
    """Multiply finite values.

    >>> times(X, sp.S.Half, power(X + 1, -sp.S.Half))
    _x/(2*sqrt(_x + 1))
    """
    result = sorted_product(factors)
    return sp.Mul(*factors) if result is None else result


def plus(*terms: sp.Expr) -> sp.Expr:
    """Add."""
    summands = [term for term in terms if term is not ZERO]
    if len(summands) < 2:
        return summands[0] if summands else ZERO
    number, parts = ZERO, {}
    for whole in summands:
        for term in whole._args if whole.is_Add else (whole,):
            if term.is_Rational:
                number = term if number is ZERO else number + term
                continue
            key: tuple[sp.Expr, ...] = term._args if term.is_Mul else (term,)
            key = key[1:] if key[0].is_Rational else key
            if key in parts or not _are_inert(key) or (len(key) == 1 and key[0].is_Add):
                return sp.Add(*summands)
            parts[key] = term
    return _assembled(sp.Add, number, list(parts.values()))


def _are_inert(factors: tuple[sp.Expr, ...]) -> bool:
    return all(_inert_base(factor) is not None for factor in factors)


def power(base: sp.Expr, exponent: sp.Expr | int) -> sp.Expr:
    """Raise to a power."""
    exponent = sp.Integer(exponent) if isinstance(exponent, int) else exponent
    if exponent is ZERO or exponent is ONE:
        return base if exponent is ONE else ONE
    if base is sp.E:
        return exponential(exponent)
    if (base.is_Symbol or (base.is_Add and _is_plain(base) and symbols_of(base))) and _is_plain(exponent):
        result = sp.Expr.__new__(sp.Pow, base, exponent)
        result.is_commutative = True
        return result
    return base**exponent


def _called(function: Any, argument: sp.Expr) -> sp.Expr:
    result = sp.Expr.__new__(function, argument)
    result.nargs = _ONE_ARGUMENT
    return result


def exponential(exponent: sp.Expr) -> sp.Expr:
    """Return exp(exponent)."""
    if exponent is ZERO:
        return ONE
    is_plain = varies(exponent) and not has_kind(exponent, (sp.Function, type(sp.I), sp.Float))
    return _called(sp.exp, exponent) if is_plain else sp.exp(exponent)


def logarithm(argument: sp.Expr) -> sp.Expr:
    """Return log(argument)."""
    return _called(sp.log, argument) if _is_plain(argument) and varies(argument) else sp.log(argument)


def applied(function: Any, argument: sp.Expr) -> sp.Expr:
    """Apply one of erf, erfi, Ei, Si, Ci and Fresnel's integrals, which only ever take out a sign or i."""
    is_plain = _is_plain(argument) and varies(argument) and not has_kind(argument, sp.Add)
    if is_plain and (function is sp.Ei or not argument.could_extract_minus_sign()):
        return _called(function, argument)
    return function(argument)


def cosine_and_sine(angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return cos(angle) and sin(angle)."""
    if not (_is_plain(angle, logarithms=True) and varies(angle)):
        return sp.cos(angle), sp.sin(angle)
    if not angle.could_extract_minus_sign():
        return _called(sp.cos, angle), _called(sp.sin, angle)
    cosine, sine = cosine_and_sine(-angle)
    return cosine, times(-ONE, sine)


def is_expanded(expression: sp.Expr) -> bool:
    """Return whether it is plain to see that there is nothing to multiply out."""
    factors = (factor for term in sp.Add.make_args(expression) for factor in sp.Mul.make_args(term))
    return all(f.is_Atom or (f.is_Pow and f.exp.is_Rational and _stays_whole(*f._args)) for f in factors)


def _stays_whole(base: sp.Expr, exponent: sp.Rational) -> bool:
    return base.is_Atom or (base.is_Add and exponent is sp.S.Half and is_expanded(base))


def expanded(expression: sp.Expr) -> sp.Expr:
    """Multiply out."""
    return expression if is_expanded(expression) else sp.expand(expression)


def constant_and_rest(expression: sp.Expr, names: Collection[sp.Symbol] = ()) -> tuple[sp.Expr, sp.Expr]:
    """Split a product into the factors that are free of `X` and the names, and the others."""
    if expression is ZERO:
        return ZERO, ZERO
    varying, groups = {X, *names}, (list[sp.Expr](), list[sp.Expr]())
    for factor in expression._args if expression.is_Mul else (expression,):
        groups[not varying.isdisjoint(symbols_of(factor))].append(factor)
    if not groups[0]:
        return ONE, expression
    constant = times(*groups[0]) if groups[0][-1].is_Add else sp.Mul._from_args(groups[0], True)
    return constant, sp.Mul._from_args(groups[1], True)


def slope(expression: sp.Expr) -> sp.Expr:
    """Differentiate with respect to `X`."""
    if not varies(expression):
        return ZERO
    if expression.is_Symbol:
        return ONE
    parts = expression._args
    if expression.is_Add:
        return plus(*map(slope, parts))
    if expression.is_Mul:
        return plus(*(times(*parts[:k], slope(part), *parts[k + 1 :]) for k, part in enumerate(parts) if varies(part)))
    if expression.is_Pow and parts[1].is_Rational and (parts[0].is_Symbol or parts[0].is_Add):
        return times(times(parts[1], slope(parts[0])), power(parts[0], parts[1] - 1))
    if type(expression) is sp.exp:
        return times(expression, slope(parts[0]))
    if expression.is_Pow and not varies(parts[1]) and (parts[0].is_Symbol or parts[0].is_Add):
        return times(expression, times(parts[1], slope(parts[0]), power(parts[0], -1)))
    if type(expression) in (sp.sin, sp.cos):
        cosine, sine = cosine_and_sine(parts[0])
        return times(cosine if type(expression) is sp.sin else times(-ONE, sine), slope(parts[0]))
    if type(expression) in (sp.log, sp.atan, sp.erf, sp.erfi, sp.Ei):
        return times(expression.fdiff(), slope(parts[0]))
    if type(expression) is sp.Integral and expression.limits == ((X,),):
        return expression.function
    return expression.diff(X)
