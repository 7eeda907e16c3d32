"""Which letter of a formula is its independent variable."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain, count
from typing import NamedTuple

from vessiot_grammar.meaning import conventions
from vessiot_grammar.meaning.arithmetic import Arithmetic
from vessiot_grammar.meaning.binding import Binder
from vessiot_grammar.meaning.context import Context
from vessiot_grammar.meaning.linear import linear_form
from vessiot_grammar.meaning.nodes import Apply, Derivation, mentions, symbols_in, unbracketed
from vessiot_grammar.source import LimitError, ReadError
from vessiot_grammar.syntax import symbols
from vessiot_grammar.syntax.tree import Derivative, Function, Node, Power, Product, Symbol
from vessiot_solver.operators import Operator

_EULER_VARIABLES = ("S", "p", "X")
"""These are the variable only in an equation of Euler's type."""
_RARE_VARIABLES = ("mu", "lamda", "chi", "psi")
"""And these only where the leading coefficient has roots, as in Legendre's equation."""
_CONFLUENT_VARIABLES = ("v", "p", "sigma", "tau", *conventions.ANGLES)
"""And these also where the equation has the shape of Kummer's."""


class Variable(NamedTuple):
    symbol: Symbol
    shown: bool
    """Whether the formula names it or holds it; if not, the name is only customary."""


def named(plain: str) -> Symbol:
    return Symbol(plain, symbols.letter(plain).latex)


def find_variable(trees: Sequence[Node], unknowns: Sequence[Symbol], context: Context) -> Variable:
    """Return the variable that the formula names, or else the one that its letters leave no doubt about.

    Raises `ReadError` if there are two, or if a letter may as well be the variable as a parameter.
    """
    nodes = [node for tree in trees for node in tree.walk()]
    names = {unknown.plain for unknown in unknowns}
    if stated := _stated(nodes, names) or context.variable:
        return Variable(stated, True)
    heads = {
        node.head.plain for node in nodes if isinstance(node, Apply) and node.certain and isinstance(node.head, Symbol)
    }
    free = {n: s for n, s in symbols_in(trees).items() if n not in names and n not in context.constants}
    free = {n: s for n, s in free.items() if n not in heads or n in conventions.USUAL_VARIABLES}
    if "x" in free and "t" in free:
        inputs = [n for n in nodes if isinstance(n, Apply) and (n.head, n.arguments) == (free["x"], (free["t"],))]
        if len(inputs) == nodes.count(free["x"]):
            del free["x"]
    hint = next((context.arguments[name] for name in sorted(names) if name in context.arguments), None)
    hint = hint if hint is not None and hint.plain not in names | context.coupled else None
    if hint is not None and hint.plain in free and not ({"x", "t"} - {hint.plain}) & set(free):
        return Variable(hint, True)
    if any(isinstance(node, Derivative | Apply) and node.style == "dot" for node in nodes):
        time = next(
            (name for name in ("t", "tau") if name in free and (name == "t" or _in_argument(nodes, name))), None
        )
        return Variable(free[time], True) if time else Variable(hint or named("t"), False)
    stems = {unknown.stem.removeprefix("vec").removeprefix("mathbf") for unknown in unknowns}
    ways = [
        partial(_through_definitions, free, names, stems, context),
        partial(_by_shape, trees, nodes, unknowns, free, context),
    ]
    is_euler = any(isinstance(node, Derivation) and node.euler for node in nodes)
    first, second = reversed(ways) if is_euler else ways
    found = _usual(free, stems) or first() or second()
    if found and found.plain in context.coupled and not _in_coefficient(nodes, found, names):
        raise ReadError(f"{found.plain} seems to be another unknown.", found.start)
    if found and found.plain == "y" and "x" in stems:
        raise ReadError("y seems to be another unknown.", found.start)
    if found:
        return Variable(found, True)
    functions = context.functions | {n for n, b in context.bindings.items() if mentions(b.value, {n})}
    for name in sorted(free.keys() & functions & context.arguments.keys()) if hint is None else ():
        if context.arguments[name].plain not in names | free.keys():
            return Variable(context.arguments[name], False)
    is_time = names == {"T"} and ("lamda" in free or "X" in context.coupled)  # the factor in time of X(x)T(t)
    usual = "txsr" if is_time else "xtsr"
    default = next(name for name in chain(usual, map("t{}".format, count())) if name not in stems and name not in free)
    return Variable(hint if hint is not None and hint.plain not in free else named(default), False)


