"""GRASP and the genetic operators of Álvarez-Miranda and Sinnl, and annealing, on a total dominating set."""

import math

import numpy as np

from solvers.domination.selection_kernel import (
    CHOSEN,
    DEPENDANTS,
    FIRST,
    SECOND,
    Network,
    become,
    flip,
    record,
    saving_by_add,
    saving_by_drop,
)
from solvers.domination.status import FREE
from solvers.runtime.arrays import (
    Bytes,
    ByteTable,
    Ints,
    Table,
    uniform,
)
from solvers.runtime.compiler import kernel, routine


@routine
def _grasp(network: Network, table: Table, members: Ints, cutoff: int, random: Ints) -> None:
    """Algorithm 1, where a better candidate is overlooked unless a draw from 0 to 99 exceeds `cutoff`."""
    count = 0
    for v in range(len(table)):
        members[count] = v
        count += table[v, CHOSEN] == 1 and network.status[v] == FREE
    while True:
        pick, most, kept = -1, 0, 0
        for k in range(count):
            v = members[k]
            saving = saving_by_drop(table, v) if table[v, CHOSEN] and not table[v, DEPENDANTS] else 0
            members[kept] = v
            kept += saving > 0  # savings only fall
            if saving > most and int(uniform(random) * 100) > cutoff:
                pick, most = v, saving
        count = kept
        if pick >= 0:
            flip(network, table, pick)
        elif not count:
            return


@routine
def _mutate(
    network: Network, table: Table, members: Ints, by_degree: Ints, removals: int, random: Ints
) -> None:
    """Drop vertices at random, then take each vertex, by falling degree, that dominates someone new."""
    start, head = network.start, network.head
    count = 0
    for v in range(len(table)):
        members[count] = v
        count += table[v, CHOSEN] == 1 and network.status[v] == FREE
    for _ in range(min(removals, count)):
        k = int(uniform(random) * count)
        flip(network, table, members[k])
        count -= 1
        members[k] = members[count]
    for v in range(len(table)):  # now `members` counts each vertex's undominated neighbours
        members[v] = 0
    for j in range(len(table)):
        for a in range(start[j], start[j + 1] if table[j, FIRST] == start[j + 1] else start[j]):
            members[head[a]] += 1
    for v in by_degree:
        for a in range(start[v], start[v + 1] if members[v] else start[v]):
            if table[head[a], FIRST] == start[head[a] + 1]:
                flip(network, table, v)
                break


@routine
def _descend(network: Network, table: Table) -> None:
    """Algorithm 2: add or drop one vertex while that saves anything, in sweeps over the vertices."""
    improved = True
    while improved:
        improved = False
        for inside in (0, 1):
            for v in range(len(table)):
                if table[v, CHOSEN] != inside or network.status[v] != FREE or table[v, DEPENDANTS]:
                    continue
                if (saving_by_drop(table, v) if inside else saving_by_add(network, table, v)) > 0:
                    flip(network, table, v)
                    improved = True


@kernel
def breed(
    network: Network,
    table: Table,
    sets: ByteTable,
    costs: Ints,
    by_degree: Ints,
    cutoff: int,
    fewest_removals: int,
    most_removals: int,
    random: Ints,
) -> None:
    """Replace each solution in `sets` by what GRASP leaves of it, and give its cost.

    Unless `most_removals` is 0, it is also mutated and improved by local search.
    """
    members = np.empty(len(table), np.int64)
    for k in range(len(sets)):
        become(network, table, sets[k])
        _grasp(network, table, members, cutoff, random)
        if most_removals:
            removals = fewest_removals + int(uniform(random) * (most_removals - fewest_removals + 1))
            _mutate(network, table, members, by_degree, removals, random)
            _descend(network, table)
        costs[k] = record(network, table, sets[k])


@kernel
def anneal(
    network: Network,
    table: Table,
    current: Bytes,
    best: Bytes,
    cutoff: int,
    moves: int,
    hot: float,
    cold: float,
    random: Ints,
) -> bool:
    """Change `current` while cooling. Says whether `best` was set, to a set within `cutoff`."""
    start, head, status, n = network.start, network.head, network.status, len(table)
    become(network, table, current)
    spent = record(network, table, current)
    # The vertices that may differ from `best`, so that recording a set costs only what has changed.
    changed, is_changed = np.empty(n, np.int64), np.empty(n, np.int8)
    for u in range(n):
        changed[u], is_changed[u] = u, 1
    improved, changes = False, n
    temperature, cooling = hot, (cold / hot) ** (1 / moves)
    v = int(uniform(random) * n)
    for _ in range(moves):
        temperature *= cooling
        v = v + 1 if v + 1 < n else 0
        if status[v] != FREE or table[v, DEPENDANTS]:
            continue
        tolerated, partner = temperature * math.log(1 - uniform(random)), v
        if table[v, CHOSEN]:
            saving = saving_by_drop(table, v)
            if saving < tolerated:
                continue
            flip(network, table, v)
        else:
            # Add v, then drop whichever saves most among the dominators that it competes with.
            saving, most = saving_by_add(network, table, v), 0
            flip(network, table, v)
            for a in range(start[v], start[v + 1]):
                j = head[a]
                for u in (j, head[table[j, FIRST]], head[min(table[j, SECOND], start[j + 1] - 1)]):
                    if table[u, CHOSEN] and u != v and not table[u, DEPENDANTS] and status[u] == FREE:
                        own = saving_by_drop(table, u)
                        if own > most:
                            partner, most = u, own
            saving += most
            if saving < tolerated:
                flip(network, table, v)
                continue
            if partner != v:
                flip(network, table, partner)
        spent -= saving
        for u in (v, partner):
            if not is_changed[u]:
                changed[changes], is_changed[u] = u, 1
                changes += 1
        if spent <= cutoff:
            for k in range(changes):
                best[changed[k]], is_changed[changed[k]] = table[changed[k], CHOSEN], 0
            improved, changes, cutoff = True, 0, spent - 1
    record(network, table, current)
    return improved
