"""The nullity bound as one of the numbers: the best matrix found on each component, added up."""

from collections.abc import Iterator

from core.graph import Graph, Vertices
from core.numbers.value import Value, Witness
from core.rules.zero_forcing import ZeroForcing


def nullity_bound(graph: Graph) -> Iterator[Value | None]:
    """Settled once every matrix has been tried. Its forts are the supports of a basis of null vectors."""
    from solvers.bounds.nullity import matrices

    components = list(map(sorted, graph.components()))
    # The Laplacian of a component has the constant vectors as its null space.
    total, forts, origins = len(components), list[Vertices](), dict[str, None]()
    for component in components:
        best = None
        for matrix in matrices(graph, ZeroForcing(), component, 1) if len(component) > 2 else ():
            if matrix is not None:
                total, best = total + matrix.nullity - (best.nullity if best else 1), matrix
            yield None if matrix is None else Value(total, maximum=True)
        vectors = best.null_vectors() if best else [[1] * len(component)]
        forts += (frozenset(v for v, entry in zip(component, own, strict=True) if entry) for own in vectors)
        field = f"modulo {best.prime}" if best and best.prime else "over the reals"
        origins[f"a shifted {best.origin} matrix {field}" if best else "the Laplacian"] = None
    yield Value.exactly(total, Witness(forts=tuple(forts), matrix=" and ".join(origins)), maximum=True)
