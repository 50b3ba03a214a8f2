"""Published figures, and small made-up stocks whose answers can be worked by hand."""

from typing import NamedTuple

import pandas as pd

from sessf_widgets import load_stock


class Published(NamedTuple):
    cpue_target: float
    cpue_limit: float
    cpue_recent: float
    scaling: float
    catch_target: float
    rbc: float
    weighted_discards: float | None


# Sporcic (2023) Table 1, and Sporcic (2022) Tables 1, 3 and 5. Mirror dory east's recent CPUE is printed
# as 0.7170, but its printed scaling and RBC follow from 0.6941.
PUBLISHED = {
    "deepwater-shark-west": Published(0.6157, 0.2565, 0.9272, 1.8673, 174.963, 326.715, None),
    "mirror-dory-east": Published(1.1842, 0.4934, 0.6941, 0.2905, 474.282, 137.768, 37.968),
    "mirror-dory-west": Published(1.0244, 0.4268, 0.6374, 0.3525, 138.224, 48.722, None),
    "gemfish-west": Published(1.0289, 0.4287, 1.0459, 1.0283, 215.285, 221.367, 7.270),
}
TONNES = 0.002
"""How nearly an RBC can be recomputed from CPUE that is printed to four decimals."""

# With 2000–2003 as reference years: target 2.4, limit 1, recent 1.7, scaling 0.5, catch target 1,200 t.
YEARS = list(range(2000, 2008))
CATCH = [1000.5, 1399.5, 1100.25, 1299.75, 800, 700, 600, 500]
CPUE = [2.2, 2.6, 2.3, 2.5, 2.0, 1.8, 1.6, 1.4]
REFERENCE, RBC = (2000, 2003), 600
ROWS = list(zip(YEARS, CATCH, CPUE, strict=True))


def table(header="Year,Catch,CPUE", row="{},{},{}", rows=ROWS):
    return "\n".join([header, *(row.format(*values) for values in rows)]) + "\n"


def stocks_for(method):
    """The bundled stocks whose data a method can use."""
    if "logbook" in method.needs:
        return ["simulated-logbook"]
    if "lengths" in method.needs:
        return ["simulated-lengths"]
    return (
        ["simulated-ages"]
        if "ages" in method.needs
        else ["gemfish-west", *(name for name in PUBLISHED if method.needs and name != "gemfish-west")]
    )


def made_up(first=2000, **series):
    """The stock above, or with its series replaced. None leaves a value or a series out."""
    series = {name: values for name, values in ({"catch": CATCH, "cpue": CPUE} | series).items() if values}
    frame = pd.DataFrame(series, dtype=float)
    return load_stock(frame.assign(year=first + frame.index), missing_values="-")


def entry(season, **figures):
    """One of a stock file's history."""
    return f"[[history]]\nseason = {season}\n" + "".join(
        f"{key} = {value}\n" for key, value in figures.items()
    )


def dated_file(advice="", rest="", data=None):
    """The stock above as a stock file, with lines for its [advice] table and any further tables."""
    head = f'name = "Ling"\ndata = """{data or table()}"""\n[tier4]\nreference_years = [2000, 2003]\n'
    return f"{head}[advice]\n{advice}\n{rest}"


def dated(advice="", rest="", data=None):
    return load_stock(dated_file(advice, rest, data))
