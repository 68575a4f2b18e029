"""Numbers and lists as they appear in sentences."""

from collections.abc import Sequence


def number(value: float) -> str:
    """The shortest text that reads back as `value`, without a trailing ".0"."""
    return str(int(value)) if value == int(value) and abs(value) < 1e16 else repr(float(value))


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """ "1 fort", "1,200 forts"; "vertex" knows its own plural."""
    plural = plural or (singular[:-2] + "ices" if singular.endswith("vertex") else singular + "s")
    return f"{count:,} {singular if count == 1 else plural}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """ "a", "a and b", "a, b and c", or the first few and how many more."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
