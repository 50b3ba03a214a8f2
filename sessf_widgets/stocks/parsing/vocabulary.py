"""The words by which a header or a label shows what it holds, in the languages of fisheries agencies."""

import re
from functools import lru_cache
from typing import Literal

from sessf_widgets.stocks.parsing import names

Quantity = Literal["share", "money", "limit", "index", "discards", "effort", "biomass", "other", "doubtful"]


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(words.split())})\b")


_CATCH = _any_of(
    "catch(es)? landings? landed retained harvests? removals yield capturas? captures? catture prises "
    "desembarques? desembarcos? debarquements? sbarchi fangst(er)? landinger fange? anlandungen vangst(en)? "
    "aanvoer afli saalis"
)
_LANDED = _any_of(
    "landings? landed retained kept wanted desembarques? desembarcos? debarquements? sbarchi landinger "
    "landningar anlandungen aanvoer retenida"
)
_GEAR = _any_of(
    r"\w*trawl(s|ers?|ing)? \w*lin(e|es|ers?) \w*sein(e|es|ers?) \w*nets? \w*netters? hook trap pot dredges? "
    "troll(ing)? jig(ging)? pole dive diving harpoon spear weirs? baitboats? gears? fleets? fishery "
    "fisheries sectors? metier ll ps bb gn otb otm tbb ptb sdn ssc gns lls hkl twl cts ghat inshore "
    "offshore coastal arrastre palangre cerco enmalle nasas? flota arrasto espinhel chalut(s|iers?)? "
    r"senne(urs)? filets? casiers? ligne \w*tral garn snurrevad strascico schleppnetz"
)
_SECTOR = _any_of(
    "commercial comm recreational rec sport artisanal industrial subsistence charter customary indigenous "
    "traditional tribal foreign domestic commonwealth federal cwlth illegal iuu unreported unallocated "
    "research bycatch incidental comercial artesanal recreativa deportiva artisanale industrielle plaisance"
)
_PLACE = _any_of(
    "(north|south)?(east|west)(ern)? (north|south)(ern)? central zones? (sub)?areas? regions? divisions? "
    "others? nsw vic victoria tas tasmania qld queensland sa wa nt norte sur sul este oeste nord sud est "
    "ouest otros autres andre males? females?"
)
_TOTAL = _any_of(
    "(sub)?tot(al|als|ale|ales|alt|aal|aux)? sum suma soma somme summe summa all combined overall both "
    "gesamt insgesamt ialt samtals alls yhteensa ensemble todos todas tous ambos alle итого всего 合計 合计"
)
_OF_ALL = _any_of(
    r"grand sub of the de i whole full general annual yearly anual annuel year \d{4} months quarters seasons "
    "fleets? gears? sectors? methods zones areas regions states ports countries rivers sites sexes vessels "
    "boats catch landings"
)
_QUANTITIES: dict[Quantity, re.Pattern[str]] = {
    "share": re.compile(
        r"%|\b(percent(age)?|per cent|pct|proportion|prop|share|ratio|cv|sd|stderr|uptake)\b"
    ),
    "money": re.compile(
        r"\$|\b(prices?|values?|revenue|gvp|costs?|profit|aud|usd|nzd|cad|eur|euros?|gbp|nok|dollars?"
        r"|precio|valor|prix|valeur|preco|verdi|pris|wert)\b"
    ),
    "limit": _any_of(
        "[a-z]?tacs? tacc tae tarc quotas? limits? allowable allowance allocations? allocated acl abc ofl "
        "rbc ghl ace itq ifq cap ceiling advice advised recommended agreed targets? trigger entitlements? "
        r"carryover overcatch undercatch msy cuotas? cotas? ctp cba lmc limites? contingents? \w*kvot[ei]r? "
        r"\w*quoten? aflamark radgjof"
    ),
    "index": _any_of(r"[clnw]pue cpua ce index indexes indices? indeks catch\srates? rendement rendimiento"),
    "discards": _any_of(
        "discards? discarded discarding unwanted descartes? rejets? rejeicoes utkast udsmid brottkast "
        "ruckwurfe? scarti"
    ),
    "effort": _any_of(
        "effort hours hrs days nights shots hauls tows sets trips hooks lifts dives soak duration vessels "
        "boats ships licen[cs]es permits fishers fishermen anglers divers crew skippers operators "
        "participants stations samples? sampled records observations n?obs numbers? num nos? nr counts? "
        "n(haul|tow|set|shot|vessel|boat|trip|samp|station|rec|day|fish)s? kw kwdays gt grt hp esfuerzo "
        "esforco sforzo dias horas lances viajes mareas anzuelos barcos buques embarcaciones embarcacoes "
        "pescadores numero jours heures marees traits sorties navires bateaux nombre nb innsats antall "
        "dager timer fartoy fartoyer aufwand anzahl tage fjoldi"
    ),
    "biomass": _any_of(
        "biomass[ae]? biomasa ssb tsb abundance abundancia abondance density densidad densite"
    ),
    "other": _any_of(
        r"depth temp\w* sst salinity rain(fall)? flow oxygen length age recruits? recruitment spawners "
        "escapement mortality fbar fmort depletion lat(itude)? lon(gitude)? swept coverage km id code row "
        "year month quarter week day season profundidad profondeur talla"
    ),
}
_PER = re.compile(r"(/|\b(per|por|par)\b)[ _]*([\d,]+ ?)?([^\W\d_]+)", re.IGNORECASE)
_UNITS_OF_EFFORT = re.compile(
    r"(h|hr|hour|day|shot|haul|tow|set|trip|hook|lift|pot|trap|boat|vessel|unit|km|nm|ha|hora|dia|jour"
    r"|lance)s?"
)
_MAY_BE_A_FLEET = re.compile(r"\w (vessels|boats|ships|fishers|anglers|divers)$|\bquota (catch|land)|\bnon ")
_CALENDAR = _any_of(
    "months? mon mth mo mm quarters? qtr qrt q seasons? seas semester half hy weeks? wk period wave day date "
    "mes mois monat maned manad maand mese manudur trimestre semestre kvartal quartal kwartaal semana "
    "semaine fecha temporada saison"
)
_PART = _any_of(
    "fleets? flt gears? methods? sectors? fishery fisheries metier mode zones? (sub)?areas? regions? "
    "(sub)?divisions? districts? states? jurisdiction provinces? county country nation flag ports? harbou?r "
    "places? locations? loc locality sites? stations? strat(um|a) grounds? rivers? lakes? reservoir "
    "estuary bay basin island coast blocks? rectangle grid fma qma sex gender grade "
    "flota frota flotte flottille arte engin redskap pesqueria zona regiao gebiet omrade pais pays land "
    "puerto porto havn provincia estado lugar lieu sexo sexe kjonn"
)
_RIVAL = _any_of(
    "sources? versions? scenarios? estimates? estimation models? runs? assessment status basis revision "
    "readers? replicate iter(ation)? fuente"
)
_WHOSE_FIGURE = _any_of(
    r"official reported estimated logbooks? cdr ices fao wg adjusted corrected revised original old new "
    r"previous cumulative observed predicted reconstructed gutted whole live processed \d{4}"
)
_BASIS = _any_of(
    r"in by from for and with without (inc|ex)(l|luding)? weights? wt lw ww green round wet dead kept data "
    r"est approx prelim calendar fishing financial amount quantity value"
)
_RIVAL_LABEL = _any_of("observed obs predicted pred expected fitted provisional preliminary final revised")


