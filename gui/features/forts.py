"""The Forts panel."""

from gui.panels.forts import FortsPanel
from gui.shell import Shell


def install(shell: Shell) -> None:
    shell.side.add("Forts", FortsPanel(shell), 30)
