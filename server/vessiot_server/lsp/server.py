"""The state that the handlers share."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable, Coroutine, Hashable
from typing import Any, Literal

from lsprotocol import types
from pygls.capabilities import get_capability
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from vessiot_server.features.analyst import Analyst
from vessiot_server.features.far_reading import FarReader
from vessiot_server.features.settings import Settings
from vessiot_server.lsp.documents import OpenDocument
from vessiot_server.version import version
from vessiot_server.workers.cache import Store
from vessiot_server.workers.pool import Pool

logger = logging.getLogger(__name__)


class _Protocol(LanguageServerProtocol):
    """At every keystroke pygls would split its own copy of the document into lines, and keep a future for ever."""

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> Any:
        self.fm.features[types.TEXT_DOCUMENT_DID_OPEN](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> Any:
        self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE](params)

    def _handle_cancel_notification(self, msg_id: int | str) -> None:
        """Cancelling a request that has just been answered is routine, and not worth a warning."""
        if msg_id in self._request_futures:
            super()._handle_cancel_notification(msg_id)


class Server(LanguageServer):
    """The open documents, the settings and the workers."""

    def __init__(self, pool: Pool, reader: Pool, store: Store) -> None:
        super().__init__("vessiot", version(), protocol_cls=_Protocol)
        self.pool, self.store, self.analyst = pool, store, Analyst(pool, store)
        self.reader = FarReader(reader)
        self.settings = Settings()
        self.documents: dict[str, OpenDocument] = {}
        self.on_change: list[Callable[[OpenDocument], None]] = []
        """Called when a document is opened, its text changes, or the settings do."""
        self.on_close: list[Callable[[OpenDocument], None]] = []
        self._chores: dict[Hashable, asyncio.Task[None]] = {}

    def client_can(self, capability: str, default: Any = False) -> Any:
        """Return a capability of the client, such as `window.work_done_progress`."""
        return get_capability(self.client_capabilities, capability, default) or default

    def tell(self, message: str) -> None:
        """Show the author a message."""
        self.window_show_message(types.ShowMessageParams(types.MessageType.Info, f"Vessiot: {message}"))

    def refresh(self, feature: Literal["code_lens", "inlay_hint"]) -> None:
        """Have the client ask for a feature again, if it can be told to. Calls that come together count once."""

        async def send() -> None:
            getattr(self, f"workspace_{feature}_refresh")(None)

        if self.client_can(f"workspace.{feature}.refresh_support") and feature not in self._chores:
            self.start_chore(feature, send, 0.25)

    def start_chore(self, name: Hashable, work: Callable[[], Coroutine[Any, Any, None]], delay: float = 0.0) -> None:
        """Do some work in the background after a delay, in place of any that has the same name."""

        async def delayed() -> None:
            try:
                await asyncio.sleep(delay)
                await work()
            except Exception:
                logger.exception("Background work failed: %s", name)
            if self._chores.get(name) is asyncio.current_task():
                del self._chores[name]

        self.stop_chore(name)
        self._chores[name] = asyncio.ensure_future(delayed())

    def stop_chore(self, name: Hashable) -> None:
        """Cancel background work, if it has not ended."""
        if task := self._chores.pop(name, None):
            task.cancel()

    def stop_chores(self) -> None:
        """Cancel all background work."""
        for name in list(self._chores):
            self.stop_chore(name)

    def report_server_error(self, error: Exception, source: Any) -> None:
        """Keep errors to the log: a message box for each would be in the author's way."""
        logger.error("%s", getattr(error, "data", None) or error)

    def plain(self, value: Any) -> Any:
        """Return a protocol object as JSON data."""
        return self.protocol._converter.unstructure(value)
