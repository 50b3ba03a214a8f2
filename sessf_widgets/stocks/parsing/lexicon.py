"""The names of every role that a column can have, and of every unit, for all kinds of table."""

from typing import Literal, NamedTuple

Kind = Literal["yearly", "logbook", "sample"]


class Role(NamedTuple):
    kinds: str
    """Those of table that have it."""
    names: tuple[str, ...]
    """In order of preference. In a yearly table, two columns from one of these lists are ambiguous."""
    less_usual: str = ""
    """These count only over cells that suit the role."""
    of_a_shot: str = ""
    """These have the role only in a logbook."""


_STANDARDISED = ("standardised", "standardized", "std", "stand")
SHARES = "proportion|proportions|prop|p|percent|percentage|per cent|pct|%|fraction|share"
CAUGHT = (
    "numbers caught|number caught|catch numbers|catch number|catch in numbers|catch n|canum|numbers landed"
)

ROLES = {
    "year": Role(
        "yearly logbook sample",
        ("year|yr|years|calendar year", "fishing year|financial year|fy|fishing season|season", "date"),
        "time|time c|period|yyyy|yy|fish year|fishery year|catch year|landing year|survey year|year ending"
        "|fiscal year|quota year|year month|month year|time period|ano|anio|anos|annee|an|anno|jahr|jaar|ar"
        "|aar|vuosi|rok|tahun|год|年|年度|年份|연도|temporada|saison|fecha|periodo",
    ),
    "date": Role(
        "logbook",
        (
            "date|shot date|set date|haul date|tow date|fishing date|start date|date time|timestamp|fecha"
            "|dato|datum",
        ),
    ),
    "catch": Role(
        "yearly logbook",
        ("catch|catches|landed catch|retained catch|retained|landings|landing|landed|ct|yield|harvest",),
        "total landings|total landed|landed weight|catch weight|live weight|nominal catch|annual catch"
        "|reported catch|reported landings|wanted catch|caton|obs c|captura|capturas|capture|captures|catture"
        "|prises|desembarque|desembarques|desembarco|desembarcos|debarquements|debarquement|sbarchi|fangst"
        "|fangster|landinger|landningar|fang|fange|anlandungen|vangst|aanvoer|afli|saalis|улов|вылов|漁獲量"
        "|渔获量|어획량",
        "catch weight|catch wt|retained weight|landed weight|total catch|weight|wt|kg|rundvekt",
    ),
    "discards": Role(
        "yearly",
        ("discards|discard|discarded|discarded catch|discard catch|total discards",),
        "unwanted catch|dead discards|discard weight|descarte|descartes|rejets|rejeicoes|utkast|udsmid"
        "|brottkast|ruckwurf|ruckwurfe|scarti",
    ),
    "total": Role(
        "yearly",
        ("total|total catch|total removals|removals|total kill",),
        "total catches|captura total|capturas totales|captures totales|totale|totalt|totaal|gesamt",
    ),
    "state": Role("yearly", ("state|state catch|state catches|state landings",)),
    "cpue": Role(
        "yearly",
        (
            "|".join(
                f"{word} {name}|{name} {word}" for word in _STANDARDISED for name in ("cpue", "catch rate")
            ),
            "cpue|ce|catch rate|catch rates|catch per unit effort|catch per unit of effort|cpue index",
            "index|abundance index|index of abundance|relative abundance",
        ),
        "obs i|lpue|indice|indeks|indice de abundancia|indice d abondance|cpue estandarizada"
        "|cpue standardisee|cpue padronizada",
    ),
    "tac": Role(
        "yearly",
        ("tac|total allowable catch|agreed tac", "quota"),
        "total tac|tac total|tacc|total quota|annual tac|annual quota|catch quota|catch limit|acl"
        "|annual catch limit|total allowable commercial catch|cuota|cota|kvote|kvot|totalkvote|aflamark",
    ),
    "effort": Role(
        "logbook",
        (
            "effort|fishing effort|hours|hours fished|hours trawled|hrs|duration|tow duration|tow time"
            "|trawl hours|soak time|hooks|esfuerzo|esforco|horas|heures|innsats|varighet|anzuelos",
        ),
    ),
    "area": Role("logbook", ("area swept|swept area|area affected|affected area|area",)),
    "vessel": Role(
        "logbook",
        (
            "vessel|vessel id|vessel code|vessel no|vessel number|vessel name|boat|boat id|boat name"
            "|call sign|ship|barco|buque|embarcacion|embarcacao|navire|bateau|fartoy|skip",
        ),
    ),
    "gear": Role("logbook", ("gear|gear type|gear code|fishing method|method|arte|engin|redskap",)),
    "zone": Role("logbook", ("zone|fishing zone|region|stratum|stat area|statistical area|zona|omrade",)),
    "month": Role("logbook", ("month|mon|mth|mes|mois|maned|monat",)),
    "daynight": Role("logbook", ("day night|day or night|dn|time of day|diel",)),
    "depth": Role(
        "logbook",
        (
            "depth|mean depth|avg depth|average depth|bottom depth|fishing depth|start depth|profundidad"
            "|profundidade|profondeur|dybde",
        ),
    ),
    "longitude": Role("logbook", ("longitude|long|lon|lng|start longitude|start long|start lon",)),
    "latitude": Role("logbook", ("latitude|lat|start latitude|start lat",)),
    "length": Role(
        "logbook", ("gear length|tow length|tow distance|line length|net length|distance|length",)
    ),
    "headrope": Role("logbook", ("headrope|headrope length|headline|headline length",)),
    "stock": Role(
        "yearly logbook sample",
        ("stock|stock name|stock id", "species|species name|common name"),
        "asfis species|scientific name|species code|fish stock|fishstock|taxon|especie|especies|espece"
        "|especes|specie|art|fischart|soort|tegund",
    ),
    "age": Role(
        "sample",
        (
            "age|ages|age class|age group|age years|age yrs|fish age|otolith age|final age|edad|idade|alder"
            "|aldur|alter|leeftijd",
        ),
    ),
    "count": Role(
        "sample",
        (
            "count|counts|number|numbers|number of fish|no of fish|no|num|fish|freq|frequency|catch at age"
            f"|{SHARES}|n|catch|{CAUGHT}|abundance|individuals|n fish|no fish|num fish|fish count|age count"
            "|number at age|numbers at age|n at age|no at age|specimens|tally|nb|nombre|effectif|effectifs"
            "|numero|cantidad|frecuencia|frequencia|individuos|ejemplares|anzahl|antall|antal|aantal|fjoldi",
        ),
    ),
    "size": Role(
        "sample", ("sample size|nsamp|nsamps|input n|n aged|number aged|total|total aged|sample|n",)
    ),
    "region": Role("sample", ("region|zone|area",)),
}


