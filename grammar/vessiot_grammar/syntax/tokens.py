"""The terminals of the grammar, and the marks of layout between them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from vessiot_grammar.notation import Name

TOUCHING, BLANK, THIN, WIDE = range(4)
"""What lies before a token: nothing, blanks of the source, a thin space, a wide space."""

ENDS_OPERAND = frozenset({"NUMBER", "NAME", "CLOSE", "END", "SUP", "SUB", "PRIME", "BANG", "MATRIX", "OPAQUE"})
NEEDS_LEFT = frozenset({"RELATION", "PRODUCT", "SUP", "SUB", "PRIME", "BANG", "CARET", "CLOSE"})


@dataclass(slots=True)
class Token:
    """A terminal of `formula.lark`, or one of RELATION, GAP, ROW, TEXT, STOP, IMPLIES, LABEL, BRACE and OPAQUE."""

    kind: str
    text: str
    start: int
    end: int
    gap: int = TOUCHING
    name: Name | None = None
    """Of a NAME, or what a SUB adds to one."""
    inner: Sequence[Token] = ()
    """Of a script."""
    rows: Sequence[Sequence[Sequence[Token]]] = ()
    """Of a matrix."""

    def like(self, kind: str, text: str = "") -> Token:
        """Return another token at the same place."""
        return Token(kind, text, self.start, self.end)

    def is_name(self, *plain: str) -> bool:
        return self.kind == "NAME" and self.text in plain


Token.type = Token.__dict__["kind"]  # type: ignore[attr-defined]  # The name that Lark's parser asks for.


def with_depth(tokens: Sequence[Token]) -> Iterator[tuple[int, Token]]:
    """Yield each token with the number of brackets around it; a bracket is outside its own pair."""
    depth = 0
    for token in tokens:
        if token.kind in ("CLOSE", "END"):
            depth = max(depth - 1, 0)
        yield depth, token
        if token.kind in ("OPEN", "BEGIN"):
            depth += 1


def has_outer(tokens: Sequence[Token], kind: str) -> bool:
    """Whether a token of that kind stands outside all brackets."""
    return any(depth == 0 and token.kind == kind for depth, token in with_depth(tokens))


def split_outer(tokens: Sequence[Token], kind: str, text: str | None = None) -> list[list[Token]]:
    """Split at the tokens of that kind (and text) outside all brackets, dropping them."""
    pieces: list[list[Token]] = [[]]
    for depth, token in with_depth(tokens):
        if depth == 0 and token.kind == kind and text in (None, token.text):
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def closing_index(tokens: Sequence[Token], opening: int) -> int | None:
    """Return the index of the bracket that closes the one at `opening`."""
    depth = 0
    for index in range(opening, len(tokens)):
        kind = tokens[index].kind
        depth += (kind in ("OPEN", "BEGIN")) - (kind in ("CLOSE", "END"))
        if depth == 0:
            return index
    return None


def is_bracketed(tokens: Sequence[Token]) -> bool:
    """Whether one visible pair of brackets holds all the tokens."""
    return len(tokens) > 1 and tokens[0].kind == "OPEN" and closing_index(tokens, 0) == len(tokens) - 1


def grouped(tokens: Sequence[Token], place: Token) -> list[Token]:
    """Return the tokens as the argument of a fraction, a root or an accent."""
    return [place.like("BEGIN"), *tokens, Token("END", "", place.end, max([place.end, *(t.end for t in tokens[-1:])]))]
