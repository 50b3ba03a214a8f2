"""What a column's header means: which quantity, and in what unit."""

import re
import unicodedata
from functools import lru_cache

_STANDARDISED = ("standardised", "standardized", "std", "stand")

# Each role's names, in order of preference. Two columns of the same rank are ambiguous.
_SYNONYMS = {
    "year": ("year|yr|years|calendar year", "fishing year|financial year|season|fishing season|fy", "date"),
    "catch": ("catch|catches|ct|landings|landing|landed|landed catch|retained|retained catch|yield|harvest",),
    "discards": ("discards|discard|discarded|discarded catch|discard catch|total discards",),
    "total": ("total|total catch|total removals|removals|total kill",),
    "state": ("state|state catch|state catches|state landings",),
    "cpue": (
        "|".join(f"{word} {name}|{name} {word}" for word in _STANDARDISED for name in ("cpue", "catch rate")),
        "cpue|ce|catch rate|catch rates|catch per unit effort|catch per unit of effort|cpue index",
        "index|abundance index|index of abundance|relative abundance",
    ),
    "tac": ("tac|total allowable catch|agreed tac", "quota"),
    "stock": ("stock|stock name|stock id", "species|species name|common name"),
}
WEAK = 5
"""The rank of the names below, which count only over cells that suit the role and yield to those above."""
_LESS_USUAL = {
    "year": "time|time c|period|yyyy|yy|fish year|fishery year|catch year|landing year|survey year|year "
    "ending|fiscal year|quota year|year month|month year|time "
    "period|ano|anio|anos|annee|an|anno|jahr|jaar|ar|aar|vuosi|rok|tahun|год|年|年度|年份|연도|temporada|saison|fecha|periodo",
    "catch": "total landings|total landed|landed weight|catch weight|live weight|nominal catch|annual catch"
    "|reported catch|reported landings|wanted catch|caton|obs c|captura|capturas|capture|captures|catture"
    "|prises|desembarque|desembarques|desembarco|desembarcos|debarquements|debarquement|sbarchi|fangst"
    "|fangster|landinger|landningar|fang|fange|anlandungen|vangst|aanvoer|afli|saalis|улов|вылов|漁獲量"
    "|渔获量|어획량",
    "discards": "unwanted catch|dead discards|discard "
    "weight|descarte|descartes|rejets|rejeicoes|utkast|udsmid|brottkast|ruckwurf|ruckwurfe|scarti",
    "total": "total catches|captura total|capturas totales|captures totales|totale|totalt|totaal|gesamt",
    "cpue": "obs i|lpue|indice|indeks|indice de abundancia|indice d abondance|cpue estandarizada"
    "|cpue standardisee|cpue padronizada",
    "tac": "total tac|tac total|tacc|total quota|annual tac|annual quota|catch quota|catch limit|acl"
    "|annual catch limit|total allowable commercial catch|cuota|cota|kvote|kvot|totalkvote|aflamark",
    "stock": "asfis species|scientific name|species code|fish stock|fishstock|taxon|especie|especies|espece"
    "|especes|specie|art|fischart|soort|tegund",
}
ROLES = tuple(_SYNONYMS)
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ð": "d", "þ": "th", "ł": "l"})


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


_MEANINGS = {
    unaccented(name).replace(" ", ""): (role, rank)
    for role, ranks in _SYNONYMS.items()
    for rank, names in (*enumerate(ranks), (WEAK, _LESS_USUAL.get(role, "")))
    for name in filter(None, names.split("|"))
}
_ANOTHER_QUANTITY = re.compile(r"tac|quota|limit|allowable|advice|effort|hours|days|shots|hooks|value|price")

