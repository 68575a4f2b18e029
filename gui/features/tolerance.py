"""Trying faults and leaks on a set: two studies, the Leak tool and their menu entries."""

from dataclasses import replace

from core.problem import takes
from gui.actions import Action
from gui.features.tools import add_tool
from gui.panels.studies.faults import Faults
from gui.panels.studies.leaks import Leaks
from gui.panels.studies.panel import StudiesPanel
from gui.shell import Shell
from gui.tools.leak_tool import LeakTool, toggle_leaks


def install(shell: Shell) -> None:
    workspace, studies = shell.workspace, shell.side.panels["Studies"]
    assert isinstance(studies, StudiesPanel)

    def may_leak() -> bool:
        return takes(workspace.problem.rule, "leaks")

    def selected() -> tuple[int, ...]:
        return workspace.selection.vertices

    def find_worst() -> None:
        studies.open(Leaks)
        studies.studies[Leaks].restart()

    def on_tool() -> None:
        if shell.toolbox.tool.name == LeakTool.name:
            studies.open(Leaks)

    add_tool(shell, LeakTool(shell.toolbox.context))
    shell.toolbox.changed.connect(on_tool)
    shell.actions.add(
        "Solve",
        45,
        [
            Action(
                "try-faults",
                "What If One Fails?",
                "What is lost when each chosen vertex fails, and how often each vertex is seen directly",
                lambda: studies.open(Faults),
                enabled=lambda: takes(workspace.problem.rule, "faults"),
            ),
            Action(
                "worst-leaks",
                "Find the Worst Leaks",
                "Zero forcing and power domination: place the leaks that stop the chosen set soonest",
                find_worst,
                enabled=may_leak,
            ),
        ],
    )
    shell.actions.add(
        "Edit",
        60,
        [
            Action(
                "mark-leak",
                "Leak",
                "The selected vertices cannot force in the run; the solver pays this no heed",
                lambda: toggle_leaks(workspace, selected()),
                enabled=lambda: may_leak() and selected(),
                checked=lambda: bool(selected()) and workspace.document.rule.leaky.issuperset(selected()),
            ),
            Action(
                "clear-leaks",
                "Mend All Leaks",
                "Take away every leak that has been placed",
                lambda: workspace.edit("Mend All Leaks", replace(workspace.document, leaky=frozenset())),
                enabled=lambda: workspace.document.leaky,
            ),
        ],
    )
