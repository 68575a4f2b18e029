"""Good sets without a proof: beam search and annealing."""

from collections.abc import Iterator

from core.chains import reversible
from core.rules.psd_forcing import PsdForcing
from solvers.events import Bound, Event, Found
from solvers.forcing import annealing, fits_kernels, wavefront
from solvers.forcing.parts import Part, Progress, by_parts
from solvers.forcing.reductions import Draft
from solvers.hitting_set.greedy import first_solution, prune
from solvers.method import Search

_COOLINGS = 12


def prepare() -> None:
    wavefront.prepare()
    annealing.prepare()


def solve(search: Search) -> Iterator[Event]:
    """`search.repetitions` is the number of coolings, each half as long again as the one before."""
    problem, coolings = search.problem, search.repetitions or _COOLINGS

    def improve(part: Part) -> Iterator[Progress]:
        if fits_kernels(problem) and part.pattern.n <= wavefront.USEFUL_COLUMNS:
            yield from wavefront.beams(part, 4)
        if problem.rule.k == 1:
            yield from annealing.annealing(part, coolings=coolings)

    if problem.rounds is None:
        psd = isinstance(problem.rule, PsdForcing)
        for event in by_parts(search, improve):
            # Read as zero forcing, a PSD problem may need a vertex that is excluded.
            if psd and isinstance(event, Found) and event.vertices.isdisjoint(problem.exclude):
                yield Found(prune(problem, event.vertices, seconds=0.2))
            else:
                yield Bound(0) if psd else event
    elif problem.rounds:
        yield from _within_rounds(search, coolings + 6)


def _within_rounds(search: Search, coolings: int) -> Iterator[Event]:
    """The reductions know nothing of rounds, so this anneals the whole pattern from the best set."""
    problem = search.problem
    assert problem.rounds is not None
    yield Found(first_solution(problem, search.best))
    if reversible(problem.rule):  # each chosen vertex starts a chain, which grows by at most one a round
        yield Bound(sum(sorted(problem.costs.vertex)[: -(-problem.graph.n // (problem.rounds + 1))]))
    draft = Draft(problem)
    pattern = draft.whole()
    if not pattern.n:
        return
    start = frozenset(i for i, v in enumerate(pattern.vertex) if v in search.best)
    for news in annealing.annealing(
        Part(pattern, start, search.best_score, 0, search.seed), problem.rounds, coolings
    ):
        # Annealing caps costs, so to it an excluded vertex may look no dearer than an allowed one.
        if isinstance(news, Found) and problem.exclude.isdisjoint(pattern.vertex[v] for v in news.vertices):
            yield Found(frozenset(draft.chosen).union(pattern.vertex[v] for v in news.vertices))
        else:
            yield Bound(0)
