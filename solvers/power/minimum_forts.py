"""Implicit hitting set with minimum fort neighbourhoods, each found by an integer program.

This is the method of Smith and Hicks, with the start and the inequalities ST of Dumollard,
Le Bozec-Chiffolleau and Neto, run on the kernel. Its rows are few and strong, and dear to find.
"""

from collections.abc import Generator, Iterator, Sequence

from mip import BINARY, Model, xsum

from core.graph import Vertices
from solvers.cbc import minimise, new_model
from solvers.events import Bound, Event, FortsFound, Found, Tried
from solvers.method import Search
from solvers.power.preprocessing import indispensable, reduced, without_free_riders
from solvers.power.reductions.instance import Instance
from solvers.power.reductions.sentences import explain_conflict
from solvers.power.reductions.wide import Conflict, st_pairs


def prepare() -> None:
    new_model()


def solve(search: Search) -> Iterator[Event]:
    problem = search.problem
    instance = yield from reduced(search)
    conflicts = list(st_pairs(instance))
    if search.explain:
        yield from (explain_conflict(instance, conflict) for conflict in conflicts)
    parts = [_Part(instance, vertices, conflicts) for vertices in instance.parts()]
    fixed = frozenset(instance.chosen)
    while True:
        for part in parts:
            if not part.solved:
                yield from part.repair()
        solution = fixed.union(*(part.best for part in parts))
        yield Found(without_free_riders(problem, solution))
        for part in parts:
            if not part.solved:
                part.cover()
        candidate = fixed.union(*(part.candidate for part in parts))
        if search.explain:
            yield Tried(candidate)
        yield Bound(problem.score(candidate))
        if problem.score(candidate) == problem.score(solution):
            return


class _Part:
    """One component of the kernel: its master problem, that problem's optimum, and its best solution."""

    def __init__(self, instance: Instance, vertices: Sequence[int], conflicts: Sequence[Conflict]) -> None:
        self._instance = instance
        self._unobserved = [v for v in vertices if not instance.observed[v]]
        self._candidates = sorted(v for v in vertices if instance.candidate[v])
        self._preferred = _by_domination_relaxation(instance, self._unobserved, self._candidates)
        self._model = new_model()
        self._s = {v: self._model.add_var(var_type=BINARY) for v in self._candidates}
        for (u, v), _ in conflicts:
            if u in self._s and v in self._s:
                self._model.add_constr(self._s[u] + self._s[v] <= 1)
        self.candidate: Vertices = frozenset()
        self.best = frozenset(self._candidates)

    @property
    def solved(self) -> bool:
        return self._score(self.candidate) == self._score(self.best)

    def _score(self, sensors: Vertices) -> int:
        return sum(self._instance.cost[v] for v in sensors)

    def repair(self) -> Generator[Event, None, None]:
        """Extend the candidate to a minimal solution, and add a row for each sensor that it took."""
        instance, added = self._instance, []
        trail = instance.observe(instance.reach(self.candidate))
        spare = [v for v in reversed(self._preferred) if v not in self.candidate]
        for v in indispensable(instance, spare, len(self._unobserved) - len(trail)):
            added.append(v)
            fort = minimum_fort(instance, [u for u in self._unobserved if not instance.observed[u]])
            row = sorted(instance.reach(fort) & self._s.keys())
            self._model.add_constr(xsum(self._s[u] for u in row) >= 1)
            yield FortsFound((instance.lift(fort),))
        instance.undo(trail)
        self.best = min(self.best, self.candidate.union(added), key=self._score)

    def cover(self) -> None:
        objective = [(self._instance.cost[v], s) for v, s in self._s.items()]
        chosen = minimise(self._model, objective, list(self._s.values())).chosen
        assert chosen is not None, "the conflicts leave an optimal set"
        self.candidate = frozenset(self._candidates[i] for i in chosen)


def _by_domination_relaxation(
    instance: Instance, unobserved: Sequence[int], candidates: Sequence[int]
) -> list[int]:
    """The candidates by falling value in the relaxation of the dominating set problem (MDS)."""
    model, dearest = new_model(), max(instance.cost[v] for v in candidates)
    x = {v: model.add_var(ub=1, obj=instance.cost[v] / dearest) for v in candidates}
    model.add_constr(xsum(x.values()) >= 1)
    for v in unobserved:
        if row := sorted(instance.reach([v]) & x.keys()):
            model.add_constr(xsum(x[u] for u in row) >= 1)
    model.optimize(relax=True)
    return sorted(candidates, key=lambda v: (-round(x[v].x or 0, 6), instance.cost[v]))


def minimum_fort(instance: Instance, within: Sequence[int]) -> list[int]:
    """A fort inside the fort `within` with the fewest candidates in its neighbourhood."""
    model: Model = new_model()
    around, capacity = instance.around, instance.capacity
    near = sorted(instance.reach(within))
    x = {v: model.add_var(var_type=BINARY) for v in within}  # v is in the fort
    y = {u: model.add_var(var_type=BINARY) for u in near if instance.candidate[u]}  # u breaks it
    model.add_constr(xsum(x.values()) >= 1)
    for u in near:
        inside = [v for v in sorted(around[u]) if v in x]
        itself = x.get(u, 0)
        for v in inside if capacity[u] else ():  # a vertex outside has too many neighbours in it to force
            model.add_constr(xsum(x[w] for w in inside if w != v) >= capacity[u] * (x[v] - itself))
        if u in x and instance.surrounds[u]:  # a strong fort has no isolated vertex
            model.add_constr(xsum(x[w] for w in inside) >= x[u])
        for v in (u, *inside) if u in y else ():  # the neighbourhood of the fort
            if v in x:
                model.add_constr(y[u] >= x[v])
    chosen = minimise(model, [(1, breaker) for breaker in y.values()], list(x.values())).chosen
    assert chosen is not None, "`within` is a fort"
    return [within[i] for i in sorted(chosen)]
