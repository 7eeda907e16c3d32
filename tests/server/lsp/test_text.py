import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lsprotocol.types import Position

from vessiot_server.lsp.text import IndexedText

texts = st.text("a\r\n𝛼é\x0c\u2028", max_size=12)


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_the_units_of_the_encoding(encoding, column):
    text = IndexedText.of("first\r\n𝛼éy", encoding)
    assert text.position(9) == Position(1, column)
    assert text.offset(Position(1, column)) == 9


@settings(derandomize=True, deadline=None)
@given(texts)
def test_positions_and_offsets_are_inverse(source):
    text = IndexedText.of(source)
    inside_a_break = {found.start() + 1 for found in re.finditer("\r\n", source)}
    for offset in set(range(len(source) + 1)) - inside_a_break:
        assert text.offset(text.position(offset)) == offset


def test_a_position_past_an_end_is_that_end():
    text = IndexedText.of("ab\r\ncd")
    assert (text.offset(Position(0, 99)), text.offset(Position(7, 0))) == (2, 6)
