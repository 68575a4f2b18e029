"""The fort debugger: its two tools, its panel and its menu entries."""

from core.graph import Vertices
from gui.actions import Action
from gui.features.tools import add_tool
from gui.open_document import Selection
from gui.panels.forts.panel import FortsPanel
from gui.shell import Shell
from gui.tools.fort_tool import FortTool, WhyTool


def install(shell: Shell) -> None:
    workspace, toolbox = shell.workspace, shell.toolbox
    panel = FortsPanel(shell)
    shell.side.add("Forts", panel, 30)

    def paint(vertices: Vertices) -> None:
        panel.open_at(panel.paint)
        panel.paint.set_painted(vertices)

    def explain() -> None:
        panel.open_at(panel.why)
        panel.why.point()

    def explain_stall() -> None:
        workspace.current.select(Selection())
        explain()

    def prove() -> None:
        panel.open_at(panel.proof)
        panel.proof.begin()

    def list_all() -> None:
        panel.open_at(panel.listing)
        panel.listing.source.setCurrentIndex(1)
        panel.listing.search()

    def on_tool() -> None:
        if toolbox.tool.name == "fort":
            paint(panel.paint.painted)
        elif toolbox.tool.name == "why":
            explain()
        elif toolbox.tool.name == "place" and panel.paint.isVisible():
            panel.turn_to(panel.why)  # the painted set would hide what a click does

    add_tool(shell, FortTool(toolbox.desk, lambda: panel.paint.painted, paint))
    add_tool(shell, WhyTool(toolbox.desk, explain))
    toolbox.changed.connect(on_tool)
    panel.buttons[panel.paint].clicked.connect(lambda: toolbox.take("fort"))
    shell.actions.add(
        "Solve",
        30,
        [
            Action(
                "why-stuck",
                "Why Is It Stuck?",
                "Show the minimal forts that the chosen set misses",
                explain_stall,
            ),
            Action(
                "why-vertex",
                "Why This Vertex?",
                "Why the selected vertex is observed, unobserved or needed",
                explain,
                enabled=lambda: len(workspace.selection.vertices) == 1,
            ),
            Action("why-optimal", "Why Is This Optimal?", "Show forts that no better set can hit", prove),
            Action(
                "find-forts", "Find Minimal Forts", "List all minimal forts, or find a minimum one", list_all
            ),
        ],
    )
