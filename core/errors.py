"""The one error that means "your input", as opposed to a fault of ours."""


class InputError(ValueError):
    """Bad input. The message is a whole sentence for the user, naming the cause."""
