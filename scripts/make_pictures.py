"""Write docs/pictures. Run: python -m scripts.make_pictures

The screenshot is of the real window, drawn off screen, with settings of its own.
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import examples
from core.document import Document
from core.figures.figure import Figure, Format, Rounds
from core.figures.style import PRINT
from gui.figures.exporting import exported
from gui.main_window import MainWindow

PICTURES = Path(__file__).resolve().parents[1] / "docs" / "pictures"


def ieee14(*sensors: str) -> Document:
    document = examples.load("ieee14")
    return replace(document, chosen=document.graph.vertices(sensors))


def screenshot(document: Document, path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        settings = QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat)
        settings.setValue("appearance", "light")
        window = MainWindow(settings, Path(folder))
        window.resize(1180, 700)
        window.show()
        workspace = window.shell.workspace
        workspace.edit("Place Sensor", replace(workspace.document, chosen=document.chosen))
        workspace.current.history.setClean()
        QTest.qWait(500)
        if not window.grab().save(str(path)):
            raise OSError(f"Could not write {path}.")
        window.close()
        settings.sync()


def main() -> None:
    os.environ.update(QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="1.5")
    application = QApplication(["Fortscope"])
    application.setStyle("Fusion")
    PICTURES.mkdir(exist_ok=True)
    figures = {
        "ieee14.gif": Figure(Rounds(ieee14("2", "6")), Format.GIF, legend=True, caption=True, width=840),
        "strip.png": Figure(Rounds(ieee14("2", "9")), Format.PNG, PRINT, legend=True, width=1600),
    }
    for name, figure in figures.items():
        (PICTURES / name).write_bytes(exported(figure).data)
    screenshot(ieee14("2"), PICTURES / "window.png")


if __name__ == "__main__":
    main()
