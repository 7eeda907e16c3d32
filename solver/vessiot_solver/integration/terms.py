"""Hyperexponential terms: a rational function times exp(g), powers of rational functions, and the like.

Sines and cosines, circular or hyperbolic, are read as sums of such terms.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce

import sympy as sp
from flint import fmpq

from vessiot_solver.budget import checkpoint
from vessiot_solver.closed_forms import X, quick
from vessiot_solver.closed_forms.radicals import real_and_imaginary
from vessiot_solver.closed_forms.tidy import product, size
from vessiot_solver.fields import Constant, RationalFunction
from vessiot_solver.fields.polynomials import remove_factor
from vessiot_solver.integration.coefficients import Coefficients, OutOfScope
from vessiot_solver.integration.summands import LARGEST_POWER, is_rational, summands

LARGEST_WAVE_POWER = 40
_WAVES = {sp.cos: (sp.I, 1, 2), sp.sin: (sp.I, -1, 2 * sp.I), sp.cosh: (1, 1, 2), sp.sinh: (1, -1, 2)}
"""w(u) = (exp(k u) + sign exp(-k u))/divisor, as k, sign and divisor."""


@dataclass(frozen=True)
class Term:
    """coefficient * exp(exponent) * the base^c over `powers` * the exp(c A) over `others`, with A' rational."""

    coefficient: RationalFunction
    exponent: RationalFunction
    powers: dict[sp.Expr, Constant] = field(default_factory=dict)
    others: dict[sp.Expr, Constant] = field(default_factory=dict)

    def __mul__(self, other: Term) -> Term:
        return Term(
            self.coefficient * other.coefficient,
            self.exponent + other.exponent,
            _add(self.powers, other.powers),
            _add(self.others, other.others),
        )

    def has_kernel_of(self, other: Term) -> bool:
        return self.exponent == other.exponent and self.powers == other.powers and self.others == other.others

    @property
    def is_rational(self) -> bool:
        return not (self.exponent or self.powers or self.others)

    def rate(self, constants: Coefficients) -> RationalFunction:
        """Return the logarithmic derivative of the kernel, which is the term without its coefficient."""
        rate = self.exponent.derivative()
        for base, c in self.powers.items():
            function = constants.function(base)
            rate += function.derivative() / function * c
        for call, c in self.others.items():
            rate += constants.function(quick.slope(call)) * c
        return constants.field.function(rate)

    def write(self, multiplier: RationalFunction, constants: Coefficients) -> sp.Expr:
        """Write a rational multiple of the kernel. What is imaginary in the exponents is gathered in one exp(i u)."""
        if not multiplier:
            return sp.S.Zero
        growth, phase = split_complex(write_exponent(self.exponent, constants))
        factors = []
        for base, c in self.powers.items():
            function, whole = constants.function(base), 0
            multiplier = constants.field.function(multiplier)
            if function.is_polynomial() and function.degree() > 0:
                p = function.numerator
                whole = remove_factor(multiplier.numerator, p)[0] - remove_factor(multiplier.denominator, p)[0]
                multiplier /= function**whole
            real, imaginary = split_complex(constants.write(c + whole))
            factors.append(quick.power(base, real))
            if imaginary:
                phase += quick.times(imaginary, quick.logarithm(base))
        for call, c in self.others.items():
            real, imaginary = split_complex(constants.write(c))
            growth, phase = growth + quick.times(real, call), phase + quick.times(imaginary, call)
        amplitude = quick.times(product(constants.write(multiplier), *factors), exponential(growth))
        return amplitude * sp.exp(sp.I * phase) if phase else amplitude


