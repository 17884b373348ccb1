"""The one error that users are meant to see."""


class InputError(ValueError):
    """A model, project file, price list or argument was refused. The message says which, and why."""


class CannotBuildError(InputError):
    """The building cannot be made in the option asked for."""
