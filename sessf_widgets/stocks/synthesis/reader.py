"""A stock from a Stock Synthesis report, of version 3.24 or 3.30."""

import math
import re
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from itertools import takewhile

import numpy as np
from pydantic import ValidationError

from sessf_widgets.errors import InputError, within
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.grid import decode
from sessf_widgets.stocks.stock import Reading, Stock
from sessf_widgets.stocks.synthesis.dynamics import BeyondUsError, read_dynamics
from sessf_widgets.stocks.synthesis.report import Dynamics, SynthesisReport, fault_in
from sessf_widgets.stocks.synthesis.sections import Rows, Sections, cut_off, number
from sessf_widgets.words import span

_VERSION = re.compile(r"\A\W*(?:SS-)?V(\d\.\d\d[\w.]*)")
_BENCHMARKS = {
    "unfished": ("ssb_unfished",),
    "msy": ("dead_catch_msy", "totyield_msy"),
    "spawning_at_msy": ("ssb_msy",),
    "spawning_at_target": ("ssb_btgt",),
    "catch_at_target": ("dead_catch_btgt", "totyield_btgt"),
}
Quantities = dict[str, tuple[float, float]]
"""Each label of DERIVED_QUANTITIES in lower case, with its value and standard deviation."""


def is_report(data: object, name: str) -> bool:
    """Whether it comes from Stock Synthesis, so that the wrong one of its files gets a message to suit."""
    return isinstance(data, bytes) and (is_report_name(name) or _version(data).startswith("3."))


def is_report_name(name: str) -> bool:
    return name.lower().endswith((".sso", ".sso.txt"))


def _version(data: bytes) -> str:
    found = _VERSION.match(data[:200].replace(b"\0", b"").decode("ascii", errors="ignore"))
    return found[1] if found else ""


def read_synthesis(data: bytes, origin: str, name: str) -> Stock:
    with ThreadPoolExecutor(1) as pool, within(origin):
        checksum = pool.submit(lambda: sha256(data).hexdigest())  # which takes as long as the rest
        try:
            report = _report(data, name)
        except ValidationError as error:
            raise InputError(
                f"Its numbers cannot be used: {fault_in(error)}. Check that the model ran to its end, and "
                "give its report unedited."
            ) from None
    return stock_of(report, origin, {origin: checksum.result()})


def stock_of(report: SynthesisReport, origin: str, checksums: dict[str, str]) -> Stock:
    """Its catches are the model's own. Its indices are left, since each selects different fish."""
    years = np.arange(report.first_year, report.last_year + 1)
    retained, killed = (np.array(values[: len(years)]) for values in (report.retained, report.killed))
    series = {"catch": Annual.known(years, retained)}
    columns = {"year": "Yr", "catch": "retain(B)"}
    if (killed > retained * (1 + 1e-5)).any():
        series["discards"] = Annual.known(years, np.maximum(0, killed - retained))
        columns["discards"] = "dead(B) − retain(B)"
    note = (
        f"{origin} is a Stock Synthesis {report.version} report of "
        f"{span((report.first_year, report.last_year))}, with its catches added up over fleets."
    )
    reading = Reading(origin, tuple(columns.values()), columns, (note,), checksums=checksums)
    return Stock(report.name, series, reading, synthesis=(report,))


