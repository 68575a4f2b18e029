"""Wavefront in plain Python: the same search as the compiled one, with nothing to load."""

from collections.abc import Iterator
from heapq import heappop, heappush

from solvers.events import Bound, Event, Found
from solvers.forcing.parts import Part, Progress, by_parts
from solvers.hitting_set.masks import mask_of, vertices_of
from solvers.method import Search

#: About 250 bytes each, on a graph of the size that this search can finish.
_MOST_STATES = 2_000_000
_BEAM = 4


def solve(search: Search) -> Iterator[Event]:
    return by_parts(search, small_wavefront)


def small_wavefront(part: Part) -> Iterator[Progress]:
    """Ends with a proof, or with the bound reached when the memory is full."""
    if part.pattern.n > 12:
        yield from (news if isinstance(news, Found) else Bound(0) for news in _wave(part, _BEAM))
    yield from _wave(part, _MOST_STATES)


def _wave(part: Part, width: int) -> Iterator[Progress]:
    """Of the closed sets with one cost, expands the `width` bluest. Only the full search's bounds hold."""
    pattern = part.pattern
    cost, k, cheapest = pattern.cost, pattern.k, min(pattern.cost)
    uniform = cheapest == max(cost)
    rows = [(mask_of(row.targets), mask_of(row.needs)) for row in pattern.rows]
    rows_of = [[rows[u] for u in own] for own in pattern.rows_of]
    dearest_first = [[1 << v for v in sorted(row.targets, key=lambda v: -cost[v])] for row in pattern.rows]

    def close(white: int, fresh: int) -> int:
        white ^= fresh
        while fresh:
            v = fresh.bit_length() - 1
            fresh ^= 1 << v
            for targets, needs in rows_of[v]:
                if not needs & white and (targets & white).bit_count() <= k:
                    fresh, white = fresh | targets & white, white & ~targets
        return white

    everything = (1 << pattern.n) - 1
    queue, least = [(0, pattern.n, everything, 0)], {everything: 0}
    level = at_level = 0
    while queue and queue[0][0] + cheapest < part.ceiling:
        if len(least) * (1 + pattern.n // 500) > _MOST_STATES:
            return
        spent, _, white, chosen = heappop(queue)
        if spent != level:
            level, at_level = spent, 0
        if spent > least[white] or at_level >= width:
            continue
        at_level += 1
        yield Bound(spent + cheapest)
        steps = sorted(
            (max((targets & white).bit_count() - k, 0) + (needs & white).bit_count(), u)
            for u, (targets, needs) in enumerate(rows)
            if targets & white
        )
        covered = 0  # what the cheapest steps turn blue: a step that pays for any of it is needless
        for owed, u in steps:
            if spent + owed * cheapest >= part.ceiling:
                break
            targets, needs = rows[u][0] & white, rows[u][1] & white
            fee = needs | sum([bit for bit in dearest_first[u] if bit & white][k:])
            if covered & (needs | targets if uniform and fee & targets else fee):
                continue
            price = owed * cheapest if uniform else pattern.score(vertices_of(fee))
            after = close(white, targets | needs)
            if price == cheapest:
                covered |= white ^ after
            if not after:
                yield Found(vertices_of(chosen | fee))
            elif spent + price < least.get(after, part.ceiling - cheapest):
                least[after] = spent + price
                heappush(queue, (spent + price, after.bit_count(), after, chosen | fee))
    yield Bound(part.ceiling)
