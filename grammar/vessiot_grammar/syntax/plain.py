"""Terminals of the plain syntax: what people type at a prompt, and what Maple, Sage, Maxima and SymPy print."""

from __future__ import annotations

import re
from functools import lru_cache

from vessiot_grammar import limits
from vessiot_grammar.notation import Name
from vessiot_grammar.syntax import symbols
from vessiot_grammar.syntax.latex import lex_latex
from vessiot_grammar.syntax.tex import SUBSCRIPTS, SUPERSCRIPTS, TexToken, spell, tokenise
from vessiot_grammar.syntax.tokens import BLANK, TOUCHING, Token, closing_index

_TOKEN = re.compile(
    rf"""(?P<blank>[^\S\n]+)
    | (?P<applied>(?:\(D@@(?P<times>\d{{1,6}})\)|D\[(?P<slots>[01](?:,\s?[01])*)\]|D)
        \((?P<function>[A-Za-z]\w*)\)(?=\())
    | (?P<number>(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+\.(?=[*/)])|[0-9]+)(?:[eE][-+]?[0-9]{{1,3}}(?![\w^.]))?)
    | (?P<word>(?:%|'(?=diff\(|integrate\())?[A-Za-z][A-Za-z0-9_]*)
    | (?P<method>\.(?:diff|derivative)(?=\())
    | (?P<other>\*\*|==|:=|<=|>=|!=|[{SUPERSCRIPTS}]+|[{SUBSCRIPTS}]+|.[\u0300-\u036f]?)""",
    re.X | re.S,
)
_PUNCTUATION = {
    **{text: ("RELATION", meaning) for text, meaning in {"==": "=", "<=": "≤", ">=": "≥", "!=": "≠"}.items()},
    "**": ("CARET", "^"),
    "^": ("CARET", "^"),
    ":=": ("RELATION", ":="),
    ":": ("STOP", ":"),
    ".": ("STOP", "."),
    "{": ("OPEN", "{"),
    "}": ("CLOSE", "{"),
    "\n": ("ROW", ""),
    "$": ("COMMA", "$"),
    '"': ("PRIME", "2"),
}
_ASCII = {token.text: (own.kind, own.text) for token in tokenise("+-*/()[],='") for own in lex_latex([token])}
_SPECIAL = "besselj bessely besseli besselk airyai airybi hyper whitm whitw hyperu legenp legenq pcfd gamma expint"
_CALLS: dict[str, str] = {
    **{name.lower(): meaning for name, meaning in symbols.FUNCTIONS.items() if name not in ("sh", "ch", "th")},
    **{"a" + name: "a" + name for name in symbols.TRIGONOMETRIC},
    **{name: name for name in _SPECIAL.split()},
    **{name[:-1] + "_" + name[-1]: name for name in ("besselj", "bessely", "besseli", "besselk")},
    "airy_ai": "airyai",
    "airy_bi": "airybi",
    "whittakerm": "whitm",
    "whittakerw": "whitw",
    "kummeru": "hyperu",
    "sqrt": "sqrt",
    "cbrt": "cbrt",
    "abs": "Abs",
    "factorial": "factorial",
    "rational": "Rational",
    "diff": "diff",
    "derivative": "diff",
    "eq": "Eq",
    "matrix": "Matrix",
    **dict.fromkeys(("int", "integral", "integrate"), "integrate"),
    "heaviside": "Heaviside",
    "dirac": "DiracDelta",
    "diracdelta": "DiracDelta",
}
_CONSTANTS = {
    **dict.fromkeys(("I", "%i"), Name("I", "i")),
    **dict.fromkeys(("Pi", "%pi"), symbols.letter("pi")),
    **dict.fromkeys(("oo", "inf", "infinity", "Infinity"), symbols.letter("infty")),
    "%e": Name("e", "e"),
    "lamda": symbols.letter("lambda"),
}
_WHOLE_WORDS = symbols.LETTERS | set(_CONSTANTS) | symbols.words("Dx Dt Dz Tx Tt Tz")


def lex_plain(text: str) -> list[Token]:
    """Return the terminals of `text`. A word is one name, unless it is plainly a product such as `xy'`.

    >>> [token.text for token in lex_plain("a1*xy' = omega")]
    ['a1', '*', 'x', 'y', '1', '=', 'omega']
    """
    limits.enforce(
        len(re.findall(r"(?i)\.d|eq[(\[]", text)), limits.STATEMENTS, "The number of derivatives or equations"
    )
    unknowns = set(re.findall(r"([A-Za-z])['′″]", text)) | set(re.findall(r"\bdiff\(([A-Za-z])\b", text))
    is_product = _product_test(text, unknowns)
    tokens: list[Token] = []
    gap = TOUCHING
    for match in _TOKEN.finditer(text):
        if match.lastgroup == "blank":
            gap = BLANK
            continue
        if match.lastgroup == "method":
            _call_on_receiver(tokens, Token("CALL", "diff", *match.span()))
            continue
        produced = _terminals(match, is_product)
        if produced and produced[0].kind == "OPEN" and tokens and tokens[-1].text == "method":
            tokens[-1].text = ","
            continue
        if produced:
            produced[0].gap, gap = gap, TOUCHING
            tokens.extend(produced)
    return _mark_orders(tokens, unknowns or {"y"})