def split_complex(value: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return a and b with value = a + i b, both free of i if that is easy."""
    if not quick.has_i(value):
        return value, sp.S.Zero
    real, imaginary = real_and_imaginary(value) or (value, sp.S.Zero)
    return sp.collect(real, X), sp.collect(imaginary, X)


def exponential(argument: sp.Expr) -> sp.Expr:
    """Return exp(argument), with b^u for exp(u log b)."""
    powers, plain = [], []
    for term in sp.Add.make_args(argument):
        logs = [f for f in sp.Mul.make_args(term) if f.func is sp.log]
        if len(logs) == 1:
            powers.append(logs[0].args[0] ** (term / logs[0]))
        else:
            plain.append(term)
    return quick.times(quick.exponential(quick.plus(*plain)), *powers)


def write_exponent(function: RationalFunction, constants: Coefficients) -> sp.Expr:
    written = constants.write(function)
    if function.is_polynomial():
        return min(constants.polynomial(function.numerator), written, key=size)
    return written


def _add(left: dict[sp.Expr, Constant], right: dict[sp.Expr, Constant]) -> dict[sp.Expr, Constant]:
    return {key: c for key in (*left, *right) if (c := left.get(key, 0) + right.get(key, 0))}


def merged(terms: list[Term]) -> list[Term]:
    """Add up the terms that have one kernel."""
    result: list[Term] = []
    for term in terms:
        checkpoint()
        for i, other in enumerate(result):
            if term.has_kernel_of(other):
                result[i] = replace(term, coefficient=term.coefficient + other.coefficient)
                break
        else:
            result.append(term)
    return [term for term in result if term.coefficient]


def is_hyperexponential(factors: sp.Expr) -> bool:
    """Return whether `read_terms` can read a product."""
    for factor in sp.Mul.make_args(factors):
        base, power = factor.as_base_exp()
        if base.func in _WAVES and quick.varies(base):
            known = power.is_Integer and 0 < power <= LARGEST_WAVE_POWER and _has_rational_slope(base.args[0])
        elif not quick.varies(base):
            known = _has_rational_slope(power)
        else:
            huge = power.is_Rational and abs(power) > LARGEST_POWER
            known = not quick.varies(power) and not huge and (is_rational(base) or _is_real_exponential(base))
        if not known:
            return False
    return True


def _is_real_exponential(base: sp.Expr) -> bool:
    return base.func is sp.exp and not base.has(sp.I) and is_rational(base.args[0])


def _has_rational_slope(argument: sp.Expr) -> bool:
    return all(
        call == 1
        or (not quick.varies(c) and call.func in (sp.log, sp.atan, sp.atanh, sp.acot) and is_rational(call.args[0]))
        for call, c in summands(argument).items()
    )


def read_terms(coefficient: sp.Expr, factors: sp.Expr, constants: Coefficients) -> list[Term]:
    """Return the terms of a rational function times a product, with the whole powers moved into the coefficients."""
    start = [Term(constants.function(coefficient), constants.field.function(0))]
    sums = [_read_factor(factor, constants) for factor in sp.Mul.make_args(factors) if factor != 1]
    return [_without_whole_powers(term, constants) for term in reduce(_times, sums, start)]


def _times(left: list[Term], right: list[Term]) -> list[Term]:
    return merged([a * b for a in left for b in right])


def _read_factor(factor: sp.Expr, constants: Coefficients) -> list[Term]:
    base, power = factor.as_base_exp()
    if not quick.varies(base):
        return [_exp(power, sp.log(base), constants)]
    if base.func is sp.exp:
        return [_exp(base.args[0], power, constants)]
    if base.func in _WAVES:
        k, sign, divisor = _WAVES[base.func]
        up, down = (_exp(base.args[0], sp.S(s * k), constants) for s in (1, -1))
        half = constants.function(1 / sp.S(divisor))
        return reduce(_times, [[replace(up, coefficient=half), replace(down, coefficient=half * sign)]] * int(power))
    if not constants.function(base):
        raise OutOfScope
    return [Term(constants.field.function(1), constants.field.function(0), {base: constants.constant(power)})]


def _exp(argument: sp.Expr, scale: sp.Expr, constants: Coefficients) -> Term:
    terms, factor = summands(argument), constants.constant(scale)
    exponent = constants.function(terms.pop(sp.S.One, sp.S.Zero)) * factor
    weights = {call: constants.constant(c) * factor for call, c in terms.items()}
    return Term(
        constants.field.function(1),
        exponent,
        {call.args[0]: c for call, c in weights.items() if call.func is sp.log},
        {call: c for call, c in weights.items() if call.func is not sp.log},
    )


def _without_whole_powers(term: Term, constants: Coefficients) -> Term:
    coefficient, powers = term.coefficient, {}
    for base, c in term.powers.items():
        whole = int(fmpq(constants.field.rational_part(c)).floor())
        if abs(whole) > LARGEST_POWER:
            raise OutOfScope
        coefficient *= constants.function(base) ** whole
        if c != whole:
            powers[base] = c - whole
    return replace(term, coefficient=coefficient, powers=powers)
