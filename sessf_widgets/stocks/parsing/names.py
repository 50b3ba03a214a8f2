"""What a column's header means: which quantity, and in what unit."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache

from sessf_widgets.stocks.parsing import lexicon
from sessf_widgets.stocks.parsing.lexicon import MULTIPLES, NOT_WEIGHTS, OF_SHOTS, WEIGHTS, Kind

WEAK = 5
"""The rank of a role's less usual names."""
ROLES = tuple(name for name, role in lexicon.ROLES.items() if "yearly" in role.kinds)
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ð": "d", "þ": "th", "ł": "l"})


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _ranks(kind: Kind) -> dict[str, dict[str, float]]:
    """Each name's roles in that kind of table. Outside a yearly one, its place in its list ranks it too."""
    ranks: dict[str, dict[str, float]] = defaultdict(dict)
    for name, role in lexicon.ROLES.items():
        lists = (
            *enumerate(role.names),
            (WEAK - 1, role.of_a_shot * (kind == "logbook")),
            (WEAK, role.less_usual),
        )
        for tier, spellings in lists if kind in role.kinds else ():
            for place, spelling in enumerate(filter(None, spellings.split("|"))):
                rank = tier if kind == "yearly" else tier + place / 100
                ranks[unaccented(spelling).replace(" ", "")].setdefault(name, rank)
    return dict(ranks)


_ANOTHER_QUANTITY = re.compile(r"tac|quota|limit|allowable|advice|effort|hours|days|shots|hooks|value|price")

_SHORT = {"thousand t": "kt", "thousand lb": "klb"}
TONNES_PER = {name: float(unit.size) for name, unit in WEIGHTS.items()} | {
    _SHORT.get(f"{times} {name}", f"{times} {name}"): multiple.size * unit.size
    for times, multiple in MULTIPLES.items()
    for name, unit in WEIGHTS.items()
}
_BASE, _TIMES = ("|".join(unit.pattern for unit in units.values()) for units in (WEIGHTS, MULTIPLES))
_WEIGHT = re.compile(
    rf"\b(?:(?P<before>{_TIMES})(?: of| de)? ?)?(?P<base>{_BASE})(?: (?:in )?(?P<after>{_TIMES}))?\b"
)
_POWER = re.compile(r"(?<![\d.])(?:10 ?(?:\^|\*\*) ?(\d)|10([²³⁶])|1[eE]\+?0?(\d))(?!\d)")
_BRACKETED = re.compile(r"[(\[](.*?)[)\]]")
_PER_SHOT = "( (per )?(h|hr|hour|shot|day|yr|year))?"
_TRAILING_UNIT = re.compile(rf"(?: in| en| i)? ({_WEIGHT.pattern}){_PER_SHOT}$")
_TRAILING_MEASURE = re.compile(
    rf" (?:in )?({'|'.join(unit for units in OF_SHOTS.values() for unit in units)}|h|hr|hrs|hours|deg|dd)$"
)
_NOT_A_WEIGHT = re.compile(rf"%|\$|\b(percent|per cent|pct|rate|proportion|fraction|{NOT_WEIGHTS})\b")
_LABELLED_INDEX = re.compile(
    r"(.+ )?(cpue|catch rate) .+|.+ (cpue|catch rate)|index .+|ce \d+|(.+ )?(survey|acoustic|biomass) index"
)
_ABOUT_AN_INDEX = re.compile(
    r"%|\b(se|sem|cv|sd|dev|stdev|var|variance|err|error|stderr|\w*sigma|lower|upper|lwr|upr|lo|hi|"
    r"low|high|[lu]?c[il]|min|max|log|ln"
    r"|geo\w*|nom|nominal|raw|unstand\w*|old|last|prev\w*|pred\w*|fit\w*|resid\w*|target|limit|records|n"
    r"|weights?|ratio|change|mean|avg|average|scaled|smooth\w*|discards?|source|notes?|comments?|units?)\b"
)
_COUNT_BEHIND_AN_INDEX = re.compile(
    r"(cpue|index) (effort|hauls|shots|tows|sets|stations|samples|sample size|count|obs|year|month|flag|type"
    r"|name|id)"
)
_NO_AMOUNT = r"(?<![\d,.] )(?<![\d,.])((?<=[(\[])|(?<=\bin )|(?<=[:x×] )|(?!1 ?000))"
"""'In 1000 t' gives a unit, while 'a TAC of 1000 t' and '25 000 t' give amounts."""
_MENTIONS = {
    (word, unit): re.compile(rf"\b({pattern})\b(?! ?(/|per\b|h))", re.IGNORECASE)
    for word, unit, pattern in (
        (
            "millions of pounds",
            "million lb",
            rf"{_NO_AMOUNT}({MULTIPLES['million'].pattern})( of)? ?(lbs?|pounds)",
        ),
        (
            "thousands of pounds",
            "klb",
            rf"{_NO_AMOUNT}({MULTIPLES['thousand'].pattern})( of)? ?(lbs?|pounds)",
        ),
        ("kilograms", "kg", WEIGHTS["kg"].pattern),
        (
            "thousands of tonnes",
            "kt",
            rf"{_NO_AMOUNT}({MULTIPLES['thousand'].pattern})( of| de)? ?({WEIGHTS['t'].pattern})",
        ),
        ("millions of tonnes", "million t", rf"{_NO_AMOUNT}millions?( of)? ({WEIGHTS['t'].pattern})"),
        ("pounds", "lb", rf"(?<!\d )({WEIGHTS['lb'].pattern})"),
    )
}


