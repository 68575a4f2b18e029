"""{0, ½}-cuts for a hitting set problem, which close most of its relaxation's gap on a grid.

Add up some inequalities whose right sides sum to an odd number, halve, and round everything up.
That is valid for any choice (Caprara and Fischetti), so only the strength depends on the search.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from random import Random

from mip import LinExpr, OptimizationStatus

from core.graph import Vertices
from solvers.cbc import new_model
from solvers.hitting_set.cover import Inequality

_ZERO = 1e-6
#: A cut sums at most this many inequalities, and leaves fewer than this many odd, used columns.
_MOST_SUMMED, _MOST_ODD = 60, 8
#: Prices are rounded down to multiples of 1 / this, so that a bound is a sum of whole numbers.
_GRAIN = 2**40


class CuttingPlanes:
    """A relaxation that each call of `tighten` solves, and then cuts off."""

    def __init__(self, rows: Collection[Vertices], cost: Sequence[int], random: Random) -> None:
        self._cost, self._random = cost, random
        self._model = new_model()
        columns = sorted(frozenset().union(*rows))
        self._dearest = max(cost[v] for v in columns)
        self._x = {v: self._model.add_var(obj=cost[v] / self._dearest) for v in columns}
        self._original = len(rows)
        self._held: list[Inequality] = []
        self._fresh = [Inequality(dict.fromkeys(row, 1), 1) for row in sorted(map(sorted, rows))]
        #: No hitting set costs less. It is checked in exact integers, so it does not rely on CBC.
        self.bound = 0
        #: The latest optimum, and its cost in units of the dearest column.
        self.x: dict[int, float] = {}
        self.value = 0.0
        #: The cuts that the latest optimum rests on.
        self.binding: list[Inequality] = []

    def gap_to(self, score: int) -> float:
        return score / self._dearest - self.value

    def tighten(self) -> bool:
        """False once no cut is left to add."""
        model, held = self._model, self._held
        for terms, least in self._fresh:
            model.add_constr(LinExpr([self._x[v] for v in terms], list(terms.values()), -least, ">"))
        held += self._fresh
        if model.optimize(relax=True) is not OptimizationStatus.OPTIMAL:
            return False
        self.value, self.x = model.objective_value, {v: var.x for v, var in self._x.items()}
        prices = [max(0, int(constraint.pi * _GRAIN)) for constraint in model.constrs]
        self.bound = max(self.bound, self._proved_by(prices))
        slack = [sum([c * self.x[v] for v, c in terms.items()]) - least for terms, least in held]
        cuts = range(self._original, len(held))
        self.binding = [held[i] for i in cuts if prices[i] > _ZERO * _GRAIN]
        self._fresh = violated_cuts(held, slack, self.x, self._random, self._original // 8 + 5)
        idle = {i for i in cuts if slack[i] > 0.01}
        model.remove([model.constrs[i] for i in sorted(idle)])
        self._held = [inequality for i, inequality in enumerate(held) if i not in idle]
        return bool(self._fresh)

    def _proved_by(self, prices: Sequence[int]) -> int:
        """The Lagrangian bound of these prices."""
        load = dict.fromkeys(self._x, 0)
        total = 0
        for price, (terms, least) in zip(prices, self._held, strict=True):
            if price:
                total += price * least
                for v, c in terms.items():
                    load[v] += price * c
        overload = sum(max(0, own * self._dearest - self._cost[v] * _GRAIN) for v, own in load.items())
        return -((overload - total * self._dearest) // _GRAIN)


def violated_cuts(
    held: Sequence[Inequality], slack: Sequence[float], x: Mapping[int, float], random: Random, most: int
) -> list[Inequality]:
    """The cuts that x violates most for their length, of those that two random eliminations find."""
    sums = dict(_odd_sums(held, slack, x, random)) | dict(_odd_sums(held, slack, x, random))
    rated = []
    for summed in sorted(sums, key=lambda summed: -sums[summed] / len(summed) ** 0.5)[: 2 * most]:
        terms: Counter[int] = Counter()
        for i in summed:
            terms.update(held[i].terms)
        halved = {v: (c + 1) // 2 for v, c in terms.items()}
        cut = Inequality(halved, (sum(held[i].least for i in summed) + 1) // 2)
        rated.append((sums[summed] / sum([c * c for c in halved.values()]) ** 0.5, cut))
    return [cut for _, cut in sorted(rated, key=lambda pair: -pair[0])[:most]]


def _odd_sums(
    held: Sequence[Inequality], slack: Sequence[float], x: Mapping[int, float], random: Random
) -> Iterator[tuple[tuple[int, ...], float]]:
    """Sets of inequalities that give a violated cut, each with twice the violation.

    Rounding wastes the x of every column that comes out odd, and the slack of every inequality used.
    Gaussian elimination modulo 2 clears the most wasteful of these first.
    """
    tight = [i for i, spare in enumerate(slack) if spare < 0.5]
    waste = {v: share for v, share in x.items() if share > _ZERO}
    waste |= {~i: slack[i] for i in tight if slack[i] > _ZERO}
    order = sorted(waste, key=lambda key: waste[key] * random.uniform(0.3, 1))
    place = {key: i for i, key in enumerate(order)}
    # A sum is its size, its odd columns as bits, its inequalities, and the parity of its right side.
    by_leading_bit: list[list[tuple[float, int, frozenset[int], int]]] = [[] for _ in order]
    found = []

    def keep(odd: int, summed: frozenset[int], parity: int) -> None:
        if len(summed) > _MOST_SUMMED:
            return
        if odd:
            by_leading_bit[odd.bit_length() - 1].append((len(summed) + random.random(), odd, summed, parity))
        if parity and odd.bit_count() < _MOST_ODD:
            left = 1.0
            while odd and left > 0.1:
                left -= waste[order[odd.bit_length() - 1]]
                odd ^= 1 << (odd.bit_length() - 1)
            if left > 0.1:
                found.append((tuple(sorted(summed)), left))

    for i in tight:
        keys = [v for v, c in held[i].terms.items() if c & 1]
        keep(sum([1 << place[key] for key in (*keys, ~i) if key in place]), frozenset([i]), held[i].least & 1)
    while by_leading_bit:
        if len(rivals := by_leading_bit.pop()) > 1:
            pivot = min(rivals)
            for rival in rivals:
                if rival is not pivot:
                    keep(rival[1] ^ pivot[1], rival[2] ^ pivot[2], rival[3] ^ pivot[3])
    yield from found
