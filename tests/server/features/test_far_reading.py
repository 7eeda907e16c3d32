import pytest

from tests.server.waiting import eventually
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.source import Span
from vessiot_server.features import far_reading
from vessiot_server.features.far_reading import FarReader, Version

TEXT = Rope.of("Some words, and $y' = y$.\n\n" * 2000)
PART = Span(0, 30)


class Here:
    """A pool that runs its jobs in this process, and notes how much text each was sent."""

    def __init__(self):
        self.sent = []

    async def run(self, job):
        self.sent += [len(argument.text) for argument in job.arguments if hasattr(argument, "base")]
        return job.function(*job.arguments)


def text_of(document, start, end):
    return [document.text]


@pytest.fixture
def pool():
    yield Here()
    far_reading._readings.clear()


async def read(reader, stamp, text, lineage=0):
    assert await reader.read(Version("a", lineage, stamp, "latex"), text, text_of, PART, 512) == [str(text)]


async def test_the_worker_is_sent_only_what_changed(pool):
    reader, edited = FarReader(pool), TEXT.replaced(Span(30_000, 30_003), "#####")
    for stamp, text in ((1, TEXT), (1, TEXT), (2, edited), (1, TEXT)):
        await read(reader, stamp, text)
    await read(reader, 1, TEXT, lineage=1)
    assert pool.sent == [len(TEXT), 0, 5, 3, 0]


async def test_a_new_worker_is_sent_the_whole_text(pool):
    reader = FarReader(pool)
    await read(reader, 1, TEXT)
    far_reading._readings.clear()
    await read(reader, 2, TEXT.replaced(Span(0, 0), "#"))
    assert pool.sent == [len(TEXT), 1, len(TEXT) + 1]


async def test_a_closed_document_is_freed(pool):
    reader = FarReader(pool)
    await read(reader, 1, TEXT)
    reader.forget("a")
    await eventually(lambda: not far_reading._readings)
