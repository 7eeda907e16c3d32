"""A particular solution: undetermined coefficients where they apply, and variation of parameters for the rest."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy.simplify.fu import TR8

from vessiot_solver.closed_forms import Algebraics, X, are_solutions, quick
from vessiot_solver.closed_forms.interpreter import Interpreter
from vessiot_solver.closed_forms.kernels import Kernels
from vessiot_solver.closed_forms.tidy import product, size
from vessiot_solver.fields import RationalFunction
from vessiot_solver.operators import Operator, twist
from vessiot_solver.solutions import rational_particular_solution
from vessiot_solver.solving.two_terms import hypergeometric_particular
from vessiot_solver.solving.variation import simplest_representative, vary_parameters


def verified_particular(
    operator: Operator, rhs: sp.Expr, basis: Sequence[sp.Expr], algebraics: Algebraics
) -> sp.Expr | None:
    """Return the result of `particular_solution` if it passes its check."""
    if rhs == 0:
        return rhs
    y = particular_solution(operator, rhs, basis, algebraics)
    return y if y is not None and are_solutions(operator, [], algebraics, *_checkable(y, rhs)) else None


def _checkable(particular: sp.Expr, rhs: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Replace pieces that are not analytic, which stand only under integrals, by unspecified functions."""
    pieces = rhs.atoms(sp.Heaviside, sp.DiracDelta, sp.Piecewise, sp.floor, sp.ceiling, sp.Sum)
    names = {piece: sp.Function(f"_f{i}")(X) for i, piece in enumerate(sorted(pieces, key=str))}
    return particular.xreplace(names), rhs.xreplace(names)


def particular_solution(
    operator: Operator, rhs: sp.Expr, basis: Sequence[sp.Expr], algebraics: Algebraics
) -> sp.Expr | None:
    """Return a solution of operator(y) = rhs, or None if that takes a basis and `basis` is not a whole one."""
    found, rest = [], []
    has_elementary_basis = len(basis) == operator.order and all(map(_is_elementary, basis))
    for carrier, terms in _by_carrier(rhs).items():
        y = _undetermined_coefficients(operator, carrier, terms, algebraics)
        if y is None and not has_elementary_basis:
            y = hypergeometric_particular(operator, product(terms, carrier), algebraics)
        if y is None:
            rest.append(product(terms, carrier))
        else:
            found.append(y)
    if rest:
        if len(basis) < operator.order:
            return None
        found.append(vary_parameters(operator, basis, sp.Add(*rest) if found else rhs, algebraics))
    y = simplest_representative(sp.Add(*found), basis, algebraics)
    arguments = {f.args[0] for f in rhs.atoms(sp.sinh, sp.cosh)}
    hyperbolic = {sp.exp(sign * u): sp.cosh(u) + sign * sp.sinh(u) for u in arguments for sign in (1, -1)}
    return min(y, simplest_representative(y.xreplace(hyperbolic), (), algebraics), key=size) if arguments else y


def _is_elementary(y: sp.Expr) -> bool:
    kinds = (sp.exp, sp.log, sp.sin, sp.cos, sp.atan, sp.asin, sp.sinh, sp.cosh)
    return not y.has(sp.Integral) and all(isinstance(f, kinds) for f in y.atoms(sp.Function))


def _by_carrier(rhs: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Write the right-hand side as a sum of rational functions times carriers, with one sine or cosine at most."""
    if quick.has_kind(rhs, (sp.sinh, sp.cosh)):
        rhs = rhs.replace(sp.sinh, lambda u: (sp.exp(u) - sp.exp(-u)) / 2)
        rhs = rhs.replace(sp.cosh, lambda u: (sp.exp(u) + sp.exp(-u)) / 2)
    kernels = Kernels([rhs])
    carriers: dict[sp.Expr, sp.Expr] = {}
    for kernel, f in kernels(rhs).items():
        powers = [quick.power(base, exponent) for base, exponent in kernel]
        waves = [
            base**k
            for base, k in kernel
            if base.func in (sp.sin, sp.cos) and quick.varies(base) and k.is_Integer and k > 0
        ]
        if any(base.func in (sp.sin, sp.cos) and k.is_negative for base, k in kernel):
            waves = []
        other = sp.Mul(*(p for p in powers if p not in waves))
        coefficient = kernels.write({frozenset(): f})
        for term in sp.Add.make_args(_linearised(sp.Mul(*waves))):
            constant, carrier = quick.constant_and_rest(term * other)
            carriers[carrier] = carriers.get(carrier, 0) + constant * coefficient
    return carriers


def _linearised(waves: sp.Expr) -> sp.Expr:
    while (waves.is_Mul or waves.is_Pow or waves.is_Add) and (flatter := sp.expand_mul(TR8(waves))) != waves:
        waves = flatter
    return waves


def _undetermined_coefficients(
    operator: Operator, carrier: sp.Expr, coefficient: sp.Expr, algebraics: Algebraics
) -> sp.Expr | None:
    """Solve for coefficient * E * (cos φ, sin φ or 1), with E'/E and φ' rational, by a function of the same shape."""
    wave = next((f for f in sp.Mul.make_args(carrier) if f.func in (sp.sin, sp.cos)), None)
    envelope = carrier if wave is None else carrier / wave
    interpreter = Interpreter(algebraics.embedding(operator.field))
    constant, varying = quick.constant_and_rest(coefficient)
    rate, target = interpreter.read(_logarithmic_derivative(envelope)), interpreter.read(varying)
    speed = interpreter.read(sp.S.Zero if wave is None else quick.slope(wave.args[0]))
    if rate is None or target is None or speed is None:
        return None

    def amplitude(exponent: RationalFunction) -> RationalFunction | None:
        return rational_particular_solution(twist(operator, interpreter.field.function(exponent)), target)

    if wave is None:
        u = amplitude(rate)
        return None if u is None else product(constant, interpreter.write(u), envelope)
    i = interpreter.read(sp.I)
    assert i is not None
    plus, minus = amplitude(rate + i * speed), amplitude(rate - i * speed)
    if plus is None or minus is None:
        return None
    even, odd = interpreter.write((plus + minus) / 2), interpreter.write((plus - minus) * i / 2)
    cos, sin = sp.cos(*wave.args), sp.sin(*wave.args)
    pairs = ((even, cos), (odd, sin)) if wave.func is sp.cos else ((even, sin), (-odd, cos))
    return sp.Add(*(product(constant, u, envelope, trigonometric) for u, trigonometric in pairs))


def _logarithmic_derivative(envelope: sp.Expr) -> sp.Expr:
    terms = []
    for factor in sp.Mul.make_args(envelope):
        base, exponent = factor.as_base_exp()
        if quick.varies(exponent):
            terms.append(quick.times(quick.slope(exponent), sp.log(base)))
        if quick.varies(base):
            terms.append(quick.times(exponent, quick.slope(base)) / base)
    return quick.plus(*terms)
