"""The one error that callers handle."""


class InputError(ValueError):
    """A recording, labelled set or model cannot be used. The message names the cause."""