TONNES_PER = {
    "t": 1.0,
    "kg": 1e-3,
    "kt": 1e3,
    "lb": 0.00045359237,
    "klb": 0.45359237,
    "short tons": 0.90718474,
}
_THOUSAND = r"((x ?)?(1 ?)?000s? ?|thousands?( of)? |miles de |mil |milliers de |tusen )"
_UNITS = {
    "kt": rf"kt|{_THOUSAND}(t|mt|tonnes|tons|tonn|toneladas)|kilotonnes",
    "klb": rf"klbs?|{_THOUSAND}(lbs?|pounds)",
    "short tons": r"(short|us) tons?",
    "t": r"t|mt|tonnes?|tons?|metric (tons?|tonnes?)|tlw|tonn|tonnen|toneladas?|tonnellate|тонн|トン",
    "kg": r"kgs?|kilos?|kilogram(me|o|a|m)?s?|кг",
    "lb": r"lbs?|pounds|libras",
}
_BRACKETED = re.compile(r"[(\[](.*?)[)\]]")
_TRAILING_UNIT = re.compile(
    rf"(?: in| en| i)? ({'|'.join(_UNITS.values())})( (per )?(h|hr|hour|shot|day|yr|year))?$"
)
_NOT_A_WEIGHT = re.compile(
    r"%|\$|\b(percent|per cent|pct|rate|proportion|fraction|numbers?|no|n|g|\d*000s?|thousands?|millions?)\b"
)
_LABELLED_INDEX = re.compile(
    r"(.+ )?(cpue|catch rate) .+|.+ (cpue|catch rate)|index .+|ce \d+|(.+ )?(survey|acoustic|biomass) index"
)
_ABOUT_AN_INDEX = re.compile(
    r"%|\b(se|cv|sd|dev|var|variance|err|error|stderr|sigma|lower|upper|lo|hi|low|high|[lu]?c[il]|min|max|log|ln"
    r"|geo\w*|nom|nominal|raw|unstand\w*|old|last|prev\w*|pred\w*|fit\w*|resid\w*|target|limit|records|n"
    r"|weights?|ratio|change|mean|avg|average|scaled|smooth\w*|discards?|source|notes?|comments?|units?)\b"
)
_COUNT_BEHIND_AN_INDEX = re.compile(
    r"(cpue|index) (effort|hauls|shots|tows|sets|stations|samples|sample size|count|obs|year|month|flag)"
)
_NO_AMOUNT = r"(?<![\d,.] )(?<![\d,.])((?<=[(\[])|(?<=\bin )|(?<=[:x×] )|(?!1 ?000))"
"""'In 1000 t' gives a unit, while 'a TAC of 1000 t' and '25 000 t' give amounts."""
_MENTIONS = {
    (word, unit): re.compile(rf"\b({pattern})\b(?! ?(/|per\b|h))", re.IGNORECASE)
    for word, unit, pattern in (
        ("kilograms", "kg", _UNITS["kg"]),
        ("thousands of tonnes", "kt", rf"{_NO_AMOUNT}({_UNITS['kt']})"),
        ("pounds", "lb", rf"(?<!\d )({_UNITS['lb']})"),
    )
}


def simplified(text: str) -> str:
    """Lower-case words with single spaces."""
    return " ".join(re.findall(r"[^\W_]+|[%$]", unicodedata.normalize("NFKC", text).casefold()))


@lru_cache(maxsize=1024)
def split(header: str) -> tuple[str, str]:
    """A header's name and its qualifier: ('catch', 'kg') from 'Catch (kg)' or 'catch_kg'."""
    text = unicodedata.normalize("NFKC", re.sub("[¹²³⁰⁴-⁹ᵃ-ᶻ]", "", header))
    name = simplified(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _BRACKETED.sub(" ", text)))
    if trailing := _TRAILING_UNIT.search(name):
        return name[: trailing.start()], trailing[1]
    return name, simplified(" ".join(_BRACKETED.findall(text)))


def meaning(header: str) -> tuple[str, int] | None:
    """The role that a header names, and how good a name for it that is (0 is best)."""
    name, unit = split(header)
    found = _MEANINGS.get(unaccented(name).replace(" ", ""))
    is_mislabelled = found and found[0] in ("catch", "total") and _ANOTHER_QUANTITY.fullmatch(unit)
    return None if is_mislabelled else found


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


def weight_unit(text: str) -> str | None:
    """The unit of weight that a qualifier gives, as a key of `TONNES_PER`."""
    return next((unit for unit, pattern in _UNITS.items() if re.search(rf"\b({pattern})\b", text)), None)


def is_weight_unit(text: str) -> bool:
    return any(re.fullmatch(pattern, text) for pattern in _UNITS.values())


def is_not_a_weight(header: str) -> bool:
    return weight_unit(qualifier(header)) not in ("kt", "klb") and bool(
        _NOT_A_WEIGHT.search(simplified(header))
    )


def mentioned_unit(text: str) -> tuple[str, str] | None:
    """A unit other than tonnes that prose gives weights in, not catch rates: its name and its symbol."""
    return next((unit for unit, pattern in _MENTIONS.items() if pattern.search(text)), None)
