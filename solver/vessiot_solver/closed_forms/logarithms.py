"""The primitive of a rational function as an exponent: a rational part, and logarithms that will become powers."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import accumulate, combinations, repeat

import sympy as sp

from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.algebraics import Algebraics
from vessiot_solver.closed_forms.conversion import Embedding, term_count
from vessiot_solver.closed_forms.radicals import looks_negative
from vessiot_solver.closed_forms.symbols import X
from vessiot_solver.fields import Constant, Field, Polynomial, RationalFunction
from vessiot_solver.fields.linear_algebra import first_relation
from vessiot_solver.fields.partial_fractions import hermite_reduce, residues
from vessiot_solver.fields.polynomials import remove_factor

MOST_RESIDUES = 4
"""With more conjugate residues at one pole, the integral is shorter than the product of powers."""


@dataclass
class Primitive:
    """∫r = rational + the sum of c log p over `logarithms` + the sum of ∫ c/p over `others`."""

    rational: RationalFunction
    logarithms: list[tuple[Polynomial, Constant]] = field(default_factory=list)
    others: list[tuple[Polynomial, Polynomial]] = field(default_factory=list)
    """Irreducible poles, each with a polynomial that gives its residues, which differ from root to root."""

    @classmethod
    def of(cls, rate: RationalFunction) -> Primitive:
        whole, rest = hermite_reduce(rate)
        result = cls(whole)
        for p, residue in residues(rest) if rest else ():
            if p.degree() == 2:
                mean = residue[0] - residue[1] * p[1] / 2
                result.logarithms.append((p, mean))
                residue -= mean
            if residue.degree() > 0:
                result.others.append((p, residue))
            elif residue:
                result.logarithms.append((p, residue[0]))
        return result

    def absorbing(self, multiplier: RationalFunction) -> tuple[Primitive, RationalFunction]:
        """Move into the logarithms the factors that they share with the multiplier; return what is left of it too."""
        if not self.logarithms or multiplier.is_constant():
            return self, multiplier
        top, bottom, logarithms = multiplier.numerator, multiplier.denominator, []
        for p, c in self.logarithms:
            (up, top), (down, bottom) = remove_factor(top, p), remove_factor(bottom, p)
            logarithms.append((p, c + (up - down)))
        return Primitive(self.rational, logarithms, self.others), multiplier.field.function(top, bottom)

    def write(self, embedding: Embedding, algebraics: Algebraics) -> tuple[sp.Expr, list[tuple[sp.Expr, sp.Expr]]]:
        """Return g and the pairs (p, c) with ∫r = g + the sum of c log p."""
        plain = [_partial_fractions(self.rational, embedding)]
        pairs = [(_base(p, embedding), embedding(c)) for p, c in _merged(self.logarithms, embedding.field) if c]
        for p, residue in self.others:
            more, powers = _varying_residues(p, residue, embedding, algebraics)
            plain.append(more)
            pairs += powers
        return quick.plus(*plain), pairs


def _varying_residues(
    p: Polynomial, residue: Polynomial, embedding: Embedding, algebraics: Algebraics
) -> tuple[sp.Expr, list[tuple[sp.Expr, sp.Expr]]]:
    """Return the sum of c log gcd(p, residue - c) over the residues c (Rothstein and Trager), as `write` does."""
    constants = embedding.field
    p, residue = constants.polynomial(p), constants.polynomial(residue)
    powers = (
        [q[k] for k in range(p.degree())] for q in accumulate(repeat(residue), lambda a, b: a * b % p, initial=p**0)
    )
    minimal = constants.polynomial(first_relation(powers, constants.one))
    if minimal.degree() > MOST_RESIDUES:
        return sp.Integral(embedding(constants.function(residue * p.derivative() % p, p)), X), []
    if p.degree() == minimal.degree() == 2 and constants.parameters and constants.base is not None:
        # The pole's own root is simpler than that of the residues, which is its product with an earlier one.
        extension, root = constants.extend(p)
        value = extension.polynomial(residue)(root)
    else:
        extension, value = constants.extend(minimal)
    base = extension.polynomial(p).gcd(extension.polynomial(residue) - value)
    if extension.degree > 2:
        conjugates = algebraics.embeddings(extension, embedding)
        return sp.S.Zero, [(_base(base, conjugate), conjugate(value)) for conjugate in conjugates]
    (mean, weight), (a, b) = map(embedding, extension.components(value)), extension.components(base)
    square, ratio = embedding(-extension.minimal_polynomial[0]), constants.function(a, b)
    if looks_negative(square):
        width = sp.sqrt(-square)
        return 2 * weight * width * sp.atan(embedding(ratio) / width), [(_base(p, embedding), mean)]
    top, bottom = sp.fraction(sp.Mul(*(factor for part in embedding.split(ratio) for factor in part)))
    if embedding.field.raw(ratio)[0].leading_coefficient() < 0:
        top, bottom = -top, -bottom
    gap = sp.sqrt(square) * bottom
    return sp.S.Zero, [(_base(p, embedding), mean), ((top + gap) / (top - gap), weight * sp.sqrt(square))]


def _base(polynomial: Polynomial, embedding: Embedding) -> sp.Expr:
    base = embedding.without_constant(polynomial)
    return base if base.is_Add or base.is_Symbol else sp.expand(base)


def _merged(logarithms: list[tuple[Polynomial, Constant]], constants: Field) -> list[tuple[Polynomial, Constant]]:
    """Join two poles with one residue if their product is a binomial, as in x^2 - 1."""
    for (i, (p, c)), (j, (q, d)) in combinations(enumerate(logarithms), 2):
        if c == d and p[0] and q[0] and term_count(constants.raw(p * q)[0]) == 2:
            return _merged([(p * q, c), *(pair for k, pair in enumerate(logarithms) if k not in (i, j))], constants)
    return logarithms


def _partial_fractions(function: RationalFunction, embedding: Embedding) -> sp.Expr:
    """Write an exponent: the polynomial part term by term, and so too a pole at 0 alone."""
    if not function:
        return sp.S.Zero
    top, bottom = function.numerator, function.denominator
    if not bottom.truncate(bottom.degree()):
        return quick.plus(
            *(quick.times(embedding(c), quick.power(X, k - bottom.degree())) for k, c in enumerate(top.coeffs()) if c)
        )
    whole, rest = divmod(top, bottom)
    return quick.plus(embedding.polynomial(whole), embedding(function.field.function(rest, bottom)))
