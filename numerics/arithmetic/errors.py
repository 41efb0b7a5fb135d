"""The ways in which a computation is refused."""


class InputError(ValueError):
    """The input is malformed, unphysical or past a stated limit.

    The message is one line that names the cause. The command prints it, and exits with 2.
    """


class ConvergenceError(ArithmeticError):
    """The digits asked for could not be established.

    No value is returned in place of the right one. The command exits with 1.
    """


class NotCertifiedError(ConvergenceError):
    """The proof of `certify` did not close. This says nothing against the value."""
