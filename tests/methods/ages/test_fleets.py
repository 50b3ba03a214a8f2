"""F by fleet, from Wayte (2009) §8.3.3.3."""

import pytest
from pytest import approx

from sessf_widgets import InputError, catch_curve, load_stock, tier3
from sessf_widgets.views.presenter import view_of
from tests.methods.ages.test_catch_curves import catch_at_age

GEARS = {"Trawl": catch_at_age(0.15, middle=2, fish=900), "Line": catch_at_age(0.4, middle=6, fish=100)}
TABLE = "Fleet,Zone,Age,Count\n" + "\n".join(
    f"{gear},{zone},{age}{'+' * (age == 15)},{count:.4f}"
    for gear, counts in GEARS.items()
    for zone in ("East", "West")
    for age, count in enumerate(counts)
)
OWN = {"method": "myef", "natural_mortality": 0.2}


@pytest.fixture
def stock():
    return load_stock(TABLE, region_column="Fleet")


def test_each_fleet_has_its_own_selectivity_and_f(stock):
    result = catch_curve(stock, **OWN)
    assert {name: one.f for name, one in result.by_fleet.items()} == approx(
        {"Trawl": 0.15, "Line": 0.4}, rel=0.01
    )
    (section,) = (one for one in view_of(result).sections if one.title == "By fleet or region")
    assert next(iter(section.blocks())).columns[0].values == ["Line", "Trawl"]


def test_the_advice_can_rest_on_one_fleet_from_every_zone(stock):
    result = tier3(stock, **OWN, fleet="trawl", current_catch=100)
    assert result.f == approx(0.15, rel=0.01) and result.chosen.totals.sum() == approx(1800)
    assert len(result.by_fleet) == 2


def test_the_highest_f_is_a_caution_if_it_is_a_minor_fleets(stock):
    result = tier3(stock, **OWN, regions="maximum", current_catch=100)
    assert result.f == approx(0.4, rel=0.01) and "'Line', which gave only 10%" in " ".join(result.warnings)
    assert "highest F" not in " ".join(catch_curve("simulated-ages", regions="maximum").warnings)


def test_a_fleet_that_the_table_does_not_tell_apart_is_refused_with_the_remedy(stock):
    with pytest.raises(InputError, match="Did you mean 'Trawl'"):
        catch_curve(stock, fleet="Trawls")
    with pytest.raises(InputError, match="`region_column`"):
        catch_curve(TABLE, fleet="Trawl")
