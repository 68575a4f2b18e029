"""Every rule on graphs of up to 128 vertices, with a limit on rounds and connectedness."""

from typing import NamedTuple

from solvers.kernels.bits import Set128, Words, first, load, only, rest, size, some
from solvers.kernels.compiler import kernel

# What a chosen vertex observes, and how that spreads. The latter are numbered as `masks.Spread` is.
SELF, CLOSED, OPEN = range(3)
NOTHING, STANDARD, WEAK, SKEW, PSD = range(5)


class Game(NamedTuple):
    reach: int
    step: int
    k: int
    rounds: int
    connected: bool
    everything: Set128
    propagating: Set128
    include: Set128


@kernel
def neighbourhood(around: Words, vertices: Set128) -> Set128:
    found = Set128(0, 0)
    while some(vertices):
        found |= load(around, first(vertices))
        vertices = rest(vertices)
    return found


@kernel
def flood(around: Words, start: Set128, within: Set128) -> Set128:
    """`start`, and all that it reaches through `within`."""
    fresh = start
    while some(fresh):
        fresh = (neighbourhood(around, fresh) & within) - start
        start |= fresh
    return start


@kernel
def observes_all(around: Words, game: Game, chosen: Set128) -> bool:
    white, rounds = game.everything, game.rounds
    if game.reach != OPEN:
        white -= chosen
    if game.reach != SELF and rounds:
        white, rounds = white - neighbourhood(around, chosen), rounds - 1
    touched = game.everything
    while some(white) and rounds and game.step != NOTHING:
        forced = Set128(0, 0)
        if game.step == PSD:
            left = white
            while some(left):
                part = fresh = only(first(left))
                once = twice = Set128(0, 0)
                while some(fresh):
                    own = load(around, first(fresh))
                    twice, once = twice | (once & own), once | own
                    fresh, part = rest(fresh) | ((own & white) - part), part | (own & white)
                found = neighbourhood(around, once - twice - white) & part
                if not some(found):  # parts never affect each other, so this one stays white
                    return False
                forced, left = forced | found, left - part
        else:
            sources = touched & game.propagating
            if game.step == STANDARD:
                sources -= white
            while some(sources):
                u, sources = first(sources), rest(sources)
                waiting = load(around, u) & white
                if game.step == WEAK and some(only(u) & white):
                    if not some(waiting) and some(load(around, u)):
                        forced |= only(u)
                elif size(waiting) <= game.k:
                    forced |= waiting
            if not some(forced):
                return False
            touched = forced | neighbourhood(around, forced)
        white, rounds = white - forced, rounds - 1
    return not some(white)


@kernel
def solution_in(around: Words, game: Game, chosen: Set128) -> tuple[bool, Set128]:
    """Whether `chosen` holds a solution, and that solution: all of it, or else one of its components.

    Unlike being a solution, this stays true when vertices are added.
    """
    while True:
        part = flood(around, only(first(chosen)), chosen) if game.connected and some(chosen) else chosen
        if not some(game.include - part) and observes_all(around, game, part):
            return True, part
        chosen -= part
        if not some(chosen):
            return False, part