@lru_cache(maxsize=4096)
def _words(text: str) -> str:
    return names.unaccented(names.words(text))


@lru_cache(maxsize=4096)
def quantity(header: str) -> Quantity | None:
    """What a header names, if that is something other than fish landed."""
    per = _PER.search(header.replace("_", " "))
    is_rate = bool(per and _UNITS_OF_EFFORT.fullmatch(per[4].lower()))
    words = _words(header.replace("#", " number ").replace("€", "$").replace("£", "$"))
    found = next((kind for kind, pattern in _QUANTITIES.items() if pattern.search(words)), None)
    if is_rate and found not in ("share", "money"):
        return "index"
    if found in ("effort", "other") and has_weight_unit(header):
        return None if found == "effort" and _MAY_BE_A_FLEET.search(names.split(header)[0]) else "doubtful"
    if found in ("effort", "limit") and _MAY_BE_A_FLEET.search(words):
        return "effort" if re.match(r"(n|no|num|number|total|active|licen[cs]ed) ", words) else "doubtful"
    if found == "other" and (says_catch(header) or names_a_fleet(header)):
        return "doubtful"
    return found


def is_only_a_quantity(label: str) -> bool:
    """Whether a row's label is all terms of the trade, as 'Trawl effort' is and 'Price Island' is not."""
    rest = names.unaccented(names.split(label)[0])
    for pattern in (*_QUANTITIES.values(), _CATCH, _GEAR, _SECTOR, _TOTAL, _OF_ALL):
        rest = pattern.sub("", rest)
    return quantity(label) not in (None, "other", "doubtful") and not rest.strip()


