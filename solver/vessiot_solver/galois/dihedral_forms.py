"""The solutions exp(∫a ± ∫√Δ) of a dihedral equation, written as a person would write them.

With √Δ = √c F/√R, the integral is E √R, plus logarithms, plus perhaps an integral that stays. A logarithm with a
rational weight becomes a power of some p ± q √(cR); if c is negative, the rest becomes a cosine and a sine.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from flint import fmpq

from vessiot_solver.closed_forms import Algebraics, Embedding, X, hyperexponential, quick
from vessiot_solver.closed_forms.conversion import rational
from vessiot_solver.closed_forms.radicals import looks_negative
from vessiot_solver.closed_forms.tidy import complex_product, product, size
from vessiot_solver.fields import Constant, Polynomial, RationalFunction, roots
from vessiot_solver.fields.polynomials import primitive_multiple, remove_factor
from vessiot_solver.galois.dihedral import Dihedral
from vessiot_solver.galois.hyperelliptic import Logarithm
from vessiot_solver.galois.square_roots import constant_root, factored, sum_and_difference
from vessiot_solver.integration import primitive

Term = tuple[sp.Expr, sp.Expr]
"""A constant and the function that it multiplies."""


def dihedral_basis(dihedral: Dihedral, rate: RationalFunction, algebraics: Algebraics) -> list[sp.Expr]:
    """Return two independent solutions of the normal form times exp(∫rate), in the shortest of a few forms."""
    writer, rest = _Writer(dihedral, rate + dihedral.quadratic.rate / 2, algebraics), dihedral.parts[1]
    whole, zero, bases = dihedral.logarithm, dihedral.field.function(0), []
    if whole:
        bases.append(writer.basis([whole], zero))
    if dihedral.exponent is not None and not writer.is_oscillating:
        bases += writer.nested_roots()
    if len(parts := rest.by_place() if rest.factor and rest.genus == 0 else []) > 1:
        found = [(part, logarithm) for part in parts if (logarithm := part.logarithm())]
        left = rest.factor - sum((part.factor for part, _ in found), zero)
        if not (whole and left):
            bases.append(writer.basis([logarithm for _, logarithm in found], left))
    return min(bases or [writer.basis([], rest.factor)], key=written_length)


def written_length(basis: list[sp.Expr]) -> int:
    """Count the nodes and, so that large numbers weigh, the digits."""
    return sum(size(y) + sum(n.p.bit_length() // 6 for n in y.atoms(sp.Rational)) for y in basis)


@dataclass(frozen=True, eq=False)
class _Quotient:
    """A logarithm as multiple * κ log(g/√norm), with g = even + κ odd √R for polynomials even and odd."""

    square: Constant
    multiple: int
    even: RationalFunction
    odd: RationalFunction
    norm: RationalFunction

    @classmethod
    def of(cls, logarithm: Logarithm, radicand: Polynomial) -> _Quotient:
        """If h has the norm λ^2, then g = h ± λ has about half its degree (Hilbert's Theorem 90)."""
        field, candidates = logarithm.even.field, []
        shifts = [(2, value) for value, _ in roots(field.polynomial([-logarithm.norm, 0, 1]))]
        for multiple, value in [(1, 0), *shifts]:
            odd, even = map(field.function, primitive_multiple(field, [logarithm.odd, logarithm.even + value]))
            norm = even**2 - odd**2 * radicand * logarithm.square
            candidates.append(cls(logarithm.square, multiple, even, odd, norm))
        return min(candidates, key=lambda q: (q.even.degree() + q.odd.degree() + q.norm.degree(), -q.multiple))


class _Writer:
    def __init__(self, dihedral: Dihedral, rate: RationalFunction, algebraics: Algebraics) -> None:
        self.dihedral, self.rate, self.algebraics = dihedral, rate, algebraics
        self.field, self.radicand = dihedral.field, dihedral.root.radicand
        self.write = algebraics.embedding(self.field)
        self.radical, self.constant = sp.sqrt(self.write(self.radicand)), self.write(dihedral.root.constant)
        self.is_oscillating = looks_negative(self.constant) and (dihedral.exponent is None or self._is_definite())
        self.scale = constant_root(-self.constant if self.is_oscillating else self.constant)

    def _is_definite(self) -> bool:
        """Return whether the radicand is seen to have no real root, so that radicals would never be real."""
        if self.field.is_rationals:
            return all(z.imag != 0 for z, _ in self.radicand.complex_roots())
        return not any(self.radicand.coeffs()[1::2]) and not any(
            looks_negative(self.write(c)) for c in self.radicand.coeffs()
        )

    def nested_roots(self) -> list[list[sp.Expr]]:
        """If h = (P + B√R)/Q has the norm λ^2, it is the square of √(P + λQ) + √(P - λQ), over Q."""
        logarithm, exponent = self.dihedral.logarithm, self.dihedral.exponent
        assert logarithm is not None and exponent is not None
        top, bottom = map(self.field.function, (logarithm.even.numerator, logarithm.even.denominator))
        bases = []
        for value, _ in roots(self.field.polynomial([-logarithm.norm, 0, 1])):
            amplitude = hyperexponential(self.rate - bottom.derivative() / bottom * exponent, self.algebraics)
            pair = sum_and_difference(top + bottom * value, top - bottom * value, self.write)
            bases.append([product(amplitude, base ** rational(2 * exponent)) for base in pair])
        return bases

    def basis(self, logarithms: list[Logarithm], left: RationalFunction) -> list[sp.Expr]:
        """Write the solutions for ∫F/√R = E √R + the logarithms + ∫left/√R."""
        rate, terms, powers, constant = self.rate, self._terms(left), [], self.dihedral.root.constant
        for logarithm in logarithms:
            quotient, power = _Quotient.of(logarithm, self.radicand), self.dihedral.power_of(logarithm.square)
            if power is None or (self.is_oscillating and (power * quotient.multiple).q > 1):
                terms.append(self._logarithm(logarithm, quotient, any_sign=not terms and len(logarithms) == 1))
                continue
            powers.append((quotient.even, quotient.odd * power / constant, power * quotient.multiple))
            rate -= quotient.norm.derivative() / quotient.norm * powers[-1][2] / 2
        terms = [(factored(self.scale * weight), function) for weight, function in terms]
        amplitude = hyperexponential(rate, self.algebraics)
        direction = -1 if terms and terms[0][0].could_extract_minus_sign() else 1
        if self.is_oscillating:
            angle, (a, b) = sp.Add(*(sp.Mul(direction, *term) for term in terms)), self._multiplied(powers)
            cos, sin = quick.cosine_and_sine(angle)
            parts = complex_product((a, b), (cos, sin * direction))
            return [product(amplitude, _positive(y)) for y in parts]
        pairs = [(self._pair(even, odd), rational(power)) for even, odd, power in powers]
        return [
            product(
                amplitude,
                *(_positive(a + sign * b) ** power for (a, b), power in pairs),
                *(_exp(sign * weight, function) for weight, function in terms),
            )
            for sign in (direction, -direction)
        ]

    def _pair(self, even: RationalFunction, odd: RationalFunction) -> tuple[sp.Expr, sp.Expr]:
        """Write even and odd √(cR), both times one constant; for cosines and sines, with -c for c."""
        scale, radical = self.scale, self.radical
        if looks_negative(self.constant) and not self.is_oscillating:
            scale, radical = constant_root(-self.constant), sp.sqrt(self.write(-self.radicand))
        return _scaled_pair(even, odd, scale, radical, self.write)

    def _multiplied(self, powers: list[tuple[RationalFunction, RationalFunction, fmpq]]) -> tuple[sp.Expr, sp.Expr]:
        """Return the real and imaginary parts of a product of whole powers of even + odd √(cR)."""
        a, b = self.field.function(1), self.field.function(0)
        for even, odd, power in powers:
            for _ in range(int(power.p)):
                a, b = a * even + b * odd * self.radicand * self.dihedral.root.constant, a * odd + b * even
        return self._pair(a, b) if b else (self.write(a), sp.S.Zero)

    def _terms(self, left: RationalFunction) -> list[Term]:
        """Write E √R and the integral that stays; in positive genus, one integral of the whole reads better."""
        (exact, rest), terms = self.dihedral.parts, []
        if left and rest.genus:
            exact, left = exact * 0, self.dihedral.root.outside * self.radicand
        if exact:
            terms.append(self._times_root(exact, 1))
        if left:
            weight, integrand = self._times_root(left, -1)
            terms.append((weight, sp.Integral(integrand, X) if rest.genus else primitive(integrand, self.algebraics)))
        return terms

    def _times_root(self, function: RationalFunction, power: int) -> Term:
        """Write function * √R^power."""
        whole = sum(
            sign * remove_factor(p, self.radicand)[0]
            for sign, p in ((1, function.numerator), (-1, function.denominator))
        )
        constant, others = self.write.split(function / self.field.function(self.radicand) ** whole)
        base = self.write(self.radicand)
        return sp.Mul(*constant), product(*others, base ** sp.Rational(2 * whole + power, 2))

    def _logarithm(self, logarithm: Logarithm, quotient: _Quotient, any_sign: bool) -> Term:
        """Write a logarithm with log, atan or acos; with `any_sign`, perhaps its negative."""
        square = self.write(quotient.square)
        if not looks_negative(square):
            weight = constant_root(square)
            a, b = _scaled_pair(quotient.even, quotient.odd, weight, self.radical, self.write)
            if not quotient.norm.is_constant():
                return weight * quotient.multiple / 2, sp.log((a + b) / (a - b))
            sign = -1 if b.could_extract_minus_sign() else 1
            return sign * weight * quotient.multiple, sp.log(a + sign * b)
        weight = constant_root(-square)
        constant, others = self.write.split(quotient.odd / quotient.even)
        tangent = product(factored(sp.Mul(weight, *constant)), *others, self.radical)
        sign = -1 if tangent.could_extract_minus_sign() else 1
        options = [(-sign * weight * quotient.multiple, sp.atan(sign * tangent))]
        if any_sign:
            options.append((weight, sp.acos(_cosine(logarithm, self.write))))
        return min(options, key=lambda term: size(term[1]))


def _scaled_pair(
    even: RationalFunction, odd: RationalFunction, scale: sp.Expr, radical: sp.Expr, embedding: Embedding
) -> tuple[sp.Expr, sp.Expr]:
    """Write even and odd * scale * radical, both times the constant that clears their denominators."""
    (first, left), (second, right) = embedding.split(even), embedding.split(odd)
    ratio = factored(scale * sp.Mul(*second) / sp.Mul(*first))
    options = [sp.fraction(ratio), sp.fraction(1 / ratio)[::-1]]
    up, down = min(options, key=lambda pair: len(str(pair)))
    if down.could_extract_minus_sign():
        up, down = -up, -down
    return sp.Mul(down, *left), product(up, *right, radical)


def _cosine(logarithm: Logarithm, embedding: Embedding) -> sp.Expr:
    return _positive(embedding(logarithm.even) / constant_root(embedding(logarithm.norm)))


def _positive(expression: sp.Expr) -> sp.Expr:
    """Change the sign if every term has a minus."""
    return -expression if all(t.could_extract_minus_sign() for t in sp.Add.make_args(expression)) else expression


def _exp(weight: sp.Expr, function: sp.Expr) -> sp.Expr:
    return function.args[0] ** weight if isinstance(function, sp.log) else sp.exp(weight * function)
