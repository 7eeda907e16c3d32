"""The documents that the editor has open."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlparse

from lsprotocol import types
from pygls.uris import to_fs_path

from vessiot_grammar import Document, ReadError
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.notation import Language
from vessiot_grammar.source import Span
from vessiot_server.features.far_reading import Version
from vessiot_server.lsp.text import IndexedText

_LATEX = {"latex", "tex", "plaintex", "context", "doctex", "rsweave", "jlweave", "pweave", "rnoweb", "ltx", "rnw"}
_MARKDOWN = {"markdown", "md", "quarto", "qmd", "rmd", "rmarkdown", "pandoc", "mdx", "myst", "gfm"}
_stamps = itertools.count()


def language_of(opened: types.TextDocumentItem) -> Language | None:
    """Return the language that the editor names, else that of the file's suffix; None for one that is not read."""
    address = urlparse(opened.uri)
    names = [str(getattr(opened.language_id, "value", opened.language_id)).lower().split(".")[0]]
    if address.scheme != "vscode-notebook-cell":
        names.append(PurePosixPath(address.path).suffix.lower().lstrip("."))
    for name in names:
        if name in _LATEX:
            return "latex"
        if name in _MARKDOWN:
            return "markdown"
    return None


def path_of(uri: str) -> Path | None:
    """Return the file of a URI; an unsaved document or a notebook cell has none."""
    path = to_fs_path(uri) if urlparse(uri).scheme == "file" else None
    return Path(path) if path else None


class _NearReading(Document):
    """The server reads where the author is, and forgets where they were long ago."""

    _MOST_PARAGRAPHS = 300


class OpenDocument:
    """A document as the editor has it now. An edit only changes the text; it is read when somebody asks."""

    def __init__(
        self,
        opened: types.TextDocumentItem,
        language: Language,
        encoding: str,
        root: Path | None,
        tell: Callable[[str], None],
    ) -> None:
        self.uri, self.version, self.language = opened.uri, opened.version, language
        self.text = IndexedText.of(opened.text, encoding)
        self.edited_at = -float("inf")
        self.last_edits: list[tuple[Span, int]] = []
        """While a change is being announced: each span that was replaced, with the length of its new text."""
        self.focus = 0
        """The offset at which the author was last seen."""
        self.visible: Span | None = None
        """What is on the screen, as far as the editor has let on."""
        self._path, self._root, self._tell = path_of(self.uri), root, tell
        self._lineage = self._stamp = next(_stamps)
        self._refusal: ReadError | None = None
        self._read: tuple[IndexedText, Document] | None = None

    def change(self, params: types.DidChangeTextDocumentParams) -> None:
        """Apply the editor's changes, in order."""
        for change in params.content_changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                replaced = self.text.span(change.range)
                self.focus, self.text = replaced.start, self.text.replaced(replaced, change.text)
            else:
                replaced = Span(0, len(self.text.rope))
                self.text = IndexedText.of(change.text, self.text.encoding)
            self.last_edits.append((replaced, len(change.text)))
        self._stamp = next(_stamps)
        self.version, self.edited_at = params.text_document.version, time.monotonic()

    def forget_reading(self) -> None:
        """Have the document read afresh, because a file that it may include has changed."""
        self._read, self._lineage = None, next(_stamps)

    @property
    def far_version(self) -> Version:
        """What a worker knows the present text by."""
        return Version(self.uri, self._lineage, self._stamp, self.language, self._path, self._root)

    @property
    def reading(self) -> Document:
        """The reader's snapshot of the present text. It is empty if the text is refused, as one too long is."""
        if self._read is None or self._read[0] is not self.text:
            try:
                reading = self._next_reading(self.text.rope)
                self._refusal = None
            except ReadError as error:
                reading = self._next_reading("")
                if self._refusal is None:
                    self._tell(f"{PurePosixPath(unquote(urlparse(self.uri).path)).name} is not read. {error}")
                self._refusal = error
            self._read = self.text, reading
        return self._read[1]

    def _next_reading(self, text: Rope | str) -> Document:
        if self._read is not None:
            return self._read[1].edited(text)
        return _NearReading(text, self.language, self._path, self._root)
