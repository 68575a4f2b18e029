"""What the solver's state means, in words."""

from core.costs import Objective
from core.phrases import number
from core.problem import Problem
from gui.solving import Attempt, History
from solvers.result import Status

OBJECTIVES = {
    Objective.SIZE: "Smallest set",
    Objective.WEIGHT: "Lightest set",
    Objective.SIZE_THEN_WEIGHT: "Smallest, then lightest",
    Objective.SIZE_THEN_MAX_WEIGHT: "Smallest, then heaviest",
}


def quantity(problem: Problem) -> str:
    return "cost" if problem.rule.pays_for_edges else "weight" if problem.uses_weights else "size"


def headline(attempt: Attempt | None, problem: Problem) -> tuple[str, str, str]:
    """A few words, a sentence to go under them, and the role that colours the words."""
    if attempt is None:
        return "Not solved yet", f"Press Solve to find a best {problem.rule.words.solution}, with proof.", ""
    result = attempt.result
    if not attempt.current:
        return "Out of date", "The graph or the problem has changed since. Press Solve again.", "bad"
    if result.obstacle:
        return "No set works", result.obstacle.reason, "bad"
    if attempt.error:
        return "The solver stopped unexpectedly", attempt.error, "bad"
    if result.value is None or result.lower_bound is None:
        return ("Starting…", "", "") if attempt.running else ("Stopped", "No set was found in that time.", "")
    value = f"{quantity(problem)} {number(result.value)}"
    if result.status is Status.OPTIMAL:
        return f"Optimal: {value}", f"Proved by {result.method}: the bound meets the value.", "good"
    if attempt.running:
        loading = "Compiling the fast methods, which happens once and does not count against the limit."
        return "Solving…", loading if result.compiling else f"Method {result.method}.", ""
    if attempt.stopped:
        cause = "Stopped"
    else:
        cause = "Time ran out" if result.seconds >= attempt.settings.time_limit else "The heuristic ended"
    return f"Best so far: {value}", f"{cause} before a proof: a better set may exist.", ""


def plotted(problem: Problem, history: History) -> list[tuple[float, float, float]]:
    """The history in the units that people see; under a two-level objective, in sizes."""
    if problem.uses_weights and not problem.rule.pays_for_edges and problem.objective.two_level:
        return [
            (t, problem.size_bound(best) or 0, problem.size_bound(bound) or 0) for t, best, bound in history
        ]
    unit = problem.costs.unit if problem.uses_weights else 1
    return [
        (t, float(min(best * unit, 1e300)), float(min(bound * unit, 1e300))) for t, best, bound in history
    ]
