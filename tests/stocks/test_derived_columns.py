"""Discards given as proportions, and the geometric mean."""

import pandas as pd
import pytest
from pytest import approx

from sessf_widgets import InputError, load_stock, tier4
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.files import BUNDLED
from tests.examples import PUBLISHED


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Discard proportion", ("0.2", "", "0.5")),
        ("prop_discarded", ("0.2", "NA", "0.5")),
        ("Discards (%)", ("20", "-", "50")),
        ("% discarded", ("20%", "", "50 %")),
        ("Discard %", ("0.2", "", "0.5")),  # as a spreadsheet stores a percentage
        ("Discard rate", ("0.2", "", "0.5")),
    ],
)
def test_a_proportion_is_a_share_of_landings_plus_discards(header, cells):
    stock = load_stock(
        f"Year,Catch,{header}\n" + "".join(f"{2000 + i},80,{c}\n" for i, c in enumerate(cells))
    )
    assert stock["discards"].to_dict() == {"years": [2000, 2002], "values": approx([20, 80])}
    assert bool(stock.reading.warnings) == (
        header in ("Discard %", "Discard rate")
    )  # each could mean two things


def test_the_published_advice_follows_from_proportions_too():
    data = pd.read_csv(BUNDLED / "gemfish-west.csv")
    frame = pd.DataFrame(
        {"Year": data.Year, "Total": data.Total, "CPUE": data.CE, "P": data.Discards / data.Total}
    )
    stock = load_stock(frame, discard_proportion_column="P")
    result = tier4(stock, reference_years=(1992, 2001), discards_in_cpue=True)
    assert result.rbc == approx(PUBLISHED["gemfish-west"].rbc, abs=0.002)


def test_tonnes_come_before_a_proportion_and_a_ratio_is_not_taken_for_one():
    assert load_stock("Year,Catch,Discards,Discard proportion\n2000,80,5,0.5\n")["discards"].values == [5]
    assert not load_stock("Year,Catch,Discard ratio\n2000,80,0.5\n")["discards"]


def test_a_proportion_of_one_or_more_is_refused_and_its_remedy_works():
    text = "Year,Catch,Discard proportion\n2000,80,20\n"
    with pytest.raises(InputError, match=r"whole catch or more discarded in 2000.*discard_proportion_column"):
        load_stock(text)
    assert not load_stock(text, discard_proportion_column="-")["discards"]


def test_the_geometric_mean_is_kept_for_the_report_and_is_never_an_index():
    stock = load_stock(write_stock_file(load_stock("deepwater-shark-west")))
    assert (stock.geometric_mean.values[-1], list(stock.indices)) == (1.0696, ["CPUE"])
    assert (
        load_stock(BUNDLED / "deepwater-shark-west.csv", cpue_column="GeoMean")["cpue"].values[-1] == 1.0696
    )
