"""The ways in which a computation is refused."""


class InputError(ValueError):
    """The input is malformed, unphysical or past a stated limit."""


class ConvergenceError(ArithmeticError):
    """The digits asked for could not be established."""


class NotCertifiedError(ConvergenceError):
    """A proof did not close. This says nothing against the value."""
