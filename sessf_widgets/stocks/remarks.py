"""What a reader has to say of its work, gathered as it goes."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sessf_widgets.words import listing, quoted


@dataclass(frozen=True)
class Remarks:
    notes: list[str] = field(default_factory=list)
    """What was added up, converted, filled or left out."""
    warnings: list[str] = field(default_factory=list)
    """What was a guess, or should change what the reader does."""
    assumed: list[str] = field(default_factory=list)
    """The guesses that keep a result from being sound, each as words to follow "It assumes"."""


def some(items: Iterable[str], most: int = 8) -> str:
    """A listing of the distinct items, cut short."""
    distinct = list(dict.fromkeys(items))
    return listing([*distinct[:most], *[f"{len(distinct) - most:,} more"] * (len(distinct) > most)])


def named(headers: Iterable[object], most: int = 20) -> str:
    return some(map(quoted, headers), most)
