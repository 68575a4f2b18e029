"""Opening, saving and closing documents. Whatever fails, the open documents stay as they were."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from core import editing, formats
from core.document import Document
from core.errors import InputError
from core.formats import Loaded
from core.phrases import counted
from core.teaching.lesson import Lesson
from core.teaching.lesson_file import SAVED, is_lesson, read_lesson
from gui import dialogs, jobs
from gui.background import in_worker
from gui.notices import Choice, Notices
from gui.open_document import OpenDocument, Origin
from gui.progress_tasks import ProgressTasks
from gui.teaching.lecture_tab import LectureTab
from gui.widgets import finish_typing
from gui.workspace import Workspace

_MOST_RECENT = 10
_TITLES = {format.name: format.title for format in formats.FORMATS}


class Filing(QObject):
    #: A document was read or made, and is now in front.
    opened = Signal()

    def __init__(
        self,
        window: QWidget,
        workspace: Workspace,
        notices: Notices,
        tasks: ProgressTasks,
        settings: QSettings,
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._settings = window, workspace, settings
        self._notices, self._tasks = notices, tasks
        #: The example that the window starts with. Unless it was used, it makes way for the first file.
        self._placeholder = workspace.current
        self._untitled = itertools.count(1)
        workspace.switched.connect(lambda _: self._offer_neighbours())

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [])
        return [
            Path(name) for name in (stored if isinstance(stored, list) else [stored]) if isinstance(name, str)
        ]

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        return self.recent[0].parent if self.recent else Path.cwd()

    def show(self, document: Document, name: str | None = None) -> OpenDocument:
        """Open a tab for a document that is in no file."""
        return self._add(OpenDocument(document, name or f"Untitled {next(self._untitled)}"))

    def show_lecture(self, lesson: Lesson, path: Path | None = None) -> OpenDocument:
        """Open a tab for a lecture. Saving never writes over a file that was written by hand."""
        if path is not None:
            self._remember(path)
        return self._add(LectureTab(lesson, path if path and path.suffix.lower() == SAVED else None))

    def open(
        self, path: Path, format: str | None = None, index: int = 0, replacing: OpenDocument | None = None
    ) -> None:
        path = path.absolute()
        for opened in self._workspace.documents:
            if opened.path == path:
                self._workspace.switch_to(opened)
                return
        if format is None and is_lesson(path):
            work = in_worker(partial(jobs.call, partial(read_lesson, path)))
            self._tasks.run(
                f"open {path}", f"Opening {path.name}…", work, partial(self.show_lecture, path=path)
            )
            return
        self._load(path.name, path, partial(formats.load, path, index=index), format, replacing)

    def open_text(self, text: str, name: str) -> None:
        self._load(name, None, partial(formats.load_text, text, name=name), None, None)

    def open_loaded(self, loaded: Loaded, name: str) -> None:
        """For a graph that has been read already, and cannot be read again."""
        arrived = partial(self._arrived, name, None, None, None)
        self._tasks.run("open", f"Opening {name}…", in_worker(partial(jobs.drawn, loaded)), arrived)

    def step(self, offset: int) -> None:
        """Go to another graph of the file that the current document came from."""
        current = self._workspace.current
        if origin := current.origin:
            self.open(origin.path, origin.format, (origin.index + offset) % origin.graphs, current)

    def read_again(self) -> None:
        """Read the current document's foreign file in a format that the user names."""
        current = self._workspace.current
        if origin := current.origin:
            again = partial(self._load, origin.path.name, origin.path, partial(formats.load, origin.path))
            self._read_as(again, (origin.format,), current)

    def save(self, opened: OpenDocument, ask: bool = False) -> bool:
        """Save in our own format, and say whether that happened. An imported file is never written to."""
        path = opened.path
        if path is None or ask:
            source = path or (
                opened.origin.path if opened.origin else self.folder / opened.name.replace("/", "-")
            )
            title, extension = opened.file_kind
            stem = source.stem if path or opened.origin else source.name
            picked = dialogs.save_path(self._window, "Save", source.with_name(stem), {title: [extension]})
            if picked is None:
                return False
            path = picked[0]
        try:
            opened.saver(path)()
        except InputError as error:
            self._workspace.switch_to(opened)
            elsewhere = Choice("Save As…", "Save somewhere else", lambda: self.save(opened, ask=True))
            self._notices.problem(str(error), [elsewhere])
            return False
        self._notices.clear("problem")
        opened.saved_as(path)
        self._remember(path)
        return True

    def may_close(self, opened: OpenDocument) -> bool:
        """Whether closing would lose nothing that the user wants; asks if need be."""
        finish_typing()
        if not opened.unsaved:
            return True
        self._workspace.switch_to(opened)
        wanted = dialogs.save_changes(self._window, opened.name)
        return wanted is not None and (not wanted or self.save(opened))

    def may_quit(self) -> bool:
        """Like `may_close` for every document, but with one question."""
        finish_typing()
        unsaved = [opened for opened in self._workspace.documents if opened.unsaved]
        if len(unsaved) < 2:
            return all(map(self.may_close, unsaved))
        ticked = dialogs.save_which(self._window, [str(opened.path or opened.name) for opened in unsaved])
        for opened in (unsaved[place] for place in ticked or ()):
            self._workspace.switch_to(opened)
            if not self.save(opened):
                return False
        return ticked is not None

    def close(self, opened: OpenDocument) -> None:
        if self.may_close(opened):
            self._workspace.close(opened)

    def _load(
        self,
        name: str,
        path: Path | None,
        load: Callable[..., Loaded],
        format: str | None,
        replacing: OpenDocument | None,
    ) -> None:
        again = partial(self._load, name, path, load)

        def failed(error: str) -> None:
            other = Choice("Read As…", "Name the format yourself", lambda: self._read_as(again, (), None))
            self._notices.problem(error, [other] if path is None or path.is_file() else [])

        job = partial(jobs.load_drawn, partial(load, format=format))
        arrived = partial(self._arrived, name, path, again, replacing)
        self._tasks.run(f"open {path}", f"Opening {name}…", in_worker(job), arrived, failed)

    def _arrived(
        self,
        name: str,
        path: Path | None,
        again: Callable[[str, OpenDocument | None], None] | None,
        replacing: OpenDocument | None,
        loaded: Loaded,
    ) -> None:
        document = loaded.document
        if replacing is not None and not loaded.native:
            asked = replacing.document.problem
            document = editing.with_problem(
                document,
                rule=asked.rule,
                objective=asked.objective,
                connected=asked.connected,
                rounds=asked.rounds,
            )
        elif loaded.format == "wtdp":
            document = editing.with_rule(document, "weighted-total-domination")
        elif not loaded.native and not document.graph.zero_injection.any():  # marks mean a power grid
            document = under_current_rule(self._workspace, document)
        if loaded.graphs > 1:
            name = f"{name} ({loaded.index + 1:,} of {loaded.graphs:,})"
        origin = (
            Origin(path, loaded.format, loaded.index, loaded.graphs) if path and not loaded.native else None
        )
        opened = self._add(OpenDocument(document, name, path if loaded.native else None, origin), replacing)
        if path is not None:
            self._remember(path)
        if loaded.notes or loaded.alternatives:
            size = f"{counted(document.graph.n, 'vertex')} and {counted(document.graph.m, 'edge')}"
            choices = []
            if again is not None and loaded.alternatives:
                reread = partial(self._read_as, again, loaded.alternatives, opened)
                choices.append(Choice("Read As…", "Read the same file as another format", reread))
            self._notices.tell(" ".join([f"{_TITLES[loaded.format]}, {size}.", *loaded.notes]), choices)

    def _read_as(
        self,
        again: Callable[[str, OpenDocument | None], None],
        likely: tuple[str, ...],
        replacing: OpenDocument | None,
    ) -> None:
        names = [*likely, *(f.name for f in formats.FORMATS if f.can_read and f.name not in likely)]
        index = dialogs.pick(self._window, "Read As", "Read it as:", [_TITLES[name] for name in names])
        if index is not None:
            again(names[index], replacing)

    def _add(self, opened: OpenDocument, replacing: OpenDocument | None = None) -> OpenDocument:
        finish_typing()
        current = self._workspace.current
        if (
            replacing is None
            and not current.history.count()
            and (current is self._placeholder or not current.size)
        ):
            replacing = current
        self._notices.clear("hint", "note", "problem")
        self._workspace.add(opened, None if replacing is None or replacing.unsaved else replacing)
        self.opened.emit()
        return opened

    def _offer_neighbours(self) -> None:
        origin = self._workspace.current.origin
        self._notices.clear("neighbours", "note")
        if origin is not None and origin.graphs > 1:
            steps = [
                Choice(word, f"The {word.lower()} graph of this file", partial(self.step, by))
                for word, by in (("Previous", -1), ("Next", 1))
            ]
            self._notices.tell(f"Graph {origin.index + 1:,} of {origin.graphs:,}", steps, "neighbours")

    def _remember(self, path: Path) -> None:
        paths = [path, *(other for other in self.recent if other != path)]
        self._settings.setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])


def under_current_rule(workspace: Workspace, document: Document) -> Document:
    """A new graph goes on with the rule being studied, except that it has no zero-injection marks."""
    return editing.with_problem(document, rule=replace(workspace.problem.rule, zero_injection=False))
