"""The rules that play the observation out: Dom, NecN, and ST for pairs of sensors.

Each looks only so far from a vertex. That can miss a reduction, but never makes a wrong one.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from solvers.power.reductions.instance import Instance, Name, Step


def dom(instance: Instance, v: int, horizon: int) -> Step | None:
    """Exclude each candidate, no cheaper than v, whose whole neighbourhood a sensor at v observes."""
    candidate, observed, waiting = instance.candidate, instance.observed, instance.waiting
    around, cost = instance.around, instance.cost
    trail = instance.observe((v, *around[v]), horizon)
    beaten = [
        w
        for w in instance.reach(trail)
        if candidate[w] and not waiting[w] and observed[w] and cost[w] >= cost[v] and w != v
    ]
    instance.undo(trail)
    for w in beaten:
        instance.exclude(w)
    return Step(Name.DOM, v, excluded=beaten) if beaten else None


def nec_n(instance: Instance, v: int, horizon: int) -> Step | None:
    """Choose v if it is the only candidate in the neighbourhood of some fort."""
    around, observed, candidate = instance.around, instance.observed, instance.candidate

    def private(u: int) -> bool:
        if observed[u] or (candidate[u] and u != v):
            return False
        for w in around[u]:  # noqa: SIM110 - three times as fast as all(), in the hottest loop here
            if candidate[w] and w != v:
                return False
        return True

    seen = {v, *around[v]}
    ball = [u for u in seen if private(u)]
    for u in ball:
        if len(ball) >= horizon:
            break
        for w in (u, *around[u]):
            if instance.capacity[w] or instance.surrounds[w]:
                fresh = (around[w] | {w}) - seen
                seen |= fresh
                ball.extend(filter(private, fresh))
    if not ball or not (fort := largest_fort(instance, ball)):
        return None
    instance.choose(v, fort)
    return Step(Name.NEC_N, v, chosen=(v,), fort=fort)


def largest_fort(instance: Instance, within: Sequence[int]) -> list[int]:
    """What stays unobserved of `within` when everything else is observed."""
    around, capacity = instance.around, instance.capacity
    fort = set(within)
    inside = Counter(chain.from_iterable([around[v] for v in fort]))
    pending = [*inside, *fort]
    for u in pending:
        if u in fort:
            entered = {u} if instance.surrounds[u] and not inside[u] else set()
        elif 0 < inside[u] <= capacity[u]:
            entered = around[u] & fort
        else:
            continue
        for v in entered:
            fort.remove(v)
            pending.append(v)
            pending.extend(around[v])
            for w in around[v]:
                inside[w] -= 1
    return sorted(fort)


class Conflict(NamedTuple):
    """Some optimal set holds at most one of `pair`, because `better` does all that the two do."""

    pair: tuple[int, int]
    better: tuple[int, int]


def st_pairs(instance: Instance, horizon: int = 30) -> Iterator[Conflict]:
    """Conflicts among candidates at most two edges apart.

    No vertex of a `better` pair is ever in a conflict. So putting it in place of its `pair` ends one
    conflict and starts none, and all the conflicts can be imposed together.
    """
    around, cost, candidate = instance.around, instance.cost, instance.candidate
    in_conflict: set[int] = set()
    relied_on: set[int] = set()
    known: set[tuple[int, int]] = set()

    def near(v: int) -> list[int]:
        ball = instance.reach(around[v])
        return sorted(u for u in ball if u > v and candidate[u])[:horizon]

    for a in range(len(around)):
        for b in near(a) if candidate[a] else ():
            if a in in_conflict or b in in_conflict:
                continue
            trail = instance.observe(instance.reach((a, b)), horizon)
            covered = sorted(
                w
                for w in instance.reach(trail) - relied_on - {a, b}
                if candidate[w] and instance.observed[w] and not instance.waiting[w]
            )
            instance.undo(trail)
            for i, u in enumerate(covered):
                for w in covered[i + 1 :]:
                    if cost[u] + cost[w] >= cost[a] + cost[b] and (u, w) not in known:
                        known.add((u, w))
                        in_conflict.update((u, w))
                        relied_on.update((a, b))
                        yield Conflict((u, w), (a, b))
