"""The one error that means "your input", as opposed to a fault of ours."""


class InputError(ValueError):
    """Bad input. It is a `ValueError`, and its message is a whole sentence that names the cause."""