def _report(data: bytes, name: str) -> SynthesisReport:
    if not (version := _version(data)):
        raise InputError(
            "It is not a Stock Synthesis report, which starts with its version, such as #V3.30. Choose the "
            "Report.sso in the model's folder."
        )
    if not version.startswith(("3.24", "3.30")):
        raise InputError(f"It is from Stock Synthesis {version}. Rerun the model in version 3.24 or 3.30.")
    if b"\0" in data[:200] or b"\n" not in data[:2000]:  # UTF-16, or old Macintosh line ends
        data = decode(data).encode()
    sections = Sections(data)
    if (derived_at := sections.find("DERIVED_QUANTITIES")) is None:
        raise InputError(
            "It has no DERIVED_QUANTITIES section, so it is cut off or is another of Stock Synthesis's "
            "files. Choose the whole Report.sso in the model's folder."
        )
    series_at = sections.require("TIME_SERIES", derived_at)
    every = sections.table(series_at, "spawnbio")
    if any(len(row) < len(every.header) - 2 for row in every.rows):
        raise InputError("A row of its TIME_SERIES section is short. Give the report unedited.")
    past, virgin = every.where("era", "TIME"), every.where("era", "VIRG")
    if not past.rows or not all(year.isdigit() for year in past["yr"]):
        raise cut_off("Its TIME_SERIES section has no years")
    forecast = every.where("era", "FORE")
    # A forecast that was switched off, or never reached, leaves rows of zeros.
    has_run = np.nansum(forecast.where("yr", int(past["yr"][-1]) + 1).numbers("bio_all")) > 0
    series = Rows(every.header, [*past.rows, *forecast.rows * bool(has_run)])
    quantities, first_year, last_year = (
        _quantities(sections, derived_at),
        int(past["yr"][0]),
        int(past["yr"][-1]),
    )
    years = list(takewhile(set(series["yr"]).__contains__, map(str, range(first_year, last_year + 1000))))

    def yearly(column: str) -> Floats:
        """Added up over areas, seasons and fleets."""
        names = [name for name in series.header if name.split(":")[0] == column]
        totals = np.nansum([[0.0] * len(series.rows), *map(series.numbers, names)], axis=0)
        return np.asarray(np.equal.outer(list(map(int, years)), series.numbers("yr")) @ totals)

    def estimates(label: str, fallback: Floats) -> dict[str, list[float]]:
        pairs = [quantities.get(f"{label}_{year}", (0, 0)) for year in years]
        values = [value or x for (value, _), x in zip(pairs, fallback, strict=True)]
        return {"values": values, "sd": [sd for _, sd in pairs]}

    if "ssb_virgin" not in quantities:
        raise cut_off("It has no unfished spawning biomass")
    if not quantities.get(f"ssb_{last_year}", (1,))[0] and yearly("spawnbio")[last_year - first_year]:
        raise InputError("Its DERIVED_QUANTITIES are zeros, so the model did not finish. Run it again.")
    unfished = quantities["ssb_virgin"][0]
    dynamics, beyond_us = _dynamics(sections, series, series_at, last_year)
    gradient, retro = (
        number(next(iter(sections.value(x)), "")) for x in ("Convergence_Level:", "Retro_year:")
    )
    return SynthesisReport.model_validate(
        {
            "name": name,
            "version": version,
            "first_year": first_year,
            "last_year": last_year,
            "unfished": unfished,
            "is_biomass": unfished <= np.nansum(virgin.numbers("bio_all"))
            and _spawns_by_weight(sections, series_at),
            "spawning": estimates("ssb", yearly("spawnbio")),
            "recruits": estimates("recr", yearly("recruit_0")),
            "depletion_sd": _depletion_sd(
                sections.value("B_ratio_denominator:", derived_at), quantities, years
            ),
            "retained": yearly("retain(b)").tolist(),
            "killed": yearly("dead(b)").tolist(),
            "benchmarks": {
                key: quantities[label][0]
                for key, labels in _BENCHMARKS.items()
                for label in labels
                if quantities.get(label, (0,))[0] > 0
            },
            "gradient": None if math.isnan(gradient) else abs(gradient),
            "retrospective_year": int(retro) if retro < last_year else None,
            "dynamics": dynamics,
            "beyond_us": beyond_us,
        }
    )


def _dynamics(
    sections: Sections, series: Rows, series_at: int, last_year: int
) -> tuple[Dynamics | None, str]:
    """Or why there are none. Only the RBC rests on them, so no fault in them costs the status."""
    try:
        return read_dynamics(sections, series, series_at, last_year), ""
    except BeyondUsError as reason:
        return None, str(reason)
    except ValidationError as error:
        fault = fault_in(error)
    except InputError as error:
        fault = str(error).split(". ")[0]  # less its remedy
    return None, f"part of the report cannot be read ({fault[0].lower()}{fault[1:]})"


def _quantities(sections: Sections, start: int) -> Quantities:
    found: Quantities = {}
    for label, *rest in sections.lines(start):
        if found and (not rest or rest[0].startswith("report:")):
            break  # the next section
        if rest and not math.isnan(value := number(rest[0])):
            sd = number(rest[1]) if rest[1:] else 0
            found.setdefault(re.sub("^spb_", "ssb_", label.lower()), (value, sd if sd > 0 else 0))
    return found


def _depletion_sd(denominator: list[str], quantities: Quantities, years: list[str]) -> list[float]:
    """`Bratio` has the only standard deviation that allows for the covariance with the unfished biomass."""
    is_proportional = bool(denominator) and denominator[0].endswith("%*Virgin_Biomass")
    unfished, found = quantities["ssb_virgin"][0], []
    for year in years:
        (ratio, sd), (spawning, _) = (
            quantities.get(f"{label}_{year}", (0, 0)) for label in ("bratio", "ssb")
        )
        found.append(sd / ratio * spawning / unfished if is_proportional and ratio > 0 < unfished else 0)
    return found


def _spawns_by_weight(sections: Sections, start: int) -> bool:
    """Whether fecundity at length is weight at length, which is r4ss's test."""
    if sections.value("Empirical_wt_at_age(0,1):")[:1] == ["1"] or sections.is_switched_off("BIOLOGY"):
        return False
    if (at := sections.found.get("BIOLOGY") or sections.find("BIOLOGY", start)) is None:
        return False
    try:
        table = sections.table(at, "bin")
    except InputError:
        return False
    weights = [name for name in table.header if name.startswith("wt")]
    # With one sex, some releases leave out a column that their header names.
    if not weights or not table.rows:
        return False
    column = table.header.index(weights[0])
    return all(row[column : column + 1] == row[-1:] for row in table.rows)
