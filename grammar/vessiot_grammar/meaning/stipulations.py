"""What the prose says about a whole formula: what its primes or dots refer to, and whether its coefficients vary."""

from __future__ import annotations

import re

from vessiot_grammar.documents.outline import Outline
from vessiot_grammar.meaning.facts import Facts, flattened
from vessiot_grammar.source import Span
from vessiot_grammar.syntax import symbols
from vessiot_grammar.syntax.tree import Symbol

_REACH = 6_000
_NEAR = 300
_OPEN, _CLOSE = r"(?:\$|\\\()\s*", r"\s*(?:\$|\\\))"
_LETTER = r"(?P<letter>\\[a-zA-Z]+|[a-zA-Z])"
_D = r"(?:d|\\mathrm\{d\})"
_QUOTIENT = rf"(?:{_D} */ *|\\[dt]?frac\{{{_D}\}}\{{){_D} *(?=[\\a-z])"
_RESPECT = r"respect to|w\.?r\.?t\.?|par rapport à|ableitung\w* nach|respecto (?:a|de)"
_MARKS = {
    "PRIME": r"\b(?:[Pp]rimes?|[Dd]ash(?:es)?|Striche?|primas?)\b|[$(]\s*[{}^]*(?:'|\\prime)",
    "DOT": r"\b(?:(?:[Oo]ver)?[Dd]ots?|Punkte?)\b",
}
_CONVENTIONS = {
    kind: re.compile(
        rf"(?:{mark})[^.;]{{0,60}}?(?:(?i:{_RESPECT})(?: [a-z]+){{0,3}}[\s~]+{_OPEN}|(?:=|equiv|\$)\s*{_QUOTIENT})"
        rf"{_LETTER}\}}?[.,]?{_CLOSE}"
    )
    for kind, mark in _MARKS.items()
}
_HAS_CONVENTION = re.compile(r"respect|w\.?r\.?t|rapport|nach|/ *(?:d|\\mathrm)|frac\{(?:d|\\mathrm\{d\})\}")
_FUNCTION_OF = re.compile(
    rf"{_OPEN}(?P<name>\\?[a-zA-Z]+){_CLOSE} (?:is|as|be|est|comme|als) (?:an?|une?|eine)? ?(?:\w+ )?"
    rf"[fF][ou]n[ck]tion (?:of|de|von) {_OPEN}{_LETTER}{_CLOSE}"
)
_VARYING = r"(?:variable|non-?constant|polynomial|rational|periodic|continuous|analytic|holomorphic|meromorphic)"
_VARYING_COEFFICIENTS = re.compile(
    rf"{_VARYING}(?: function)? coefficients|coefficients (?:are|being) (?:\w+ )?(?:{_VARYING}(?! num)|functions)|"
    r"coefficients (?:variables|continus|polynomiaux|non constants)|(?:variable|stetige)n? koeffizienten|"
    r"coeficientes vari[aá]|переменными коэфф|变系数"
)
_CONSTANT_COEFFICIENTS = re.compile(r"(?<!non-)(?<!non)constant[ -]coeff|coefficients constants|konstanten koeff")
_COEFFICIENT = re.compile(r"[abcpqrABCPQR](?:_\d)?")
_SENTENCE_END = re.compile(r"[.。](?:\s|\$|\\[\]e]|$)")


def _symbol(written: str) -> Symbol | None:
    word = written.removeprefix("\\")
    name = symbols.letter(word)
    return Symbol(name.plain, name.latex) if name.latex == written else None


def stated_variable(outline: Outline, span: Span, facts: Facts) -> Symbol | None:
    """Return the s of "a prime denotes the derivative with respect to s", if that is said of this formula.

    From afar it holds only for a formula in which s occurs.
    """
    if not facts.marked:
        return None
    start = max(span.start - _REACH, 0)
    text, origin = outline.text.excerpt(start, span.end + _NEAR)
    start, span = start - origin, span.shifted(-origin)
    if _HAS_CONVENTION.search(text, start) is None:
        return None
    kinds = {token.kind for statement in facts.statements for token in flattened(statement.tokens)} & _MARKS.keys()
    if len(kinds) != 1:
        return None
    pattern = _CONVENTIONS[kinds.pop()]
    match = pattern.search(text, span.end)
    if match is None or match.start() > span.end + 40:
        match = next(reversed(list(pattern.finditer(text, start, span.start))), None)
    letter = _symbol(match["letter"]) if match else None
    if match is None or letter is None or letter.plain in facts.marked:
        return None
    has_rival = bool((facts.names - facts.marked - {letter.plain}) & {"x", "t", "z"})
    is_near = match.end() > span.start - _NEAR
    return letter if (letter.plain in facts.names) + is_near > has_rival else None


def stated_arguments(outline: Outline, span: Span, facts: Facts) -> dict[str, Symbol]:
    """Return t for the y of "where y is a function of t", in the sentence of the formula."""
    matches = _FUNCTION_OF.finditer(_sentence(outline, span)) if facts.marked else ()
    pairs = [(_symbol(match["name"]), _symbol(match["letter"])) for match in matches]
    return {name.plain: letter for name, letter in pairs if name and letter and name.plain in facts.marked}


def varying_coefficients(outline: Outline, span: Span, facts: Facts) -> set[str]:
    """Return the a and b of `y'' + ay' + by = 0` if its sentence says that the coefficients vary."""
    letters = facts.names - facts.marked
    generic = set(filter(_COEFFICIENT.fullmatch, letters))
    if not facts.marked or not generic or letters & {"x", "t", "z"}:
        return set()
    prose = _sentence(outline, span).lower()
    return generic if _VARYING_COEFFICIENTS.search(prose) and not _CONSTANT_COEFFICIENTS.search(prose) else set()


def _sentence(outline: Outline, span: Span) -> str:
    before = _SENTENCE_END.split(outline.text[max(span.start - 150, 0) : span.start])[-1]
    after = _SENTENCE_END.split(outline.text[max(span.end - 3, 0) : span.end + 150])[0]
    return f"{before} {after}"