def has_weight_unit(header: str) -> bool:
    return bool(names.unit_of(header))


def unexplained(header: str) -> str:
    """The words that stand where a weight's unit would, and mean nothing that we know."""
    name, rest = names.split(header)
    if not rest and not names.meaning(header) and (catch := list(_CATCH.finditer(_words(name)))):
        rest = _words(name)[catch[-1].end() :]
    rest = _words(rest)
    for pattern in (
        _CATCH,
        _GEAR,
        _SECTOR,
        _PLACE,
        _TOTAL,
        _OF_ALL,
        _WHOSE_FIGURE,
        _RIVAL_LABEL,
        _PART,
        _BASIS,
    ):
        rest = pattern.sub("", rest)
    rest = _QUANTITIES["discards"].sub("", _CALENDAR.sub("", rest))
    return " ".join(word for word in rest.split() if not word.isdigit())


def says_catch(text: str) -> bool:
    return bool(_CATCH.search(_words(text)))


def says_landed(text: str) -> bool:
    return bool(_LANDED.search(_words(text)))


def names_a_gear(text: str) -> bool:
    return bool(_GEAR.search(_words(text)))


def names_a_sector(text: str) -> bool:
    return bool(_SECTOR.search(_words(text)))


def names_a_fleet(text: str) -> bool:
    return names_a_gear(text) or names_a_sector(text)


def names_a_place(text: str) -> bool:
    """Or any other share of a fishery, such as a sex or 'Other'."""
    return bool(_PLACE.search(_words(text)))


def names_a_part(text: str) -> bool:
    return names_a_fleet(text) or names_a_place(text) or says_total(text)


def says_total(text: str) -> bool:
    """As 'Commercial total' does, which may be of only some parts."""
    return bool(_TOTAL.search(_words(text))) and not re.search(r"\ball others?\b", _words(text))


def is_total_of_all(label: str) -> bool:
    """As 'Total', 'All fleets' and 'Annual' are."""
    words = _words(label)
    is_total = says_total(label) or bool(re.search(r"\b(an+u[ae]l|year(ly)?)$", words))
    return is_total and not _OF_ALL.sub("", _TOTAL.sub("", words)).strip()


def heads_periods(header: str) -> bool:
    return bool(_CALENDAR.search(_words(header)))


def heads_parts(header: str) -> bool:
    """Whether a column's labels divide a year's fishing, as months, fleets and zones do."""
    return (heads_periods(header) or bool(_PART.search(_words(header)))) and not heads_rivals(header)


def heads_rivals(header: str) -> bool:
    """Whether a column's labels are of different figures for the same fish, as sources and versions are."""
    return bool(_RIVAL.search(_words(header)))


def labels_a_rival(label: str) -> bool:
    return bool(_RIVAL_LABEL.fullmatch(_words(label)))


def may_be_a_rival(header: str) -> bool:
    """Whether a header tells where its catch came from, as 'Official landings' does, and not who took it."""
    return bool(_WHOSE_FIGURE.search(_words(header))) or heads_rivals(header)