def _in_coefficient(nodes: Sequence[Node], letter: Symbol, unknowns: set[str]) -> bool:
    """Whether the letter multiplies the unknown in an equation of higher order, unlike in a row of a system."""
    is_higher = any(isinstance(node, Derivative) and node.order > 1 for node in nodes)
    return is_higher and any(
        isinstance(n, Product) and mentions(n, unknowns) and mentions(n, {letter.plain}) for n in nodes
    )


def _stated(nodes: Sequence[Node], unknowns: set[str]) -> Symbol | None:
    found = [node.variable for node in nodes if isinstance(node, Derivative | Derivation) and node.variable]
    calls = [n for n in nodes if isinstance(n, Apply) and isinstance(n.head, Symbol) and n.head.plain in unknowns]
    for call in calls if not found else ():
        argument = unbracketed(call.arguments[0])
        if len(call.arguments) == 1 and isinstance(argument, Symbol):
            uses = sum(node == argument for node in nodes)
            is_usual = argument.plain in conventions.POSSIBLE_VARIABLES or argument.plain in conventions.USUAL_VARIABLES
            is_point = argument.stem in conventions.POINTS or argument.index is not None
            is_point &= not (unknowns <= {"I", "J"} and uses > len(calls))  # an integral with a parameter
            if is_usual or (not is_point and (uses > len(calls) or any(other.order > 1 for other in calls))):
                found.append(argument)
    if len(set(found)) > 1:
        raise ReadError("There are derivatives in several variables.", found[-1].start)
    return found[0] if found else None


def _usual(free: dict[str, Symbol], stems: set[str]) -> Symbol | None:
    if "x" in free and "t" in free:
        raise ReadError("Cannot tell whether x or t is the variable.", free["t"].start)
    candidates = ("t",) if "x" in stems else conventions.USUAL_VARIABLES
    return next((free[name] for name in candidates if name in free), None)


def _through_definitions(free: dict[str, Symbol], names: set[str], stems: set[str], context: Context) -> Symbol | None:
    bindings = [context.bindings[name] for name in free if name in context.bindings]
    inner = symbols_in(binding.value for binding in bindings)
    radial = symbols_in(binding.value for binding in bindings if binding.name.stem in conventions.FUNCTION_LETTERS)
    found = _usual({name: symbol for name, symbol in inner.items() if name not in names}, stems)
    return found or (radial.get("r") if "r" not in names else None)


def _in_argument(nodes: Sequence[Node], name: str) -> bool:
    """Whether the letter is, but for numbers, the whole argument of a function or exponent of e."""
    parts = [node.arguments[0] for node in nodes if isinstance(node, Apply)]
    parts += [node.exponent for node in nodes if isinstance(node, Power) and node.base == named("e")]
    return any(set(symbols_in([part])) - {"pi", "i"} == {name} for part in parts)


def _by_shape(
    trees: Sequence[Node], nodes: Sequence[Node], unknowns: Sequence[Symbol], free: dict[str, Symbol], context: Context
) -> Symbol | None:
    """Look for a less usual variable, such as the r of `r^2 R'' + r R' = n^2 R`."""
    letters = [name for name in free if name not in ("e", "pi", "i")]
    for node in nodes:
        if isinstance(node, Apply) and not isinstance(node.head, Function) and len(node.arguments) == 1:
            argument = node.arguments[0]
            if isinstance(argument, Symbol) and argument.plain in (conventions.POSSIBLE_VARIABLES | {"z"}) & set(free):
                return argument
    if len(letters) == 1 and letters[0] in conventions.POSSIBLE_VARIABLES and _in_argument(nodes, letters[0]):
        is_rotation = letters[0] in conventions.ANGLES and any(u.stem in conventions.COORDINATES for u in unknowns)
        if not is_rotation or any(isinstance(node, Derivative) and node.order > 1 for node in nodes):
            return free[letters[0]]
    if len(unknowns) > 1 or len(trees) > 1:
        return None
    times = [free[name] for name in ("tau", "eta") if name in free]
    if len(times) == 1 and "k" in free and any(unknown.plain.endswith("_k") for unknown in unknowns):
        return times[0]  # the conformal time of a mode
    verdicts = {}
    for name in letters[:8]:
        is_possible = name in conventions.POSSIBLE_VARIABLES or name in (*_EULER_VARIABLES, *_RARE_VARIABLES)
        if (is_possible or len(letters) == 1) and (operator := _operator_in(free[name], trees[0], unknowns, context)):
            verdicts[name] = _verdict(name, operator, unknowns[0].stem if unknowns else "", letters)
            if not unknowns and letters == ["q"] and not operator.leading_coefficient.is_constant():
                verdicts[name] = True
        elif nodes.count(free[name]) > 2 and name not in conventions.CONSTANTS and "epsilon" not in name:
            operator = _operator_in(free[name], trees[0], unknowns, context)
            verdicts[name] = operator is not None and _is_bessel(operator)
    sure = [name for name, verdict in verdicts.items() if verdict]
    sure = [name for name in sure if name in ("r", "rho")] or sure
    doubted = [name for name, verdict in verdicts.items() if verdict is None]
    if len(sure) == 1:
        return free[sure[0]]
    if sure or (doubted and not context.lenient):
        name = (sure or doubted)[0]
        raise ReadError(f"Cannot tell whether {name} is the variable or a parameter.", free[name].start)
    return None