def _in_full(text: str) -> str:
    """With 10^3 written as 1000."""
    if "10" not in text and "1e" not in text.lower():
        return text
    return _POWER.sub(lambda power: f" {10 ** unicodedata.digit(power[power.lastindex or 0])} ", text)


def simplified(text: str) -> str:
    """Lower-case words with single spaces."""
    return " ".join(re.findall(r"[^\W_]+|[%$]", unicodedata.normalize("NFKC", _in_full(text)).casefold()))


@lru_cache(maxsize=1024)
def split(header: str) -> tuple[str, str]:
    """A header's name and its qualifier: ('catch', 'kg') from 'Catch (kg)' or 'catch_kg'."""
    text = unicodedata.normalize("NFKC", re.sub("[¹²³⁰⁴-⁹ᵃ-ᶻ]", "", _in_full(header)))
    name = simplified(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _BRACKETED.sub(" ", text)))
    if trailing := _TRAILING_UNIT.search(name):
        return name[: trailing.start()], trailing[1]
    return name, simplified(" ".join(_BRACKETED.findall(text)))


def split_measure(header: str) -> tuple[str, str]:
    """The same for a logbook's column: ('depth', 'm') from 'Depth (m)' or 'depth_m'."""
    name, unit = split(header.replace("²", "2"))
    trailing = _TRAILING_MEASURE.search(name)
    return (name[: trailing.start()], trailing[1]) if trailing else (name, unit)


@lru_cache(maxsize=4096)
def roles_of(header: str, kind: Kind) -> Mapping[str, float]:
    """Each role that a header names in that kind of table, with how good a name it is (0 is best)."""
    name, unit = split(header)
    spellings = (simplified(header), split_measure(header)[0]) if kind == "logbook" else (name,)
    found = next(filter(None, (_ranks(kind).get(unaccented(one).replace(" ", "")) for one in spellings)), {})
    return {} if found.keys() & {"catch", "total"} and _ANOTHER_QUANTITY.fullmatch(unit) else found


def meaning(header: str, kind: Kind = "yearly") -> tuple[str, float] | None:
    """The role for which it is the best name, and that rank."""
    return min(roles_of(header, kind).items(), key=lambda item: item[1], default=None)


def labels_an_index(header: str) -> bool:
    """Whether a header is that of one index among several, as 'CPUE (trawl)', 'cpue2' or 'Survey index'."""
    return bool(_LABELLED_INDEX.fullmatch(words(header))) and not is_about_a_series(header)


def is_about_a_series(header: str) -> bool:
    """Whether a header is that of an error, a fit or a note, and not of the data."""
    return bool(_ABOUT_AN_INDEX.search(words(header)) or _COUNT_BEHIND_AN_INDEX.fullmatch(words(header)))


def is_of_errors(title: str) -> bool:
    """Whether a file's name says that it holds standard errors, as JABBA's does."""
    return bool(re.search(r"^(se|cv)[A-Z]|(?i:(?<![a-z])(se|ses|cv|cvs|stderr|errors?)(?![a-z]))", title))


def words(text: str) -> str:
    """Simplified, and parted where a capital or a number begins."""
    return simplified(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", text))


def qualifier(header: str) -> str:
    return split(header)[1]


@lru_cache(maxsize=4096)
def weight_unit(text: str) -> str | None:
    """The unit of weight that simplified words give, with any multiple, as a key of `TONNES_PER`."""
    if not (found := _WEIGHT.search(text)):
        return None
    base = next(name for name, unit in WEIGHTS.items() if re.fullmatch(unit.pattern, found["base"]))
    if not (part := next((part for part in ("before", "after") if found[part]), None)):
        return base
    times = next(
        name for name, unit in MULTIPLES.items() if re.match(unit.pattern, text[found.start(part) :])
    )
    return _SHORT.get(f"{times} {base}", f"{times} {base}")


def unit_of(header: str) -> str | None:
    """The one in its qualifier, or else anywhere in it, as in 'lbs_landed'."""
    return weight_unit(qualifier(header)) or weight_unit(re.sub(r"\bm?t\b", "", simplified(header)))


def is_weight_unit(text: str) -> bool:
    return bool(_WEIGHT.fullmatch(text))


def without_weight(text: str) -> str:
    return " ".join(_WEIGHT.sub(" ", text, count=1).split())


def is_not_a_weight(header: str) -> bool:
    """Whether it has a count, a share, or a multiple that is no part of a known unit."""
    rest = without_weight(qualifier(header))
    is_scaled = rest != qualifier(header) and re.fullmatch(r"(x ?)?10+", rest)
    return bool(is_scaled or rest == "fish" or _NOT_A_WEIGHT.search(without_weight(simplified(header))))


def mentioned_unit(text: str) -> tuple[str, str] | None:
    """A unit other than tonnes that prose gives weights in, not catch rates: its name and its symbol."""
    return next((unit for unit, pattern in _MENTIONS.items() if pattern.search(text)), None)