def _product_test(text: str, unknowns: set[str]) -> re.Pattern[str]:
    """Return the pattern of the words that are products of letters."""
    if "*" not in text and "diff" not in text:
        return re.compile(r"[A-Za-z]{2,3}|[A-Za-z]{3}[xy]|[a-z]?(?:sin|cos|tan|exp|ln)[a-z]?")
    letters = "".join(sorted(unknowns | {"x", "y"}))
    return re.compile(rf"[A-Za-z]{{1,2}}[{letters}]|d[tz]")


def _terminals(match: re.Match[str], is_product: re.Pattern[str]) -> list[Token]:
    piece, (start, end) = match.group(), match.span()
    if piece in _ASCII:
        return [Token(*_ASCII[piece], start, end)]
    if match.lastgroup == "applied":
        order = match["times"] or str(len(re.findall("[01]", match["slots"] or "0")))
        return [_name(match["function"], start, end), Token("PRIME", order, start, end)]
    if match.lastgroup == "number":
        limits.enforce(len(piece), limits.DIGITS, "The number of digits", start)
        return [Token("NUMBER", piece, start, end)]
    if match.lastgroup == "word":
        word = piece.lstrip("'")
        is_called = match.string[end : end + 1] in ("(", "[")
        if is_called and word.lower() in _CALLS:
            return [Token("CALL", _CALLS[word.lower()], start, end)]
        if word in symbols.BARE_FUNCTIONS or word == "sqrt":
            return [Token("FUNCTION", _CALLS[word], start, end)]
        if word in ("and", "with", "where", "for"):
            return [Token("TEXT", word, start, end)]
        if word in _WHOLE_WORDS or not is_product.fullmatch(word):
            return [_name(word, start, end)]
        return lex_latex([TexToken(letter, start + i, start + i + 1) for i, letter in enumerate(word)])
    if piece == "." and match.string[end : end + 1].strip():
        return [Token("OPAQUE", "this full stop", start, end)]
    if piece in _PUNCTUATION:
        return [Token(*_PUNCTUATION[piece], start, end)]
    if piece in "\\_&~":
        return [Token("OPAQUE", piece, start, end)]
    return lex_latex([TexToken(part, start, end) for part in ([piece] if piece.isascii() else spell(piece))])


def _name(word: str, start: int, end: int) -> Token:
    name = _spelled(word)
    return Token("NAME", name.plain, start, end, name=name)


@lru_cache(maxsize=512)
def _spelled(word: str) -> Name:
    name = _CONSTANTS.get(word)
    if name is None:
        parts = re.fullmatch(r"([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+))?", word)
        if parts is None:
            name = Name(word.strip("%"), r"\mathit{" + word.strip("%").replace("_", r"\_") + "}")
        else:
            stem = symbols.letter("lambda" if parts[1] == "lamda" else parts[1])
            latex = stem.latex if len(parts[1]) == 1 or stem.latex[0] == "\\" else rf"\mathit{{{parts[1]}}}"
            index = parts[2] or parts[3]
            if index:
                latex += "_" + (index if len(index) == 1 else f"{{{index}}}")
            name = Name(stem.plain + word[len(parts[1]) :], latex)
    return name


def _call_on_receiver(tokens: list[Token], call: Token) -> None:
    """Turn `f(x).diff` into `diff(f(x),`; the bracket that follows is then dropped."""
    first, depth = len(tokens), 0
    while first > 0:
        first -= 1
        depth += (tokens[first].kind == "CLOSE") - (tokens[first].kind == "OPEN")
        if depth <= 0:
            break
    if first > 0 and tokens[first].kind == "OPEN" and tokens[first - 1].kind in ("NAME", "CALL"):
        first -= 1
    place = tokens[first] if tokens else call
    tokens[first:first] = [place.like("CALL", "diff"), place.like("OPEN", "(")]
    tokens.append(call.like("COMMA", "method"))


def _mark_orders(tokens: list[Token], unknowns: set[str]) -> list[Token]:
    """Read `y^(4)` as a derivative where y is the unknown; any other `x^(4)` is a power."""
    marked: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        coming = [t.kind for t in tokens[index + 1 : index + 4]] if token.kind == "CARET" else None
        is_order = coming == ["OPEN", "NUMBER", "CLOSE"] and tokens[index + 2].text.isdigit()
        if is_order and marked and marked[-1].is_name(*unknowns) and token.end - token.start == 1:
            marked.append(Token("PRIME", tokens[index + 2].text, token.start, tokens[index + 3].end))
            index += 4
        else:
            marked.append(token)
            index += 1
    return _unwrap(marked)


def _unwrap(tokens: list[Token]) -> list[Token]:
    """Turn `Eq(a, b)` into `a = b`, and drop the brackets of a list of equations."""
    for index in reversed(range(len(tokens))):
        if tokens[index].kind == "CALL" and tokens[index].text == "Eq":
            last = closing_index(tokens, index + 1)
            depth = 0
            for token in tokens[index + 2 : last]:
                depth += (token.kind == "OPEN") - (token.kind == "CLOSE")
                if depth == 0 and token.kind == "COMMA":
                    token.kind, token.text = "RELATION", "="
            if last is not None:
                tokens[index : last + 1] = tokens[index + 2 : last]
    return tokens
