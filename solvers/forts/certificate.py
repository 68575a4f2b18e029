"""Why a set is optimal, shown by forts.

Every solution hits every fort, whatever its side conditions, so a family of forts always gives a
true lower bound. It is a proof only when that bound equals the set's score, in exact integers.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from core.errors import InputError
from core.graph import Vertices
from core.phrases import counted, listed, number
from core.problem import Problem
from core.rules import Reach
from core.rules.rule import braced
from solvers.forts.families import Pool


@dataclass(frozen=True)
class Family:
    forts: tuple[Vertices, ...]
    #: For each fort, the allowed vertices that break it: the region to colour.
    rows: tuple[Vertices, ...]
    #: No solution has a smaller value. Where size comes first, this is a size.
    bound: int | float
    #: Whether this family alone proves the set optimal.
    is_proof: bool


@dataclass(frozen=True)
class Certificate:
    #: Forts whose rows are disjoint.
    disjoint: Family
    #: Whether it is certain that no disjoint family gives a higher bound.
    is_largest: bool = False
    #: In the units of `Family.bound`. Computed in floating point, and never taken as proof.
    fractional: float | None = None
    #: Whether `fractional` is over all forts. If not, the true one may be higher.
    fractional_is_exact: bool = False
    #: When the disjoint forts fall short: forts that no set below its bound can hit.
    overlapping: Family | None = None
    #: A solution that beats the set, if one turned up.
    better: Vertices | None = None
    #: False while the job is still working on a stronger or smaller certificate.
    finished: bool = False
    sentences: tuple[str, ...] = ()

    @property
    def is_proof(self) -> bool:
        return self.disjoint.is_proof or bool(self.overlapping and self.overlapping.is_proof)


def certify(
    problem: Problem, solution: Vertices, known: Iterable[Vertices] = (), seconds: float = 2.0
) -> Iterator[Certificate | None]:
    """A job that yields ever stronger certificates for `solution`, which need not be optimal.

    `known` are forts to start from, such as a solver's. `seconds` limits each optional stage. The
    search for a family that no better set can hit has no limit: it is as hard as solving.
    """
    if not problem.accepts(solution):
        raise InputError(f"The set is not a {problem.rule.words.solution} that meets every condition.")
    pool, score = Pool(problem), problem.score(solution)

    def family(rows: list[Vertices], bound: int) -> Family:
        rows = sorted(rows, key=sorted)
        size = problem.size_bound(bound)
        shown = problem.value_bound(bound, None) if size is None else size
        return Family(tuple(pool.fort_of[row] for row in rows), tuple(rows), shown, bound >= score)

    def told(certificate: Certificate) -> Certificate:
        return replace(certificate, sentences=tuple(_say(problem, solution, certificate)))

    def repack(best_known: bool) -> Certificate:
        found, largest = (
            pool.best_packing(seconds) if best_known else (pool.greedy_packing(pool.fort_of), False)
        )
        packing[:] = max(packing, found, key=pool.packed)
        disjoint = family(packing, pool.packed(packing))
        return Certificate(disjoint, largest or disjoint.is_proof, finished=disjoint.is_proof)

    packing: list[Vertices] = []
    pool.add(known)
    for stage, by_cbc in (
        (pool.add_private_forts(solution, seconds), False),
        (pool.add_minimal_forts(seconds), False),
        ((), True),
    ):
        yield from stage
        certificate = repack(by_cbc)
        yield told(certificate)
        if certificate.finished:
            return

    by_size = problem.size_bound(0) is not None
    cost = [1.0] * problem.graph.n if by_size else problem.graph.weights.tolist()
    certificate = replace(
        certificate, fractional=pool.fractional_bound(cost, seconds), fractional_is_exact=pool.complete
    )
    yield told(certificate)

    rows, bound = list(packing), pool.packed(packing)
    for candidate in pool.cover(rows, score):
        if pool.paid(candidate) > bound:
            bound = pool.paid(candidate)
            certificate = replace(certificate, overlapping=family(rows, bound))
            yield told(certificate)
        yield None
    if problem.accepts(candidate) and problem.score(candidate) < score:
        certificate = replace(certificate, better=candidate)
    if not pool.complete:  # the pool has grown
        again = repack(True)
        if again.finished:
            yield told(again)
            return
        certificate = replace(certificate, disjoint=again.disjoint, fractional=pool.fractional_bound(cost, 0))
    if certificate.overlapping:
        yield from pool.thin(rows, bound, seconds)
        certificate = replace(certificate, overlapping=family(rows, bound))
    yield told(replace(certificate, finished=True))


def _say(problem: Problem, solution: Vertices, certificate: Certificate) -> Iterator[str]:
    rule, words = problem.rule, problem.rule.words
    region = words.fort if rule.reach is Reach.SELF else f"{words.fort} neighbourhood"
    region = region if rule.spreads else "neighbourhood"
    by_size = problem.size_bound(0) is not None
    measure = "size" if by_size else "cost" if rule.pays_for_edges else "weight"
    value = len(solution) if by_size else problem.value(solution)
    included = f", with the {counted(len(problem.include), 'included vertex')}," if problem.include else ""

    disjoint, overlapping = certificate.disjoint, certificate.overlapping
    count = len(disjoint.forts)
    if count:
        shown = f"This {region} needs" if count == 1 else f"These {count:,} disjoint {region}s each need"
        apart = " (excluded vertices aside)" if problem.exclude else ""
        cause = f"{shown} a {words.chosen}{apart}"
    else:
        cause = f"There is no {region} to pay for"
    yield f"{cause}, so{included} the {measure} is at least {number(disjoint.bound)}."
    if disjoint.is_proof:
        yield f"The set has {measure} {number(value)}: this proves it optimal."
        return
    gap = "That settles the size but not the weight"
    if not by_size or disjoint.bound < value:
        gap = f"That falls short of {number(value)}"
    best = (
        "No disjoint family does better" if certificate.is_largest else "A better disjoint family may exist"
    )
    yield f"{gap}, so it is not a proof. {best}."
    if certificate.fractional is not None:
        at_least = "" if certificate.fractional_is_exact else "at least "
        yield f"The fractional bound is {at_least}{number(round(certificate.fractional, 3))}."
    if overlapping:
        shown = f"these {counted(len(overlapping.forts), f'overlapping {region}')}"
        if overlapping.is_proof:
            yield f"No better set can hit {shown}: this proves the set optimal."
            return
        yield f"With {shown}, the {measure} is at least {number(overlapping.bound)}: still no proof."
    if certificate.better is not None:
        yield f"The set is not optimal: {braced(problem.graph, certificate.better)} is better."
    elif certificate.finished:
        unseen = {
            "that the set must be connected": problem.connected,
            "the limit on rounds": problem.rounds is not None,
            "what edges cost": rule.pays_for_edges,
        }
        ignored = listed([what for what, applies in unseen.items() if applies])
        yield f"No family of {region}s can prove this set optimal: they ignore {ignored}."
