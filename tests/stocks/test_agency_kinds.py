"""Small made-up tables in the shapes of agencies' files, each with its right value."""

from pathlib import Path

import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError

FOLDER = Path(__file__).parent / "cases" / "agency"
REFERENCE = {"reference_years": (2006, 2012)}
CLEAN_RBC = 259.47


def load(names, **reading):
    return sessf.load_stock([FOLDER / f"{name}.csv" for name in names.split()], **reading)


def at(series, year):
    return series.on([year])[0]


@pytest.mark.parametrize(
    "name",
    ["clean", "unit-million-pounds", "unit-power-of-ten", "unit-column-unknown", "unit-thousand-metric-tons"],
)
def test_a_catch_in_any_multiple_of_any_unit_gives_the_same_advice(name):
    result = sessf.tier4(load(name), **REFERENCE)
    assert (result.rbc, result.standing) == (approx(CLEAN_RBC, abs=0.03), "sound")


@pytest.mark.parametrize(
    ("header", "tonnes"),
    [
        ("Catch (10³ t)", 1e3),
        ("Landings (t x 1000)", 1e3),
        ("Catch ('000 tonnes)", 1e3),
        ("catch_kmt", 1e3),
        ("Catch (1e6 kg)", 1e3),
        ("Catch (million tonnes)", 1e6),
        ("Catch (hundreds of tonnes)", 100),
        ("Landings (1000s of lbs)", 0.45359237),
        ("lbs_landed", 0.00045359237),
        ("Catch (long tons)", 1.0160469088),
    ],
)
def test_every_word_of_a_unit_counts(header, tonnes):
    assert sessf.load_stock(f"Year,{header}\n2000,2\n2001,3\n")["catch"].values == approx(
        [2 * tonnes, 3 * tonnes]
    )


@pytest.mark.parametrize(
    "header", ["Catch (boxes)", "catch_ind", "Catch (fish)", "Catch (100 t)", "Catch (lakh t)"]
)
def test_what_is_no_known_weight_is_refused_until_its_unit_is_given(header):
    text = f"Year,{header}\n2000,2\n2001,3\n"
    with pytest.raises(InputError, match="not in tonnes"):
        sessf.load_stock(text)
    assert sessf.load_stock(text, column_units=[f"{header}=kg"])["catch"].values == approx([0.002, 0.003])


@pytest.mark.parametrize("header", ["Catch (arrobas)", "catch_qx"])
def test_an_unknown_word_where_a_unit_stands_is_never_sound_even_once_saved(header, tmp_path):
    text = (FOLDER / "clean.csv").read_text().replace("Catch", header)
    (saved := tmp_path / "saved.toml").write_text(sessf.StockWorkspace(text).stock_file(), encoding="utf-8")
    for source in (text, saved):
        assert sessf.tier4(source, **REFERENCE).standing == "illustrative"
        settled = sessf.tier4(sessf.load_stock(source, unit="kg"), **REFERENCE)
        assert (settled.rbc, settled.standing) == (approx(CLEAN_RBC / 1000, rel=1e-4), "sound")


def test_a_header_with_no_unit_is_said_to_be_read_as_tonnes():
    assert "Weights with no unit are read as tonnes." in sessf.tier4(load("clean")).read["changes"]


def test_total_less_retained_is_discards():
    stock = load("total-and-retained")
    assert (at(stock["discards"], 2021), sessf.tier4(stock, **REFERENCE).tac) == (296, 0)


def test_lengths_and_tonnes_are_never_counts_at_age():
    stock = load("survey_sizecomp")
    assert stock.lengths and not stock.ages
    unnamed = (FOLDER / "survey_sizecomp.csv").read_text()
    for source in (unnamed, FOLDER / "landings-at-age-tonnes.csv"):
        with pytest.raises(InputError, match="`classes`"):
            sessf.load_stock(source)
    assert (
        sessf.load_stock(unnamed, age_column="-").lengths and sessf.load_stock(unnamed, classes="ages").ages
    )


@pytest.mark.parametrize(
    ("names", "reading", "index"),
    [
        ("index-with-its-error", {}, 0.9),
        ("catch index", {}, 810),
        ("catch survey-strata", {"cpue_column": "cpue (North)"}, 810),
        ("catch survey-strata", {"only_rows": "North"}, 810),
        ("survey-two-labels", {"only_rows": "SPRING,Biomass (kg/tow)"}, 9),
    ],
)
def test_an_index_is_read_with_its_error_and_no_error_as_an_index(names, reading, index):
    stock = load(names, **reading)
    assert at(stock["cpue"], 2021) == index and len(stock.cpue_error) == 16
    assert set(stock.further_indices) <= {"cpue (South)"}


def test_a_table_of_strata_alone_has_an_index_for_each():
    assert list(load("survey-strata").indices) == ["cpue (North)", "cpue (South)"]


