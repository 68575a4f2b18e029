"""The window's jobs for a worker process. They yield shares done, and their result last. No Qt here."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

from core.document import Document
from core.formats import Loaded
from core.layouts import lay_out
from solvers.domination.randomised import Stages


def load_drawn(load: Callable[[], Loaded]) -> Iterator[float | Loaded]:
    """Read a graph, and lay it out if it comes without a drawing."""
    loaded = load()
    document = yield from _drawn(loaded.document)
    yield replace(loaded, document=document)


def make_drawn(make: Callable[[], Document]) -> Iterator[float | Document]:
    yield (yield from _drawn(make()))


def call(function: Callable[[], object]) -> Iterator[object]:
    yield function()


def weights_of_runs(run: Callable[[int], Stages], count: int) -> Iterator[tuple[float, float]]:
    """The weight of each run of a randomised algorithm, before and after pruning."""
    for repetition in range(count):
        stages = run(repetition)
        yield stages.unpruned_weight, stages.weight


def _drawn(document: Document) -> Generator[float, None, Document]:
    if document.positions is None:
        for item in lay_out(document):
            if isinstance(item, float | int):
                yield float(item)
            else:
                document = replace(document, positions=item)
    return document
