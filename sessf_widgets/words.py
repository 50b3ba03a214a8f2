"""Numbers, years and lists as they are written in sentences."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby


def tonnes(value: float) -> str:
    return f"{value:,.2g} t" if 0 < abs(value) < 1 else f"{value:,.1f} t"


def rounded(value: float) -> str:
    """An estimate to three significant figures, since a model's tonnes are no more precise."""
    return f"{float(f'{value:.3g}'):,.12g}"


def percent(fraction: float) -> str:
    return f"{100 * fraction:.3g}%" if abs(fraction) < 1 else f"{fraction:,.0%}"


def called(title: str) -> str:
    """A method's title as it stands within a sentence: Tier 4, but the gradient rule."""
    if "Tier" in title or " " not in title:
        return title if "Tier" in title else f"the {title} method"
    return "the " * title.endswith(("rule", "model")) + (
        title if title[1].isupper() else title[0].lower() + title[1:]
    )


def opening(title: str) -> str:
    """The same, to begin a sentence."""
    return (words := called(title))[0].upper() + words[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def span(years: tuple[int, int]) -> str:
    first, last = years
    return str(first) if first == last else f"{first}–{last}"


def listing(items: Iterable[str]) -> str:
    """'a', 'a and b', or 'a, b and c'."""
    *rest, last = items
    return f"{', '.join(rest)} and {last}" if rest else last


def year_list(years: Iterable[int]) -> str:
    """Years with their runs joined: '1986–1989, 1992 and 1995'."""
    runs = groupby(enumerate(sorted(years)), key=lambda item: item[1] - item[0])
    members = ([int(year) for _, year in run] for _, run in runs)
    return listing(span((run[0], run[-1])) for run in members)


def change(new: float, old: float) -> str:
    """'up 22% on', 'down 13% on' or 'about the same as', to stand before the name of `old`."""
    relative = new / old - 1
    if abs(relative) < 0.005:
        return "about the same as"
    return f"{'up' if relative > 0 else 'down'} {abs(relative):,.0%} on"


def quoted(text: object, longest: int = 60) -> str:
    """A user's own text, kept to one short line."""
    line = " ".join(str(text).split())
    return f"'{line[:longest]}…'" if len(line) > longest else f"'{line}'"


def as_key(text: object) -> str:
    """A setting's name, from a header or a flag in any case."""
    return re.sub(r"[-\s]+", "_", str(text).strip().lower()).strip("_")


def slug(title: str) -> str:
    """A title as the stem of a file's name."""
    return "-".join(re.findall(r"[^\W_]+", title.lower()))[:100] or "stock"


def renamed(message: str, names: Mapping[str, str]) -> str:
    """A message with each setting in backticks called what its reader knows it as: a flag or a label."""
    return re.sub(r"`([a-z][a-z0-9_]*)`", lambda match: names.get(match[1], match[1]), message)
