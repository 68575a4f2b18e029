"""The default layout: the drawing that suits a component's size, and for a small one the best of several."""

import numpy as np

from core.layouts.circular import around_circle
from core.layouts.components import Component, Drawing, during
from core.layouts.plane import (
    CLEARANCE,
    GAP,
    Points,
    crossings,
    extent,
    levelled,
    nearest_distances,
    offsets_from_edges,
    ring,
    spans,
)
from core.layouts.separation import cleared, on_lattice, separated
from core.layouts.springs import multilevel, relaxed
from core.layouts.stress import pivot_stress, stress_minima
from core.layouts.tree import radial

#: Up to these sizes, work that is quadratic in a component is cheap.
SMALL_ORDER, SMALL_SIZE = 320, 1500
#: Beyond this many vertices and edges in the whole graph, springs take too long.
HUGE = 800_000


def draw_readable(component: Component, rng: np.random.Generator) -> Drawing:
    n, m = component.n, component.m
    if component.degrees.max() <= 2 and m < n:
        return component.distances(int(np.argmin(component.degrees))).astype(complex)
    if component.degrees.max() <= 2 or 4 * m > 1.4 * n * (n - 1) > 28:
        return around_circle(n, component.edges)
    if m < n and component.degrees.max() == m:
        return np.insert(ring(m, 1.2 * GAP, 1.0), int(np.argmax(component.degrees)), 0)
    if component.workload > HUGE:
        points = yield from during(0, 0.8, pivot_stress(component, rng, 12, 0))
        size = extent(points := levelled(points, component.edges))
        return on_lattice(points * np.clip(np.sqrt(2 * n / (size.real * size.imag)), 1, np.sqrt(n)), 1.0)
    if n <= SMALL_ORDER and m <= SMALL_SIZE:
        return (yield from _best_of_several(component, rng))
    points = yield from during(0, 0.1, pivot_stress(component, rng, 30, 0))
    if np.mean(nearest_distances(points) < 0.4) < 0.1:  # a mesh, which stress draws without distortion
        points = yield from during(0.1, 0.8, pivot_stress(component, rng, 50, 40))
    else:
        points = yield from during(0.1, 0.8, multilevel(component, rng))
    return (yield from during(0.8, 1, separated(levelled(points, component.edges), rng)))


def _best_of_several(component: Component, rng: np.random.Generator) -> Drawing:
    starts = int(np.clip(1500 // component.workload, 1, 12))
    careful = component.workload < 20_000
    candidates: list[Points] = []
    for start, points in enumerate(stress_minima(component, rng, starts)):
        yield 0.7 * start / starts
        candidates.append(points)
        if careful and _faults(component, points):
            loosened = relaxed(component, points, 120)
            candidates.append((yield from during(0.7 * start / starts, 0.7 * (start + 1) / starts, loosened)))
        elif start == 0:
            break
    if careful and component.n > 60:
        candidates.append((yield from during(0.7, 0.8, multilevel(component, rng))))
    if careful and component.m < component.n:
        candidates.append(radial(component))
    polished = []
    for points in sorted(candidates, key=lambda points: _ugliness(component, points))[:4]:
        points = yield from during(0.9, 0.9, separated(points, rng))
        if careful and component.m < 3 * component.n:
            points = yield from during(0.9, 0.9, separated(cleared(component, points), rng))
        polished.append(points)
    return levelled(min(polished, key=lambda points: _ugliness(component, points)), component.edges)


def _faults(component: Component, points: Points) -> float:
    """Crossings, and vertices that seem to lie on an edge, which mislead more."""
    distances = abs(offsets_from_edges(points, component.edges)[0])
    return crossings(points, component.edges) + 3 * float(np.maximum(1 - distances / CLEARANCE, 0).sum())


def _ugliness(component: Component, points: Points) -> float:
    lengths = abs(spans(points, component.edges))
    return _faults(component, points) + component.m * float(lengths.var() / lengths.mean() ** 2)
