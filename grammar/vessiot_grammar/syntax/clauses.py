"""Decide, at each space, row end, text and punctuation mark, whether a formula goes on or a new one starts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from vessiot_grammar.syntax.letters import may_mark_thousands
from vessiot_grammar.syntax.symbols import PROSE_WORDS
from vessiot_grammar.syntax.tokens import (
    ENDS_OPERAND,
    NEEDS_LEFT,
    THIN,
    WIDE,
    Token,
    has_outer,
    is_bracketed,
    with_depth,
)

_HARD = frozenset({"COMMA", "STOP", "IMPLIES", "BRACE"})
_SOFT = frozenset({"GAP", "ROW", "TEXT"})
_STARS = frozenset({"*", r"\star", r"\dagger", r"\bigstar", r"\ddagger", r"\clubsuit", r"\spadesuit", r"\heartsuit"})
_NUMERALS = frozenset({"II", "III", "IV", "VI", "ii", "iii", "iv", "vi"})
_LEADERS = frozenset({"...", r"\dots", r"\cdots", r"\ldots", r"\dotfill"})
_TAG = re.compile(r"\((?:[\d.]+[a-d]?|[iv]+|\*+)\)")


@dataclass
class Clause:
    """Tokens between two possible cuts, with the separators that came before them."""

    tokens: list[Token]
    before: list[Token]
    first_row: int
    last_row: int
    labels: list[str] = field(default_factory=list)
    step: int = 0
    brace: int = 0
    doubtful: bool = False
    related: bool = False
    """Whether it holds a relation."""

    @property
    def lead(self) -> str:
        return " ".join(token.text for token in self.before if token.kind in ("TEXT", "COMMA", "STOP"))

    def preceded_by(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.before)


def clauses(tokens: Sequence[Token]) -> tuple[list[Clause], list[tuple[int, str]]]:
    """Return the statements of a formula, and its labels with their rows."""
    labels: list[tuple[int, str]] = []
    pieces = _pieces(_without_leaders(_without_intervals(tokens)), labels)
    result: list[Clause] = []
    prefix: list[str] = []
    carried: list[Token] = []
    related_ahead = _related_ahead(pieces)
    for index, piece in enumerate(pieces):
        piece.before[:0], carried = carried, []
        following = pieces[index + 1] if index + 1 < len(pieces) else None
        previous = result[-1] if result else None
        label = _label(piece, previous, following)
        if label is not None:
            ends_row = previous is not None and previous.last_row == piece.first_row and not _colon_after(following)
            (previous.labels if previous and ends_row else prefix).append(label)
            carried = [*piece.before, piece.tokens[0].like("STOP")]
        elif previous is not None and _continues(previous, piece, related_ahead[index]):
            _join(previous, piece)
        else:
            piece.labels, prefix = prefix, []
            result.append(piece)
    return _numbered([part for clause in result for part in _unbracketed(clause)]), labels


def _without_intervals(tokens: Sequence[Token]) -> list[Token]:
    """Fold an interval such as `]0, 1[` after `∈` or "on" into one token, as its brackets do not pair."""
    result: list[Token] = []
    skip_to = 0
    for index, token in enumerate(tokens):
        if index < skip_to:
            continue
        if token.kind in ("OPEN", "CLOSE") and token.text in "([" and result and _precedes_set(result[-1]):
            ends = [i for i in range(index + 1, min(index + 24, len(tokens))) if tokens[i].kind in ("OPEN", "CLOSE")]
            if ends and any(inner.kind == "COMMA" for inner in tokens[index : ends[0]]):
                token, skip_to = Token("OPAQUE", "an interval", token.start, tokens[ends[0]].end), ends[0] + 1
        result.append(token)
    return result


def _precedes_set(token: Token) -> bool:
    return token.text == "∈" or (token.kind == "TEXT" and token.text in PROSE_WORDS)


def _without_leaders(tokens: Sequence[Token]) -> list[Token]:
    """Put a space in place of the dots that lead to the number of a row, as in `y' = y ⋯⋯ (1)`."""
    result = list(tokens)
    for index, token in enumerate(tokens):
        if token.kind == "OPAQUE" and token.text in _LEADERS:
            before = [t for t in result[max(index - 8, 0) : index] if t.kind != "GAP"]
            after = [t for t in tokens[index : index + 20] if t.kind != "GAP" and t.text not in _LEADERS]
            row = takewhile(lambda t: t.kind not in ("ROW", "BRACE"), after)
            tag = "".join(")" if t.kind == "CLOSE" else t.text for t in row)
            if before and before[-1].kind in ENDS_OPERAND and _TAG.fullmatch(tag):
                result[index] = token.like("GAP", "quad")
    return result


def _pieces(tokens: Sequence[Token], labels: list[tuple[int, str]]) -> list[Clause]:
    pieces: list[Clause] = []
    before: list[Token] = []
    row, has_integral = 0, "INTEGRAL" in [token.kind for token in tokens]
    for depth, token in with_depth(tokens):
        if token.kind == "LABEL":
            labels.append((row, token.text))
        elif depth == 0 and (token.kind in _HARD or token.kind in _SOFT or token.text == "→"):
            before.append(token)
        else:
            if before or not pieces or (depth == 0 and token.gap >= THIN and _is_set_apart(token, has_integral)):
                pieces.append(Clause([], before, row, row))
                before = []
            piece = pieces[-1]
            piece.tokens.append(token)
            piece.last_row = row
            if depth == 0 and token.kind == "RELATION":
                piece.related = True
        if token.kind == "ROW":
            row += 1
    return pieces


def _is_set_apart(token: Token, has_integral: bool) -> bool:
    """Whether the thin or wide space before a token may end a statement."""
    if token.kind in ("CLOSE", "END") or (has_integral and token.is_name("d")):
        return False
    return token.gap == WIDE or token.kind == "OPEN"


def _related_ahead(pieces: Sequence[Clause]) -> list[bool]:
    """For each piece, whether a relation comes in it or in the pieces that plainly go on from it."""
    ahead = [piece.related for piece in pieces]
    for index in reversed(range(len(pieces) - 1)):
        piece, following = pieces[index], pieces[index + 1]
        same_row = not following.preceded_by("ROW", "TEXT", "RELATION", *_HARD)
        if same_row and (_incomplete(piece, following) or following.tokens[0].kind == "SIGN" or not following.before):
            ahead[index] |= ahead[index + 1]
    return ahead


def _incomplete(left: Clause, right: Clause) -> bool:
    return left.tokens[-1].kind not in ENDS_OPERAND or right.tokens[0].kind in NEEDS_LEFT


def _colon_after(following: Clause | None) -> bool:
    return following is not None and any(token.text == ":" for token in following.before)


def _label(piece: Clause, previous: Clause | None, following: Clause | None) -> str | None:
    """Return the text of a piece such as `(E)`, `(1.2)`, `(*)` or `a)` that only names its neighbour."""
    tokens = piece.tokens
    is_square = [token.text for token in tokens[::2]] == ["[", "["] and tokens[1].kind == "NUMBER"
    is_square &= piece.preceded_by("GAP") and following is None
    if tokens[-1].kind != "CLOSE" or not (tokens[-1].text == "(" or is_square) or len(tokens) > 9:
        return None
    inner = tokens[tokens[0].kind == "OPEN" : -1]
    kinds = [token.kind for token in inner if token.kind not in ("SUB", "PRIME")]
    is_stars = bool(inner) and all(token.text in _STARS or token.text in _NUMERALS for token in inner)
    is_dotted = kinds[-1:] == ["NUMBER"] and all(
        a == "NUMBER" or b.text == "." for a, b in zip(kinds[1:], inner[1:], strict=False)
    )
    if not (
        is_stars
        or is_dotted
        or kinds in (["NAME"], ["NUMBER"], ["NUMBER", "NAME"], ["NAME", "NUMBER"], ["NAME", "NAME"])
    ):
        return None
    if previous and previous.tokens[-1].kind not in ENDS_OPERAND:
        return None
    if following and not following.preceded_by(*_HARD, "ROW") and following.tokens[0].kind in NEEDS_LEFT:
        return None
    if previous and not piece.before:
        is_argument = previous.tokens[-1].kind != "NUMBER" and kinds == ["NAME"] and inner[0].text.islower()
        if is_argument or (following and not following.before) or not previous.related:
            return None
    elif following and not following.before and following.tokens[0].gap < WIDE:
        return None
    return "".join({"SUB": "_" + (t.name.plain if t.name else ""), "PRIME": "'"}.get(t.kind, t.text) for t in inner)


def _is_remark(tokens: Sequence[Token]) -> bool:
    """Whether the tokens are a side condition or some words in brackets."""
    if not is_bracketed(tokens):
        return False
    has_words = any(token.kind == "TEXT" and len(token.text) > 4 for token in tokens[-2:-1])
    has_words &= all(token.kind in ("NAME", "SUB", "COMMA", "TEXT") for token in tokens[1:-1])
    return has_outer(tokens[1:-1], "RELATION") or tokens[1].kind in ("TEXT", "STOP") or has_words


def _continues(left: Clause, right: Clause, right_related: bool) -> bool:
    """Whether `right` is more of `left`. Marks both as doubtful if there is no telling."""
    complete = left.related and right_related
    first, last = right.tokens[0], left.tokens[-1]
    if [token.text for token in right.before] == [","] and last.kind == first.kind == "NUMBER":
        return last.end + 1 == first.start and not complete and last.text.isdigit() and first.text.isdigit()
    if right.preceded_by(*_HARD):
        is_loose = left.related and not right_related and right.preceded_by("ROW") and first.kind == "SIGN"
        left.doubtful |= is_loose or (right.lead == "." and not right_related and not right.preceded_by("ROW", "GAP"))
        return False
    if right.preceded_by("RELATION"):
        return not complete
    if _incomplete(left, right):
        return True
    if _is_remark(right.tokens):
        return False
    if right.preceded_by("TEXT"):
        if first.kind == "SIGN" and not right_related:
            return True
        prose = re.findall(r"\w+|[,.;:(]", right.lead.lower())
        is_link = any(word in PROSE_WORDS or not word.isalnum() for word in prose) and "$" not in right.lead
        left.doubtful |= not (complete or is_link or any(len(word) > 4 or not word.isascii() for word in prose))
        right.doubtful |= not (left.related or is_link or left.preceded_by("TEXT", *_HARD))
        return False
    if first.kind == "SIGN":
        is_indented = right.preceded_by("ROW") and right.before[-1].kind == "GAP"
        if complete and first.text == "-" and is_indented:
            left.doubtful = right.doubtful = True
        return not (complete and first.text == "-" and bool(right.before))
    if not right.before:
        return not (complete and first.gap == WIDE and _starts_afresh(left, right))
    if not complete and not left.related and not right_related and not right.preceded_by("ROW"):
        return False
    if not complete and all(token.text == "&" for token in right.before):
        return True
    if not complete:
        is_listed = right.preceded_by("ROW") and first.kind != "OPEN" and last.kind != "CLOSE"
        is_listed |= right.preceded_by("ROW") and left.preceded_by("TEXT", "COMMA", "STOP") and not left.related
        left.doubtful |= not (is_listed and last.text == "0")
        right.doubtful |= not is_listed
    return False


def _starts_afresh(left: Clause, right: Clause) -> bool:
    """Whether a mere wide space, between two relations, ends a statement."""
    kinds = [token.kind for token in right.tokens[:8] if token.kind not in ("PRIME", "SUB")]
    relation = next((token.text for token in right.tokens if token.kind == "RELATION"), "=")
    ends_in_zero = left.tokens[-1].text == "0" and left.tokens[-2].kind == "RELATION"
    if ends_in_zero or kinds[:5] == ["NAME", "OPEN", "NUMBER", "CLOSE", "RELATION"]:
        return True
    if kinds[1:2] == ["RELATION"] and relation != "=":
        return True
    left.doubtful = True
    return False


def _join(left: Clause, right: Clause) -> None:
    last, first = left.tokens[-1], right.tokens[0]
    if right.preceded_by("COMMA"):
        kind = "OPAQUE" if may_mark_thousands(last.text, first.text) else "NUMBER"
        text = last.text + ("." if kind == "NUMBER" else ",") + first.text
        left.tokens[-1:] = [Token(kind, text, last.start, first.end, last.gap), *right.tokens[1:]]
    else:
        between = [token for token in right.before if token.kind in ("TEXT", "RELATION")]
        if first.kind == "RELATION" and right.preceded_by("ROW"):
            between = []
        is_repeated = right.preceded_by("ROW") and (last.kind, last.text) == (first.kind, first.text)
        is_repeated &= last.kind in ("SIGN", "RELATION", "PRODUCT")
        left.doubtful |= is_repeated and last.text == "-"
        left.tokens += between + right.tokens[is_repeated:]
    left.related |= right.related or right.preceded_by("RELATION")
    left.last_row = right.last_row


def _unbracketed(clause: Clause) -> list[Clause]:
    """Take side conditions out of their brackets, and a prefix such as `(E)` off its equation."""
    tokens = clause.tokens
    outer = enumerate(with_depth(tokens)) if tokens[-1].kind in ("CLOSE", "END") else ()
    opening = max((i for i, (depth, t) in outer if depth == 0 and t.kind == "OPEN"), default=None)
    if opening is not None and _is_remark(tokens[opening:]):
        inner = clauses(tokens[opening + 1 : -1])[0] if sum(t.kind == "OPEN" for t in tokens) < 200 else []
        for part in inner:
            part.first_row, part.last_row = clause.first_row, clause.last_row
        clause.tokens = tokens[:opening]
        if opening == 0 and inner:
            inner[0].before = clause.before + inner[0].before
        is_name = opening > 1 and tokens[opening - 1].text == ":="
        return ([clause] if opening and not is_name else []) + inner
    kinds = [token.kind for token in tokens[:5] if token.kind != "SUB"]
    if (
        clause.related
        and kinds[:3] in (["OPEN", "NAME", "CLOSE"], ["OPEN", "NUMBER", "CLOSE"])
        and kinds[3:4] != ["PRODUCT"]
    ):
        closing = 2 if tokens[2].kind == "CLOSE" else 3
        if tokens[1].kind == "NAME" and tokens[1].text[0] in "EHS" and tokens[closing + 1].kind not in NEEDS_LEFT:
            clause.labels.append(tokens[1].text)
            clause.tokens = tokens[closing + 1 :]
        elif tokens[closing + 1].gap and tokens[closing + 1].kind not in (*NEEDS_LEFT, "SIGN"):
            clause.doubtful = True
    if [token.kind for token in tokens[-3:]] == ["OPEN", "NUMBER", "CLOSE"] and tokens[-3].gap and len(tokens) > 3:
        clause.doubtful |= tokens[-4].kind in ENDS_OPERAND and tokens[-4].text != "0"
    return [clause]


def _numbered(found: list[Clause]) -> list[Clause]:
    step = braces = current = 0
    for clause in found:
        for token in clause.before:
            step += token.kind in ("IMPLIES", "RELATION")
            if token.kind == "BRACE":
                braces += token.text == "{"
                current = braces if token.text == "{" else 0
        clause.step, clause.brace = step, current
    return found
