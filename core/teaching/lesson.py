"""A lesson: a few steps, each with a graph, a text and a task."""

from dataclasses import dataclass
from enum import StrEnum

from core.document import Document
from core.errors import InputError
from core.graph import Vertices
from core.teaching.by_hand import ByHand
from core.teaching.choosing import Challenge, Choosing, Hitting
from core.teaching.exercise import Exercise
from core.teaching.fort_hunt import FortHunt
from core.teaching.predict import Predict
from core.teaching.question import Question
from core.trace import run


class TaskKind(StrEnum):
    READ = "read"
    FORCE = "force"
    PREDICT = "predict"
    CHOOSE = "choose"
    OPTIMAL = "optimal"
    HIT = "hit"
    FORT = "fort"
    NUMBER = "number"


@dataclass(frozen=True)
class Task:
    kind: TaskKind
    at_most: float | None = None
    forts: tuple[Vertices, ...] = ()
    count: int = 1
    minimal: bool = False
    answer: float = 0
    show_run: bool = False

    @property
    def sets_chosen(self) -> bool:
        """Whether the student answers by changing the chosen set."""
        return self.kind in (TaskKind.CHOOSE, TaskKind.OPTIMAL, TaskKind.HIT)

    def check_posable(self, document: Document) -> None:
        """Refuse a document on which there would be nothing to do."""
        if self.kind is not TaskKind.READ and not document.graph.n:
            raise InputError("The graph is empty. Draw one, or open an example from the File menu.")
        if self.kind in (TaskKind.FORCE, TaskKind.PREDICT):
            graph, rule, chosen = document.graph, document.problem.rule, document.chosen
            if not chosen and not run(graph, rule, chosen, 1).last_round:
                raise InputError(
                    "Nothing is chosen, so there is no step to make. Choose a starting set first."
                )
            if run(graph, rule, chosen, 0).complete:
                raise InputError("Every vertex is chosen, so there is no step to make. Take some back first.")

    def pose(self, document: Document) -> Exercise:
        match self.kind:
            case TaskKind.READ:
                return Exercise(document)
            case TaskKind.FORCE:
                return ByHand(document)
            case TaskKind.PREDICT:
                return Predict(document)
            case TaskKind.CHOOSE:
                return Choosing(document, self.at_most)
            case TaskKind.OPTIMAL:
                return Challenge(document)
            case TaskKind.HIT:
                return Hitting(document, self.forts, self.at_most)
            case TaskKind.FORT:
                return FortHunt(document, self.count, self.minimal)
            case TaskKind.NUMBER:
                return Question(document, self.answer, self.show_run)


@dataclass(frozen=True)
class LessonStep:
    document: Document
    task: Task
    text: str = ""
    #: Shown once the task is done.
    then: str = ""

    def fits(self, document: Document) -> bool:
        """Whether the text and the task still speak of this document."""
        same_set = self.task.sets_chosen or document.chosen == self.document.chosen
        return same_set and document.problem == self.document.problem


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[LessonStep, ...]
    #: Whether it is one exercise on the user's own graph, which then follows their edits.
    improvised: bool = False
