"""What the window can do. Each module's `install(shell)` adds its actions, tools and panels."""

from gui.features import (
    arranging,
    clipboard,
    editing,
    families,
    figures,
    files,
    finding,
    forts,
    hints,
    operations,
    playing,
    rules,
    solving,
    studies,
    tools,
    viewing,
)

#: In this order: a feature may use the actions of those before it.
FEATURES = (
    tools.install,
    files.install,
    families.install,
    editing.install,
    clipboard.install,
    figures.install,
    finding.install,
    operations.install,
    arranging.install,
    rules.install,
    playing.install,
    viewing.install,
    solving.install,
    studies.install,
    forts.install,
    hints.install,
)
