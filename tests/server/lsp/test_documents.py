from hypothesis import given, settings
from hypothesis import strategies as st
from lsprotocol import types

from vessiot_grammar import Document
from vessiot_server.lsp.documents import OpenDocument

TEXT = "$y' = y$\n\nand $a$\n\n\\[ y'' = y \\]\n\n% $b$\n\n$y' = 2y$\n"
positions = st.builds(types.Position, st.integers(0, 9), st.integers(0, 9))
changes = st.builds(
    types.TextDocumentContentChangePartial,
    st.builds(types.Range, positions, positions),
    st.sampled_from(["", "$", "%", "\n\n", "$c$", "y"]),
) | st.just(types.TextDocumentContentChangeWholeDocument("$d$\n\n" + TEXT))


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.lists(changes, min_size=1, max_size=3), min_size=2, max_size=4))
def test_the_reading_after_any_changes_is_that_of_the_text(batches):
    document = OpenDocument(types.TextDocumentItem("untitled:a", "latex", 0, TEXT), "latex", "utf-16", None, print)
    for version, batch in enumerate(batches, 1):
        document.change(
            types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(version, document.uri), batch)
        )
        assert list(document.reading.regions()) == list(Document(str(document.text.rope), "latex").regions())


def test_the_server_forgets_the_reading_of_a_paragraph_left_long_ago():
    text = "".join(f"\\section{{A}} $y'' = {k} y$\n\n" for k in range(2, 400))
    document = OpenDocument(types.TextDocumentItem("untitled:a", "latex", 0, text), "latex", "utf-16", None, print)
    before = document.reading.items()
    edited = document.reading.edited(text + "\n\nmore")
    last, first = edited.items_at(len(text) - 40)[0], edited.items_at(14)[0]
    assert last.operator is before[-2].operator
    assert first == before[0] and first.operator is not before[0].operator


def test_reading_after_a_keystroke_does_not_join_the_text():
    document = OpenDocument(types.TextDocumentItem("untitled:a", "latex", 0, TEXT), "latex", "utf-16", None, print)
    assert document.reading.items_at(2)
    start = types.Position(0, 0)
    change = types.TextDocumentContentChangePartial(types.Range(start, start), " ")
    document.change(types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(1, document.uri), [change]))
    assert document.reading.items_at(3)
    assert "text" not in vars(document.reading)
    assert document.reading.text == " " + TEXT
