import re
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from vessiot_grammar.documents import rope
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.source import Span

texts = st.text("ab\r\n𝛼", max_size=20)
edits = st.lists(st.tuples(st.integers(0, 30), st.integers(0, 8), texts), min_size=1, max_size=4)


def common_ends(old, new):
    prefix = next((k for k, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
    rests = list(zip(old[prefix:][::-1], new[prefix:][::-1], strict=False))
    return prefix, next((k for k, (a, b) in enumerate(rests) if a != b), len(rests))


@settings(derandomize=True, max_examples=300, deadline=None)
@given(texts, edits)
def test_an_edited_rope_behaves_as_the_string(text, edits):
    with patch.object(rope, "_PIECE", 2):
        check_edits(text, edits)


def check_edits(text, edits):
    edited = Rope.of(text)
    for start, length, new in edits:
        span = Span(min(start, len(text)), min(start + length, len(text)))
        before, old = edited, text
        edited, text = edited.replaced(span, new), text[: span.start] + new + text[span.end :]
        assert (str(edited), len(edited)) == (text, len(text))
        assert before.common_ends(edited) == common_ends(old, text)
        for k in range(-2, len(text) + 2):
            assert (edited[k : k + length], edited[start:k]) == (text[k : k + length], text[start:k])
        starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))]
        assert [edited.line_start(line) for line in range(len(starts) + 1)] == [*starts, len(text)]
        assert [edited.line_at(k) for k in range(len(text) + 1)] == [
            sum(start <= k for start in starts) - 1 for k in range(len(text) + 1)
        ]


def test_a_pattern_sees_what_stands_before_its_start():
    text = Rope.of("x" * 100 + "where and where")
    assert text.match(re.compile(r"\bwhere"), 100, 115) is None
    assert text.search(re.compile(r"\bwhere"), 100, 115)[0] == "where"
    assert text.search(re.compile(r"\bwhere"), 100, 114) is None
