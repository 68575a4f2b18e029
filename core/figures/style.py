"""Colours and proportions. The hues are Okabe and Ito's, which stay distinct in colour blindness."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.figures.marks import Tone
from core.figures.scene import State

#: The radius of a vertex, where a typical edge is 1 long. The rest are multiples of that radius.
RADIUS = 0.25
SQUARE = 0.93  # half the side of a chosen vertex
HALO = 1.24  # the second outline of a fresh vertex
RING = 1.42
REGION = 1.62
EDGE_WIDTH = 0.075
STROKE_WIDTH = 0.14
ARROW_LENGTH = 0.62
#: A longer label goes under its vertex instead of inside.
LONGEST_INSIDE = 4


@dataclass(frozen=True)
class Look:
    """How a vertex in one state is drawn."""

    fill: str
    outline: str
    text: str
    outline_width: float


@dataclass(frozen=True)
class Palette:
    background: str
    text: str
    edge: str
    looks: Mapping[State, Look]
    tones: Mapping[Tone, str]
    series: tuple[str, ...]
    #: How much of its tone the inside of a region takes.
    wash: float = 0.2

    def colour(self, tone: Tone | int) -> str:
        return self.tones[tone] if isinstance(tone, Tone) else self.series[tone % len(self.series)]

    def washed(self, tone: Tone | int) -> str:
        return blend(self.background, self.colour(tone), self.wash)

    def heat(self, value: float) -> str:
        return blend(self.looks[State.UNOBSERVED].fill, self.tones[Tone.FORT], 0.9 * value)


def blend(start: str, end: str, share: float) -> str:
    """The colour `share` of the way from `start` to `end`, all as #rrggbb."""
    channels = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in channels).hex()


def label_size(label: str) -> float:
    """The font size of a label, as a multiple of the radius."""
    return {1: 1.0, 2: 0.95, 3: 0.86, 4: 0.68}.get(len(label), 0.8)


LIGHT = Palette(
    background="#ffffff",
    text="#1f2933",
    edge="#a7b0ba",
    looks={
        State.UNOBSERVED: Look("#ffffff", "#7b8794", "#323f4b", 0.07),
        State.OBSERVED: Look("#c4e3f7", "#0072b2", "#0b2f47", 0.12),
        State.FRESH: Look("#7cc4ee", "#0072b2", "#06243a", 0.12),
        State.CHOSEN: Look("#0a4f7d", "#06334f", "#ffffff", 0.08),
    },
    tones={
        Tone.FORCE: "#0072b2",
        Tone.DOMINATE: "#4aa3d8",
        Tone.FORT: "#e08a00",
        Tone.NEIGHBOURHOOD: "#b5538c",
        Tone.GOOD: "#008f68",
        Tone.BAD: "#d14900",
        Tone.MUTED: "#7b8794",
        Tone.SELECTION: "#6554c0",
    },
    series=("#e08a00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#b3a100", "#6554c0", "#7b8794"),
)

DARK = Palette(
    background="#181c22",
    text="#e4e7eb",
    edge="#5a6572",
    looks={
        State.UNOBSERVED: Look("#181c22", "#8d99a6", "#cbd2d9", 0.07),
        State.OBSERVED: Look("#17486b", "#56b4e9", "#eaf6fd", 0.12),
        State.FRESH: Look("#1b6fa8", "#8fd2f7", "#ffffff", 0.12),
        State.CHOSEN: Look("#9ad7fa", "#e2f4fe", "#06243a", 0.08),
    },
    tones={
        Tone.FORCE: "#6cc1f0",
        Tone.DOMINATE: "#3b8cbd",
        Tone.FORT: "#f0a92e",
        Tone.NEIGHBOURHOOD: "#e598c3",
        Tone.GOOD: "#2fc79a",
        Tone.BAD: "#ff7a3d",
        Tone.MUTED: "#8d99a6",
        Tone.SELECTION: "#b3a7ff",
    },
    series=("#f0a92e", "#2fc79a", "#e598c3", "#56b4e9", "#ff7a3d", "#f0e442", "#b3a7ff", "#aab4bf"),
    wash=0.22,
)
