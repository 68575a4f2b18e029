"""A total dominating set that knows what adding or dropping a vertex would save.

The compiled counterpart of `solvers.domination.selection`. Its state is one table, a row a vertex.
"""

from typing import NamedTuple

import numpy as np

from solvers.runtime.arrays import (
    Bytes,
    Indices,
    Ints,
    Table,
)
from solvers.runtime.compiler import routine

CHOSEN = 0
#: The vertex's weight and its edges into the set.
OPENING = 1
#: The arcs to its nearest two chosen neighbours; the end of its arcs for none.
FIRST, SECOND = 2, 3
#: The price of the first of those.
NEAREST = 4
#: Without this vertex: how much more the others pay, and how many go undominated.
LOSS, DEPENDANTS = 5, 6
_FIELDS = 8


class Network(NamedTuple):
    """The arcs of v are start[v] to start[v + 1], by increasing price. Arc twin[a] is a reversed."""

    start: Indices
    head: Indices
    twin: Indices
    price: Ints
    cost: Ints
    status: Bytes


def empty_table(network: Network) -> Table:
    """The table of the empty set, which dominates nothing yet."""
    table = np.zeros((len(network.cost), _FIELDS), np.int64)
    table[:, OPENING] = network.cost
    table[:, FIRST] = table[:, SECOND] = network.start[1:]
    return table


@routine
def flip(network: Network, table: Table, v: int) -> None:
    """Add or drop v. The set may stop being a solution."""
    start, head, twin, price = network.start, network.head, network.twin, network.price
    adding = not table[v, CHOSEN]
    table[v, CHOSEN] = adding
    if table[v, SECOND] < start[v + 1]:
        extra = price[table[v, SECOND]] - table[v, NEAREST]
        table[head[table[v, FIRST]], LOSS] += -extra if adding else extra
    for a in range(start[v], start[v + 1]):
        j, back = head[a], twin[a]
        table[j, OPENING] += price[a] if adding else -price[a]
        if back > table[j, SECOND]:
            continue
        first, second, end = table[j, FIRST], table[j, SECOND], start[j + 1]
        for sign in (-1, 1):  # take j out of its dominator's books, and enter it again
            if second < end:
                table[head[first], LOSS] += 0 if table[j, CHOSEN] else sign * (price[second] - price[first])
            elif first < end:
                table[head[first], DEPENDANTS] += sign
            if sign < 0 and adding:
                first, second = min(first, back), max(first, back)
            elif sign < 0:
                first, second = second if back == first else first, min(second + 1, end)
                while second < end and not table[head[second], CHOSEN]:
                    second += 1
        table[j, FIRST], table[j, SECOND], table[j, NEAREST] = (
            first,
            second,
            price[first] if first < end else 0,
        )


@routine
def saving_by_add(network: Network, table: Table, v: int) -> int:
    head, price = network.head, network.price
    saving: int = table[v, NEAREST] - table[v, OPENING]
    for a in range(network.start[v], network.start[v + 1]):
        saving += max(table[head[a], NEAREST] - price[a], 0) * (1 - table[head[a], CHOSEN])
    return saving


@routine
def saving_by_drop(table: Table, v: int) -> int:
    """Meaningful only if v has no dependants."""
    return int(table[v, OPENING] - table[v, NEAREST] - table[v, LOSS])


@routine
def become(network: Network, table: Table, members: Bytes) -> None:
    """Add first: a drop is quick while other neighbours are near."""
    for wanted in (1, 0):
        for v in range(len(members)):
            if members[v] == wanted != table[v, CHOSEN]:
                flip(network, table, v)


@routine
def record(network: Network, table: Table, members: Bytes) -> int:
    """Write the set into `members`, and return its cost."""
    twice = 0
    for v in range(len(members)):
        members[v] = table[v, CHOSEN]
        twice += table[v, OPENING] + network.cost[v] if members[v] else 2 * table[v, NEAREST]
    return twice // 2
