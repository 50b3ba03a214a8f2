"""How often the screen for slips takes the standing from a real stock: python -m benchmarks.screen

It exits with 1 if that is over 5% of the assessed stocks and the four published ones.
"""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from benchmarks.assessed import stocks_in
from sessf_widgets import InputError, catalogue, load_stock
from sessf_widgets.methods.common.checks import SLIPS, failures
from sessf_widgets.methods.common.screen import suspects
from sessf_widgets.settings import Settings

PUBLISHED = ("deepwater-shark-west", "mirror-dory-east", "mirror-dory-west", "gemfish-west")


def taken_from(
    data: Path, methods: Sequence[str] = ("tier4", "gradient", "sra", "state-space")
) -> dict[str, bool]:
    """For each stock, whether a doubted value makes any of those methods unusable."""
    stocks = [stock for folder in ("assessed", "real-indices") for stock, _ in stocks_in(data / folder)]
    taken = {}
    for stock in [*stocks, *map(load_stock, PUBLISHED)]:
        faults = []
        for name in methods if suspects(stock, Settings()) or stock.agreed else ():
            with suppress(InputError):
                faults += [one for one in failures(catalogue.METHODS[name].run(stock).checks) if one.matters]
        taken[stock.name] = any(one.name.startswith(SLIPS) for one in faults)
    return taken


if __name__ == "__main__":
    taken = taken_from(Path(__file__).parents[2] / "shared" / "data")
    print(f"{sum(taken.values())} of {len(taken)}: {', '.join(name for name in taken if taken[name])}")
    sys.exit(sum(taken.values()) > 0.05 * len(taken))
