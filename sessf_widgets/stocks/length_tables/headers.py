"""What a header says of a column of fish lengths: that it is one, its unit and which part of a bin."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.lexicon import FISH_LENGTHS

CM_PER = {name: float(unit.size) for name, unit in FISH_LENGTHS.items()}
_UNITS = {name: unit.pattern for name, unit in FISH_LENGTHS.items()}
_PARTS = {
    "middles": r"mid ?points?|mids?|middles?|cent(re|er)s?",
    "lower-edges": r"lower|low|lo|lwr|from|start|min|left|floor|below",
    "upper-edges": r"upper|hi|high|upr|to|end|max|right",
}
_LENGTH = (
    r"lengths?|len|lngt|lgth|lth|[tfs]l|l[tf]|lcf|l|sizes?|tallas?|longueur|taille|lengde|langd|lange|laenge"
    r"|lengte|lengd|comprimento|lunghezza|lenclass|lngtclass|lengthclass|lbin|lmids?|midlength|lenmids?"
)
_OF_A_FISH = r"fish|total|fork|standard|caudal|carapace|mantle|shell|body|furcal|horquilla"
_OF_A_BIN = r"bins?|class(es)?|groups?|intervals?|category|range|edges?|bounds?|limits?"
_FILLER = r"in|en|of|the|de|la|nearest|measured"
_SAYS_LENGTHS = re.compile(
    r"\b(lengths?|lens?|lfd?|lfq|lfreq|lcomps?|tallas?|longueurs?|(size|len|length) ?(comp|freq)\w*)\b"
)


class LengthHeader(NamedTuple):
    unit: str
    part: str
    """A choice of `length_bins`, or nothing."""
    is_of_fish: bool
    """Whether it cannot be the length of a tow or a net."""
    is_bare_bin: bool
    """Whether it says only 'Bin' or the like, which could be of ages too."""


def _first(patterns: Mapping[str, str], words: str) -> str:
    return next((key for key, pattern in patterns.items() if re.search(rf"\b({pattern})\b", words)), "")


def _words(text: str) -> str:
    return names.unaccented(names.words(text))


def unit_in(text: str) -> str:
    return _first(_UNITS, _words(text))


def says_lengths(text: str) -> bool:
    return bool(_SAYS_LENGTHS.search(_words(text))) and not says_ages(text)


def says_ages(text: str) -> bool:
    return bool(re.search(r"\b(ages?|agecomps?|alk)\b", _words(text)))


@lru_cache(maxsize=4096)
def length_header(header: str) -> LengthHeader | None:
    """None for any other header, such as 'Mean length', 'Tow length' or 'Length (km)'."""
    words = _words(header)
    if words.replace(" ", "").startswith("lmid"):
        words = f"mid {words.replace(' ', '', 1) if words.startswith('l ') else words}"
    unit, part = _first(_UNITS, words), _first(_PARTS, re.sub(r"\bto (the )?nearest\b", "", words))
    known = "|".join([*_UNITS.values(), *_PARTS.values(), _OF_A_FISH, _OF_A_BIN, _FILLER])
    rest = re.sub(rf"\b({known})\b", "", words).split()
    is_named = bool(rest) and all(re.fullmatch(_LENGTH, word) for word in rest)
    is_bin = not rest and bool(re.search(r"\b(bins?|mid ?points?|lower|upper|cm|mm)\b", words))
    if not (is_named or is_bin):
        return None
    is_of_fish = bool(unit or re.search(r"\b(fish|fork|standard|carapace|mantle|[tfs]l|lcf)\b", words))
    return LengthHeader(unit, part, is_of_fish, is_bin and not unit)


def is_of_measured_fish(headers: Sequence[str], roles: Mapping[str, Sequence[int]]) -> bool:
    """Whether a table with a logbook's columns, in `roles`, has a row for each fish or length instead."""
    lengths = [found for header in headers if (found := length_header(header))]
    if not lengths or "effort" in roles:
        return False
    if "catch" not in roles:
        return True
    is_weight = names.split(headers[roles["catch"][0]])[0] in ("weight", "wt")
    return is_weight and any(found.is_of_fish and not found.is_bare_bin for found in lengths)