@pytest.mark.parametrize("reading", [{}, {"fish_length_column": "length_bin", "count_column": "proportion"}])
def test_a_row_counter_is_no_index(reading):
    stock = load("length-proportions", **reading)
    assert not stock.indices and stock.lengths.counts.sum(axis=1) == approx([500] * 3)


@pytest.mark.parametrize(
    ("name", "reading", "year", "tonnes"),
    [
        ("purpose-column", {"stock": "east"}, 2021, 370),
        ("mixed-unit-codes", {"catch_column": "value", "only_rows": "units=1", "unit": "t"}, 2021, 370),
        ("us-state-rows", {"catch_column": "Metric Tons", "part_columns": "State"}, 2021, 370),
        ("fleets-start-later", {"blanks": "zero"}, 2006, 410),
        ("two-row-header", {}, 2021, 370),
        ("two-row-header", {"header_rows": "1-2"}, 2021, 370),
        ("quarters-decimal-years", {"year_column": "timeC", "catch_column": "obsC"}, 2021, 370),
    ],
)
def test_a_catch_is_read_from_each_layout(name, reading, year, tonnes):
    assert at(load(name, **reading)["catch"], year) == approx(tonnes)


def test_rows_in_different_unknown_units_are_never_added():
    with pytest.raises(InputError, match="not known units"):
        load("mixed-unit-codes", catch_column="value")


@pytest.mark.parametrize("settings", [{}, {"ages": (4, 19), "method": "regression"}])
def test_a_heap_at_the_last_age_is_a_plus_group(settings):
    assert sessf.catch_curve(load("ages-big-last-age"), natural_mortality=0.05, **settings).z == approx(
        0.1, abs=0.003
    )


def test_dates_can_head_samples():
    assert load("lengths-r-dates").lengths.years.tolist() == [2019, 2020]


def test_a_survey_of_every_other_year_gives_advice():
    result = sessf.tier4(load("survey-biennial"), reference_years=(2007, 2013))
    assert result.standing == "sound" and "rests on the 4 years" in " ".join(result.warnings)


def test_a_logbook_takes_every_name_that_a_yearly_table_does():
    text = (FOLDER / "logbook-clean.csv").read_text()
    renamed = text.replace("Year", "Fiscal year").replace("Catch (kg)", "Landed catch (kg)")
    assert sessf.load_stock(renamed).logbook.landings.values == approx(
        load("logbook-clean").logbook.landings.values
    )


def test_shots_that_are_repeated_number_and_all_count_once():
    result = sessf.standardise(load("logbook-duplicated"), **REFERENCE)
    assert result.rbc == approx(167.5, abs=0.05) and "112 rows repeated" in " ".join(result.warnings)


def refusals(sources, reading, depth=0):
    """Yield each offered choice that leads back to the same refusal, or to nothing that can be read."""
    try:
        stock = sessf.load_stock(sources, **reading)
        stock.require(*["cpue"] * bool(stock.further_indices))
    except InputError as error:
        assert "Choose from: ." not in str(error)
        for choice in error.choices:
            if depth > 3 or reading.get(error.setting) == [choice]:
                yield reading, str(error)
                return
            is_several = error.setting.endswith("s") and error.setting not in (
                "classes",
                "blanks",
                "hidden_rows",
            )
            yield from refusals(
                sources, reading | {error.setting: [choice] if is_several else choice}, depth + 1
            )


@pytest.mark.parametrize(
    "path", [*sorted(FOLDER.parent.rglob("*.csv")), *FOLDER.parent.glob("*.xlsx")], ids=lambda path: path.name
)
def test_every_choice_that_a_refusal_offers_moves_on(path):
    for sources, reading in (
        ([path], {}),
        ([path], {"only_rows": ["nothing"]}),
        ([FOLDER / "catch.csv", path], {}),
    ):
        assert list(refusals(sources, reading)) == []


def test_a_total_of_only_some_areas_is_not_the_removals():
    stock = sessf.load_stock(
        "Year,4B,3CD,5AB,Total,Total landings\n2000,9,1,2,3,12\n2001,8,3,2,5,13\n2002,7,2,2,4,11\n"
    )
    assert list(stock.series) == ["catch"] and stock["catch"].values.tolist() == [12, 13, 11]


def test_a_column_of_fleet_codes_is_no_index(tmp_path):
    rows = "".join(f"{year},{code},{year - 1990 + code}\n" for code in (20, 21) for year in range(2000, 2010))
    (path := tmp_path / "cpue.csv").write_text(f"year,index,obs\n{rows}")
    with pytest.raises(InputError, match="Nothing shows which"):
        sessf.load_stock(path)
    assert at(sessf.load_stock(path, cpue_column="obs", only_rows="index=21")["cpue"], 2009) == 40


def test_rows_that_nothing_tells_apart_are_added_up_only_when_asked():
    text = "Year,Survey,Catch\n2000,a,1\n2000,a,2\n2000,b,4\n2001,a,8\n"
    with pytest.raises(InputError, match="repeated"):
        sessf.load_stock(text)
    assert sessf.load_stock(text, part_columns="Survey")["catch"].values.tolist() == [7, 8]