class Unit(NamedTuple):
    size: float
    pattern: str


WEIGHTS = {
    "short tons": Unit(0.90718474, r"(?:short|us) tons?"),
    "long tons": Unit(1.0160469088, r"(?:long|imperial) tons?"),
    "t": Unit(
        1, r"metric (?:tons?|tonnes?)|t|mt|tonnes?|tons?|tlw|tonn|tonnen|toneladas?|tonnellate|тонн|トン"
    ),
    "kg": Unit(1e-3, r"kgs?|kilos?|kilogram(?:me|o|a|m)?s?|кг"),
    "lb": Unit(0.00045359237, r"lbs?|pounds|libras"),
}
"""In tonnes."""
MULTIPLES = {
    "million": Unit(1e6, r"(?:x ?)?(?:1 ?)?000 ?000s?|millions?|millones|mio|mill?n|m(?= ?(?:lb|pounds|kg))"),
    "thousand": Unit(
        1e3,
        r"(?:x ?)?(?:1 ?)?000s?|thousands?|thous|miles|milliers|tusen|mil(?= t)|k(?= ?(?:m?t|lb))|kilo(?=t)",
    ),
    "hundred": Unit(100, r"hundreds?"),
}
FISH_LENGTHS = {
    "cm": Unit(1, r"cms?|centimet(re|er|ro)s?"),
    "mm": Unit(0.1, r"mms?|millimet(re|er)s?|milimetros"),
    "inches": Unit(2.54, r"inch(es)?|in$"),
}
"""In centimetres."""
_METRES = {
    "m": 1,
    "metres": 1,
    "meters": 1,
    "km": 1000,
    "nm": 1852,
    "fm": 1.8288,
    "fathoms": 1.8288,
    "ft": 0.3048,
}
OF_SHOTS: dict[str, dict[str, float]] = {
    "area": {"km2": 1, "km 2": 1, "sq km": 1, "ha": 0.01, "m2": 1e-6, "m 2": 1e-6},
    "depth": _METRES,
    "headrope": _METRES,
    "length": {unit: size / 1000 for unit, size in _METRES.items()},
    "effort": {"min": 1 / 60, "mins": 1 / 60, "minutes": 1 / 60},
}
"""For each of a logbook's measures, its units in the one that we keep."""
NOT_WEIGHTS = (
    r"numbers?|nos?|num|n|counts?|individuals|ind|pcs?|pieces?|stk|antall|nombre|numero|boxes|baskets|bags"
    r"|crates"
    r"|cases|barrels|crans?|dozens?|bushels?|cwt|quintals?|g|grams?|oz|\d*000s?|hundreds?|thousands?|lakhs?"
    r"|millions?|crores?|billions?"
)
"""Counts, containers and multiples of nothing, none of which can be turned into tonnes."""
