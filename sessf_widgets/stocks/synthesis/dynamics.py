"""A report's numbers at age, selectivity and biology."""

import math
from itertools import takewhile

from sessf_widgets.stocks.synthesis.report import Dynamics, Fleet
from sessf_widgets.stocks.synthesis.sections import Rows, Sections, cut_off, number, numbers
from sessf_widgets.words import counted, listing

MOST_FORECAST_YEARS = 5
_BEVERTON_HOLT = ("3", "6")
"""Stock Synthesis's numbers for it. The second differs only above the unfished biomass."""
_OF_FLEETS = {"dead_nums": "killed", "dead*wt": "killed_weight", "sel*ret*wt": "retained_weight"}
_FIRST_AGE = 7
"""The column of age 0 in AGE_SELEX."""


class BeyondUsError(Exception):
    """A model whose status we can report, and whose catch we cannot work out. The message is a clause."""


def _require_simple(sections: Sections, series: Rows, morphs: Rows | None) -> None:
    def stated(label: str) -> int:
        found = [field for field in sections.value(label) if field.isdigit()]
        return int(found[0]) if found else 1

    counts = {
        "area": max(stated("N_areas"), len(set(series["area"]))),
        "season": max(stated("N_seasons"), len(set(series["seas"]))),
    }
    if counts["season"] == 1:  # each season of birth is a morph too
        each_sex = len(morphs.rows) // len(set(morphs["sex"])) if morphs and morphs.rows else 1
        counts["growth morph"] = max(stated("N_bio_patterns") * stated("N_platoons"), each_sex)
    if several := [counted(count, noun) for noun, count in counts.items() if count > 1]:
        raise BeyondUsError(f"the model has {listing(several)}, where our calculation has only one")
    parameters = sections.find("PARAMETERS") or 0
    if sections.value(" Herm_", parameters, within=sections.require("DERIVED_QUANTITIES") - parameters):
        raise BeyondUsError("fish change sex in the model, and in our calculation they do not")


def read_dynamics(sections: Sections, series: Rows, series_at: int, last_year: int) -> Dynamics:
    """`series` has the rows of TIME_SERIES that belong to a year."""
    at = None if sections.is_switched_off("MORPH_INDEXING") else sections.find("MORPH_INDEXING")
    _require_simple(sections, series, None if at is None else sections.table(at, "sex"))
    for keyword in ("AGE_SELEX", "NUMBERS_AT_AGE", "Natural_Mortality", "SPAWN_RECRUIT"):
        if sections.is_switched_off(keyword):
            raise BeyondUsError(f"the report was written without its {keyword} table")
    selection_at = sections.require("AGE_SELEX", series_at)
    numbers_at = sections.require("NUMBERS_AT_AGE", selection_at)
    fish = sections.table(numbers_at, "0", eras=("B VIRG", "B FORE", "B\tVIRG", "B\tFORE"))
    mortality = _natural_mortality(sections, numbers_at, last_year + 1)
    ahead = (fish.where("yr", last_year + 1 + i).at_age() for i in range(MOST_FORECAST_YEARS))
    forecast = list(takewhile(bool, ahead))[: len(series.where("era", "FORE").rows)]
    if not forecast:
        raise BeyondUsError("the model ran no forecast")

    fecund_at = sections.last(f" {last_year + 1}_Fecund", selection_at, numbers_at)
    if fecund_at is None or not (fleets := _fleets(sections, series, fecund_at, numbers_at)):
        raise BeyondUsError("the report has no fecundity or no fishing fleet for its forecast")
    fecundity = numbers(next(sections.lines(fecund_at))[_FIRST_AGE:])
    timing = sections.value("spawntiming as frac. of year:") or sections.value("Spawn_timing_in_season:")
    females = sections.value(" FracFemale_GP_1 ") if len(mortality) == 1 else []
    return Dynamics.model_validate(
        {
            "unfished_numbers": fish.where("era", "VIRG").at_age(),
            "numbers": forecast,
            "natural_mortality": mortality,
            "fecundity": [fecundity, *[[0.0] * len(fecundity)] * (len(forecast[0]) - 1)],
            "female_share": number(females[0]) if females else 1,
            "spawning_time": number(timing[0]) if timing else 0,
            "is_pulse": any(name.startswith("hrate:") for name in series.header),
            "fleets": fleets,
            **_recruitment(sections, series_at, numbers_at),
        }
    )


def _natural_mortality(sections: Sections, start: int, year: int) -> list[list[float]]:
    """Recent releases give it by year, and some earlier ones give the first year's before the last's."""
    start = sections.find("BIOLOGY", start) or start
    at = sections.find("Natural_Mortality", start) or sections.require("Natural_Mortality_endyr", start)
    table = sections.table(at, "0")
    if "area" in table.header:  # with a predator fleet, an "area 0" has the mortality without predation
        table = table.where("area", 1)
    if "yr" in table.header:
        return table.where("yr", year).at_age() or table.where("yr", year - 1).at_age()
    if last := sections.find("Natural_Mortality_endyr", at - 1, within=50_000):
        table = sections.table(last, "0")
    return table.at_age()


def _fleets(sections: Sections, series: Rows, start: int, end: int) -> list[Fleet]:
    if (first := sections.find("sel*wt", start, within=end - start)) is None:
        return []
    tables: dict[str, dict[str, list[list[float]]]] = {}
    for row in takewhile(lambda row: row[0].startswith(("sel", "dead")), sections.lines(first)):
        if row[0] in _OF_FLEETS and len(row) > _FIRST_AGE:
            table = tables.setdefault(row[1], {}).setdefault(_OF_FLEETS[row[0]], [])
            table.append(numbers(row[_FIRST_AGE:]))
    rates = {name.split(":_")[1]: name for name in series.header if name.startswith(("f:_", "hrate:_"))}
    return [
        Fleet.model_validate({"number": fleet, "f": [max(0, f) for f in series.numbers(rates[fleet])], **own})
        for fleet, own in tables.items()
        if fleet in rates
    ]


def _recruitment(sections: Sections, start: int, later: int) -> dict[str, object]:
    at = sections.require("SPAWN_RECRUIT", start)
    lines = [row for row, _ in zip(sections.lines(at), range(40), strict=False)]
    title, second = lines[0], lines[1] if lines[1:] else [""]
    curve = title[title.index("Function:") + 1] if "Function:" in title[:-1] else second[0]
    if curve in _BEVERTON_HOLT:
        for row in lines:
            if row[1:2] in (["steep"], ["steepness"]) or row[0] == "steepness:":
                return {"steepness": number(row[row[0] == "steepness:"])}
    if curve == "4":  # recruitment that does not depend on the stock
        return {"steepness": 1}
    if (at_profile := sections.find("SPR/YPR_Profile", later)) is None:
        raise BeyondUsError("its stock–recruit curve is not Beverton–Holt, and it has no SPR/YPR_Profile")
    table = sections.table(at_profile, "ssb/bzero", may_end=True)
    pairs = zip(table.numbers("ssb/bzero"), table.numbers("spr"), strict=True)
    found = sorted({pair for pair in pairs if 1e-3 < pair[0] <= 1 and not math.isnan(pair[1])})
    if not found or found[-1][0] < 0.9:
        raise cut_off("Its SPR/YPR_Profile section stops short")
    return {
        "steepness": None,
        "profile_depletion": [x for x, _ in found],
        "profile_spr": [y for _, y in found],
    }