def _operator_in(variable: Symbol, tree: Node, unknowns: Sequence[Symbol], context: Context) -> Operator | None:
    names = [unknown.plain for unknown in unknowns]
    try:
        tree = Binder(variable, names, context).bind(tree)
        if names:
            tree = linear_form(tree, names, variable).operators[names[0]]
        operator = Arithmetic(variable, [tree]).operator(tree)
    except LimitError:
        raise
    except ReadError:
        return None
    return operator if operator.order > 0 else None


def _is_bessel(operator: Operator) -> bool:
    """Whether the operator is x²D² + xD + (ax² + b), whatever the letter x may be."""
    if operator.order != 2:
        return False
    last, middle, leading = operator.polynomials
    is_euler = leading.degree() == 2 and operator.monic()[1] * operator.field.x == 1
    return bool(is_euler and middle.degree() == 1 and last.degree() == 2 and not last[1])


def _verdict(name: str, operator: Operator, unknown: str, letters: Sequence[str]) -> bool | None:
    """Say whether a letter is the variable, from the operator that results if it is; None if there is no telling."""
    *lower, leading = operator.polynomials
    degree, order = leading.degree(), operator.order
    if degree == 0 and all(p.degree() <= 0 for p in lower):
        return False
    if unknown != name and unknown.lower() == name.removeprefix("var"):
        return True
    if degree == 0 and name[:2] in ("t_", "x_") and name[2:] != "0":
        return None  # a rescaled variable
    has_roots = sum(map(bool, leading.coeffs())) > 1
    if name in _EULER_VARIABLES and order > 1 and degree == order and lower[-1].degree() == order - 1:
        return True
    if name == "tau" and order == degree == 2 and "k" in letters and "m" not in letters and lower[0].degree() == 2:
        return True  # the conformal time of a mode equation
    if order == 2 and degree == 1 and not has_roots and name in _CONFLUENT_VARIABLES:
        if lower[1].degree() == 1 and lower[1][0] and lower[1][1] == -leading[1]:
            return True  # Kummer's equation
        if name in conventions.ANGLES and lower[0].degree() > 0:
            return None
    if name not in conventions.POSSIBLE_VARIABLES or name in ("k", "q", "v", "sigma", "tau", *conventions.ANGLES):
        if order > 1 and degree > 1 and lower[-1].degree() > 0 and has_roots:
            return True
        return None if order > 1 and degree > 1 and lower[-1].degree() > 0 and lower[0].degree() > 0 else False
    if name == "y":
        return order > 1 and unknown not in ("x", "z")
    if degree > 1 and (order > 1 or has_roots):
        return True if name in conventions.RADIAL_VARIABLES or has_roots or lower[-1].degree() > 0 else None
    if degree > 0:
        drift = operator.monic()[order - 1] * operator.field.x
        if order > 1 and drift and (name == "r" or len(letters) == 1 or sum(p.degree() > 0 for p in lower) > 0):
            return True
        return None if name in ("r", "s", "xi", "u", "w") else False
    is_damping = unknown in ("x", "y", "q") or any(letter.startswith("omega") for letter in letters)
    if order == 2 and name in ("u", "s", "w", "eta"):
        drift = operator.monic()[1] / operator.field.x
        if drift == -2 or (drift == 2 and not lower[0]):
            return True  # Hermite's equation, or that of the error function
        if name == "u" or (name == "s" and lower[1].degree() > 0):
            return None
    if order == 1 or name not in ("xi", "eta", "rho", "zeta"):
        return False
    if not lower[0] and name != "rho" and unknown in ("f", "F", "g", "theta", "Theta"):
        return True  # a similarity solution
    if name == "xi" and not (is_damping and lower[0].degree() <= 0):
        return True
    return False if is_damping else None
