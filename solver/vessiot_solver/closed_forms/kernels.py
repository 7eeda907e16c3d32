"""A quick normal form for closed forms: a sum of rational functions times products of everything else.

The rational coefficients are added and cancelled by flint. The rewritings hold on every branch: powers of one base
are joined, whole powers leave a radical, and sin^2 and sinh^2 are reduced. Equal values may keep different forms.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import permutations
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpz

from vessiot_solver.budget import checkpoint
from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.conversion import Embedding
from vessiot_solver.closed_forms.symbols import X
from vessiot_solver.closed_forms.tidy import product, size
from vessiot_solver.fields import RationalFunction, parameter_field
from vessiot_solver.fields.polynomials import remove_factor

Kernel: TypeAlias = frozenset[tuple[sp.Expr, sp.Expr]]
"""A product of powers, as pairs of base and exponent."""

Terms: TypeAlias = dict[Kernel, RationalFunction]

RATIONAL: Kernel = frozenset()
LARGEST_EXPANDED_POWER = 12
_QUOTIENTS = {sp.tan: (1, -1), sp.cot: (-1, 1), sp.sec: (0, -1), sp.csc: (-1, 0)}
_SQUARES = {sp.sin: (sp.cos, 1, -1), sp.sinh: (sp.cosh, -1, 1)}


class Kernels:
    """Arithmetic on the normal forms of some expressions. Every symbol but `X` counts as a parameter."""

    def __init__(self, expressions: Iterable[sp.Expr]) -> None:
        self.field = parameter_field(s.name for s in quick.symbols_of(*expressions) if s != X)
        self._embedding = Embedding(self.field)
        self.one: Terms = {RATIONAL: self.field.function(1)}
        self._known: dict[sp.Expr, Terms] = {X: {RATIONAL: self.field.x}}

    def __call__(self, expression: sp.Expr) -> Terms:
        if expression not in self._known:
            self._known[expression] = self._convert(expression)
        return self._known[expression]

    def _convert(self, e: sp.Expr) -> Terms:
        if e.is_Rational:
            return {RATIONAL: self.field.function(fmpq(e.p, e.q))} if e else {}
        if e.is_Symbol:
            return {RATIONAL: self.field.function(self.field.parameter(e.name))}
        if e.is_Add:
            return self.add(*map(self, e.args))
        if e.is_Mul:
            return reduce(self.multiply, map(self, e.args))
        if e.func in _QUOTIENTS:
            return self._normal(
                dict(zip((sp.sin(*e.args), sp.cos(*e.args)), map(sp.S, _QUOTIENTS[e.func]), strict=True))
            )
        base, exponent = e.as_base_exp()
        if e.is_Pow and exponent.is_Integer:
            inner = self(base)
            if len(inner) == 1:
                ((kernel, f),) = inner.items()
                return self.scale(self._normal({b: k * exponent for b, k in kernel}), f ** int(exponent))
            if 0 < exponent <= LARGEST_EXPANDED_POWER:
                return reduce(self.multiply, [inner] * int(exponent))
        if base.is_Add and (scaled := base.as_content_primitive())[0] != 1 and not exponent.is_Integer:
            return self.multiply(self(scaled[0] ** exponent), self(scaled[1] ** exponent))
        if base.is_Integer and base > 1 and exponent.is_Rational:
            return self._normal({sp.Integer(int(p)): int(k) * exponent for p, k in fmpz(base.p).factor_smooth(20)})
        return self._normal({base: exponent if quick.is_expanded(exponent) else sp.expand_mul(exponent)})

    def _rational(self, base: sp.Expr) -> RationalFunction | None:
        if not (base.is_Add or base.is_Mul or base.is_Symbol or base.is_Rational):
            return None
        return self(base)[RATIONAL] if list(self(base)) == [RATIONAL] else None

    def _normal(self, powers: dict[sp.Expr, sp.Expr]) -> Terms:
        coefficient, extra, kernel = self.field.function(1), [], {}
        for base, exponent in powers.items():
            number = exponent.as_coeff_Add()[0]
            whole = int(number.p // number.q) if number.is_Rational else 0
            if whole and (f := self._rational(base)) is not None:
                coefficient, exponent = coefficient * f**whole, exponent - whole
            elif base.is_Add and 0 < whole <= LARGEST_EXPANDED_POWER:
                extra += [self(base)] * whole
                exponent -= whole
            elif base.func in _SQUARES and 2 <= whole <= LARGEST_EXPANDED_POWER and exponent.is_Integer:
                other, constant, sign = _SQUARES[base.func]
                extra += [self(constant + sign * other(*base.args) ** 2)] * (whole // 2)
                exponent %= 2
            if exponent != 0:
                kernel[base] = exponent
        return reduce(self.multiply, extra, {frozenset(kernel.items()): coefficient})

    @staticmethod
    def add(*summands: Terms) -> Terms:
        total: Terms = {}
        for terms in summands:
            for kernel, f in terms.items():
                total[kernel] = total[kernel] + f if kernel in total else f
        return {kernel: f for kernel, f in total.items() if f}

    @staticmethod
    def scale(terms: Terms, factor: RationalFunction | int) -> Terms:
        return {kernel: f * factor for kernel, f in terms.items()} if factor else {}

    def multiply(self, left: Terms, right: Terms) -> Terms:
        parts = []
        for a, f in left.items():
            checkpoint()
            for b, g in right.items():
                powers = dict(a)
                if not any(base in powers for base, _ in b):
                    parts.append({a | b: f * g})
                    continue
                for base, exponent in b:
                    powers[base] = powers[base] + exponent if base in powers else exponent
                parts.append(self.scale(self._normal(powers), f * g))
        return self.add(*parts)

    def join_logarithms(self, terms: Terms) -> Terms:
        """Replace c log a - c log b by c log(a/b), which may differ from it by a multiple of 2πi c."""
        logarithms = [
            (kernel, base, kernel - {(base, power)})
            for kernel in terms
            for base, power in kernel
            if isinstance(base, sp.log) and power == 1 and quick.varies(base)
        ]
        for (first, a, rest), (second, b, other) in permutations(logarithms, 2):
            is_positive = terms[first].top.leading_coefficient() > 0
            if (
                is_positive
                and rest == other
                and terms[first] == -terms[second]
                and not any(p.has(sp.log) for p, _ in rest)
            ):
                joined = {rest | {(quick.logarithm(a.args[0] / b.args[0]), sp.S.One)}: terms[first]}
                return self.join_logarithms(
                    self.add({k: f for k, f in terms.items() if k not in (first, second)}, joined)
                )
        return terms

    def write(self, terms: Terms) -> sp.Expr:
        """Return the sum, with one summand for each kernel in `X`."""
        groups: dict[Kernel, list[tuple[Kernel, RationalFunction]]] = {}
        for kernel, f in terms.items():
            varying = frozenset(pair for pair in kernel if quick.varies(pair[0]) or quick.varies(pair[1]))
            groups.setdefault(varying, []).append((kernel - varying, f))
        summands = []
        for varying, parts in groups.items():
            if len(parts) == 1:
                summands.append(self._term(varying | parts[0][0], parts[0][1]))
            else:
                inner = sp.factor_terms(sp.Add(*(self._term(*part) for part in parts)))
                summands.append(product(inner, self._term(varying, self.field.function(1))))
        return quick.plus(*summands)

    def _term(self, kernel: Kernel, f: RationalFunction) -> sp.Expr:
        powers = dict(kernel)
        for base, exponent in kernel:
            if base is sp.E and exponent.is_Add:
                powers[base] = _collected(exponent)
            elif (
                quick.varies(base) and (p := self._rational(base)) is not None and p.is_polynomial() and p.degree() > 0
            ):
                whole = remove_factor(f.numerator, p.numerator)[0] - remove_factor(f.denominator, p.numerator)[0]
                f, powers[base] = f / p**whole, exponent + whole
            elif base.func is sp.sin and powers.get(cosine := sp.cos(*base.args)) == -exponent:
                del powers[base], powers[cosine]
                powers[(sp.cot if exponent.is_negative else sp.tan)(*base.args)] = abs(exponent)
        constant, varying = self._embedding.split(f)
        return product(*constant, *varying, *(quick.power(base, exponent) for base, exponent in powers.items()))


def _collected(exponent: sp.Expr) -> sp.Expr:
    groups: dict[sp.Expr, sp.Expr] = {}
    for term in exponent.args:
        constant, rest = quick.constant_and_rest(term)
        groups[rest] = groups.get(rest, 0) + constant
    return sp.Add(*(constant * rest for rest, constant in groups.items()))


def normal_form(expression: sp.Expr) -> sp.Expr:
    """Return the expression expanded and collected.

    >>> normal_form(sp.cos(X) * (sp.cos(X) + sp.tan(X) * sp.sin(X)) + sp.sqrt(X) / X - X ** sp.Rational(-1, 2))
    1
    """
    kernels = Kernels([expression])
    return kernels.write(kernels(expression))


def tidy(expression: sp.Expr) -> sp.Expr:
    """Return the normal form, unless it is longer."""
    return min(normal_form(expression), expression, key=size)
