"""The papers' constructions. Each opens its result in a new tab, with the new vertices selected."""

from collections.abc import Callable
from functools import partial

from core.constructions import CONSTRUCTIONS, Construction
from core.document import Document
from core.links import Link
from gui.actions import Action
from gui.panels.constructions import FormulaDialog, open_result
from gui.shell import Shell

_MENU = "Graph/Constructions"
#: What a document must have for a construction to change anything.
_NEEDS: dict[str, Callable[[Document], object]] = {
    "remove-exclusions": lambda document: document.problem.exclude,
    "remove-inclusions": lambda document: document.problem.include,
    "remove-implications": lambda document: len(document.graph.links[Link.IMPLICATION]),
    "remove-boosters": lambda document: len(document.graph.links[Link.BOOSTER]),
    "remove-zero-injection": lambda document: not document.graph.zero_injection.all(),
    "domination-to-weak": lambda document: document.graph.n,
}


def install(shell: Shell) -> None:
    def action(own: Construction) -> Action:
        def build() -> None:
            lemma = own.description.partition(":")[0]
            open_result(shell, lemma, partial(own.build, shell.workspace.document))

        needs = _NEEDS[own.name]
        return Action(
            own.name, own.title, own.description, build, enabled=lambda: needs(shell.workspace.document)
        )

    tip = "Lemma 10: a monotone formula as a grid, which sensors on its inputs evaluate"
    formula = Action("circuit", "Circuit of a Formula…", tip, lambda: FormulaDialog(shell).open())
    shell.actions.add(_MENU, 30, [formula, *map(action, CONSTRUCTIONS.values())])
