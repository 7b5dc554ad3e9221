"""What the module raises, and what it warns with."""


class Error(Exception):
    """Bad input, or a command that failed. The message gives the cause and the remedy."""

    __module__ = "qcolor"


class NotFound(Error):
    """`find` has no coloring. That proves nothing, unless the message says that there is none."""

    __module__ = "qcolor"


class Warning(UserWarning):
    """A doubt of the command, such as about how it read a file, or that a job is incomplete."""

    __module__ = "qcolor"
