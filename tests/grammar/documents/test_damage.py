import random

import pytest

from tests.grammar.documents.damage import FORMULAS, damaged, versions
from vessiot_grammar import Document, ReadError, read_formula, read_integrand
from vessiot_grammar.documents import block_list, rescanning, rope


def snapshot(document):
    formulas = [(f.region, f.directives, [s.members for s in f.statements]) for f in document.formulas()]
    end = len(document.text)
    return formulas, document.items(), document.prose(0, end), document.boundaries(0, end)


@pytest.mark.parametrize("language", ["latex", "markdown"])
@pytest.mark.parametrize("seed", range(10))
def test_an_update_equals_a_fresh_read_and_neither_raises(language, seed):
    document = Document("", language)
    for text in versions(seed, 10):
        document = document.edited(text)
        assert snapshot(document) == snapshot(Document(text, language)), text
        for item in document.items():
            assert 0 <= item.span.start <= item.span.end <= item.region.span.end <= len(text)


@pytest.mark.parametrize("language", ["latex", "markdown"])
@pytest.mark.parametrize("seed", range(10, 16))
def test_a_reading_does_not_depend_on_how_the_text_is_cut(language, seed, monkeypatch):
    texts = list(versions(seed, 10))
    expected = [snapshot(Document(text, language)) for text in texts]
    monkeypatch.setattr(rope, "_PIECE", 7)
    monkeypatch.setattr(block_list, "_RUN", 2)
    monkeypatch.setattr(rescanning, "_WINDOW", 5)
    monkeypatch.setattr(rescanning, "_MARGIN", 8)
    monkeypatch.setattr(Document, "_MOST_PARAGRAPHS", 2)
    document = Document("", language)
    for text, whole in zip(texts, expected, strict=True):
        document = document.edited(text)
        assert snapshot(document) == whole, text


@pytest.mark.parametrize("seed", range(20))
def test_a_damaged_formula_is_read_or_refused_with_a_place(seed):
    generator = random.Random(seed)
    for text in FORMULAS:
        for _ in range(3):
            text = damaged(text, generator)
            for read in (read_formula, read_integrand):
                try:
                    offset = read(text).span.end
                except ReadError as error:
                    offset = error.offset
                assert 0 <= offset <= len(text), text


def test_an_edit_leaves_the_other_paragraphs_unread():
    text = "$y' = y$\n\nsome text\n\n$u'' = xu$"
    document = Document(text, "latex")
    before = document.items()
    after = document.edited(text.replace("some", "some more")).items()
    assert [new.operator is old.operator for old, new in zip(before, after, strict=True)] == [True, True]
    assert after[1].span == before[1].span.shifted(5)
    assert document.items() == before


def test_an_edit_in_two_places_leaves_the_paragraphs_between_unread():
    text = "first\n\n$y' = y$" + " words" * 20 + "\n\nthe last"
    document = Document(text, "latex")
    edited = document.edited(text.replace("first", "1st").replace("last", "end"))
    assert edited.items()[0].operator is document.items()[0].operator
    assert snapshot(edited) == snapshot(Document(edited.text, "latex"))
