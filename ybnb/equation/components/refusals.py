"""Why `components` gives no list, and what to do instead."""


class Declined(Exception):
    """One route cannot answer. Its text is a clause that says why."""


class StalledError(ValueError):
    """The case distinctions have met equations on which none of their moves works."""


class OutOfRangeError(ValueError):
    """No route answers. The `cause` and the `remedy` are a sentence each."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy

    def __str__(self) -> str:
        return f"{self.cause}. {self.remedy}"


class FloatsOutOfRangeError(OutOfRangeError, TypeError):
    """The same for an A that holds floats. Programs may catch it as either kind of error."""
