"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Data or a setting that cannot be used. The message gives the cause and the remedy.

    A message names a setting in backticks, which the command line turns into its flag and a panel into
    its label. `setting` is the one most likely to put things right, and `choices` are values for it.
    """

    def __init__(self, message: str, *, setting: str | None = None, choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.setting = setting
        self.choices = tuple(choices)

    def within(self, place: str) -> "InputError":
        """The same error, saying which file or table it arose in."""
        return InputError(f"{place}: {self}", setting=self.setting, choices=self.choices)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Make any error say which file or table it arose in."""
    try:
        yield
    except InputError as error:
        raise error.within(place) from None


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    by_lower_case = {option.lower(): option for option in known}
    if nearest := get_close_matches(name.lower(), by_lower_case, n=1):
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    return f"Choose from: {', '.join(by_lower_case.values())}." if by_lower_case else "Leave it out."
