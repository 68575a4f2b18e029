"""The Learn menu: lessons, exercises on the user's own graph, and comparing rules."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from core.teaching.lesson import Lesson, Slide, Task, TaskKind
from core.teaching.lesson_file import built_in, read_lesson
from core.teaching.question import Question
from gui import dialogs, jobs
from gui.actions import Action
from gui.background import in_worker
from gui.notices import Choice
from gui.shell import Shell
from gui.teaching.classroom import Classroom
from gui.teaching.lesson_panel import LessonPanel
from gui.teaching.side_by_side import SideBySide
from gui.window_frame import WindowFrame

_EXERCISES = (
    ("by-hand", "Force by Hand", "Make each step from the chosen set yourself", TaskKind.FORCE),
    ("predict", "Predict", "Mark what the next round will observe, then check", TaskKind.PREDICT),
    ("challenge", "Challenge", "Find a best set for this graph, with forts as hints", TaskKind.OPTIMAL),
)


def install(shell: Shell) -> None:
    learning, add = _Learning(shell), shell.actions.add
    classroom = learning.classroom
    lessons = [
        Action(f"lesson-{i}", f"{i}. {title}", "Begin this lesson", partial(learning.open_built_in, path))
        for i, (path, title) in enumerate(learning.titles.items(), 1)
    ]
    add("Learn/Lessons", 10, lessons)
    add(
        "Learn",
        10,
        [Action("open-lesson", "&Open Lesson…", "Open a teacher's own lesson", learning.open_file)],
    )
    add(
        "Learn",
        20,
        [
            Action(name, title, tip, partial(learning.improvise, title, kind))
            for name, title, tip, kind in _EXERCISES
        ],
    )
    add(
        "Learn",
        30,
        [
            Action(
                "check-answer",
                "Check the Answer",
                "Hand in your answer",
                learning.check,
                "A",
                enabled=classroom.submission,
            ),
            Action(
                "exercise-hint",
                "Hint",
                "Get a hint for the task",
                lambda: classroom.perform(classroom.aids()[0]),
                "H",
                enabled=classroom.aids,
            ),
            Action(
                "next-step",
                "Next Step of the Lesson",
                "Go on in the lesson",
                learning.go_on,
                "N",
                enabled=lambda: classroom.in_front,
            ),
        ],
    )
    compare = Action(
        "compare-rules",
        "Compare &Rules",
        "The same set under two rules, side by side",
        lambda: learning.compare(not learning.comparing),
        "F4",
        checked=lambda: learning.comparing,
    )
    add("Learn", 40, [compare])


class _Learning(QObject):
    """Starts and ends lessons, and keeps the panel and the classroom in step."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell.window)
        self._shell, self._window = shell, WindowFrame.of(shell)
        self.titles = built_in()
        self.classroom = Classroom(shell)
        self._panel: LessonPanel | None = None
        self._side_by_side: SideBySide | None = None
        #: The step at which each lesson was left unfinished, by title.
        self._bookmarks: dict[str, int] = {}
        self._following: Path | None = None
        self._said = ""
        self.classroom.entering.connect(lambda: self.compare(False))
        self.classroom.changed.connect(self._on_classroom)

    @property
    def comparing(self) -> bool:
        return self._side_by_side is not None and self._side_by_side.active

    def compare(self, wanted: bool) -> None:
        if wanted and self._side_by_side is None:
            self._side_by_side = SideBySide(self._window)
        if self._side_by_side is not None:
            self._side_by_side.set_active(wanted)

    def open_built_in(self, path: Path) -> None:
        self._begin(read_lesson(path))
        paths = list(self.titles)
        self._following = next(iter(paths[paths.index(path) + 1 :]), None)

    def open_file(self) -> None:
        shell = self._shell
        for path in dialogs.open_paths(
            shell.window, "Open Lesson", shell.filing.folder, {"Lessons": [".toml"]}
        )[:1]:
            work = in_worker(partial(jobs.call, partial(read_lesson, path.absolute())))
            shell.tasks.run("lesson", f"Opening {path.name}…", work, self._begin)

    def improvise(self, title: str, kind: TaskKind) -> None:
        task, document = Task(kind), replace(self._shell.workspace.document, pinned=())
        task.check_posable(document)
        if task.sets_chosen:
            document = replace(document, chosen=frozenset())
        self._begin(Lesson(title, (Slide(document, task),), on_own_graph=True))

    def check(self) -> None:
        if command := self.classroom.submission():
            self.classroom.perform(command)

    def go_on(self) -> None:
        if self._panel is not None:
            self._panel.go_on()

    def _begin(self, lesson: Lesson) -> None:
        side = self._shell.side
        self._following = None
        self._panel = None  # so that dismissing it ends nothing
        self._note_place()
        self.compare(False)
        panel = LessonPanel(self._shell, self.classroom, self._finish, self._on_dismissed)
        side.host("Task" if lesson.on_own_graph else "Lesson", panel)
        self._panel = panel
        if not self._window.isFullScreen():
            side.show()
        index = self._bookmarks.pop(lesson.title, 0)
        self.classroom.begin(lesson, index if index < len(lesson.slides) else 0)

    def _note_place(self) -> None:
        if self.classroom.lesson is not None:
            self._bookmarks[self.classroom.lesson.title] = self.classroom.index

    def _finish(self) -> None:
        lesson, passed = self.classroom.lesson, len(self.classroom.passed)
        assert lesson is not None
        self.classroom.end()
        self.classroom.put_away()
        if not lesson.on_own_graph:
            choices = []
            if path := self._following:
                choices.append(Choice("Next Lesson", self.titles[path], partial(self.open_built_in, path)))
            self._shell.notices.tell(
                f"{lesson.title}: you did {passed} of {len(lesson.slides)} steps.", choices
            )

    def _on_dismissed(self) -> None:
        if self._panel is not None:
            self._panel = None
            self._note_place()
            self.classroom.end()
            # Another guest may be taking the panel's place, in order to study the worksheet.
            QTimer.singleShot(0, self, self._put_away_unless_studied)

    def _put_away_unless_studied(self) -> None:
        if self._shell.side.guest is None:
            self.classroom.put_away()

    def _on_classroom(self) -> None:
        shell, classroom = self._shell, self.classroom
        if classroom.lesson is None and self._panel is not None:
            self._panel = None
            shell.side.dismiss_guest()
        if classroom.working and self.comparing:
            self.compare(False)
            classroom.show()
        if classroom.working and isinstance(classroom.exercise, Question):
            shell.side.show()  # even while presenting: the answer is typed there
        # With the panel hidden, and the caption busy with the run, the verdict needs somewhere to go.
        unseen = classroom.in_front and shell.side.isHidden() and shell.scene_model.cover is None
        said = classroom.feedback.text if unseen and shell.scene_model.spotlight is None else ""
        if said != self._said:
            self._said = said
            shell.notices.clear("verdict")
            if said:
                shell.notices.tell(said, topic="verdict")
        shell.actions.refresh()
