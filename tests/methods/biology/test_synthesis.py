"""Tier 1 from a Stock Synthesis report."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sessf_widgets import InputError, Tier1Explorer, load_stock, overview, tier1
from sessf_widgets.publish import summary
from sessf_widgets.sources.loading import files_of, read_files
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.views.presenter import page, view_of
from tests.synthesis import Assessment

MODEL = Assessment()
TEXT = MODEL.text()
DEPLETED = Assessment(f=0.3)


def read(text=TEXT, name="Report.sso"):
    return read_files({name: text if isinstance(text, bytes) else text.encode()}, {})


@pytest.mark.parametrize(
    ("file", "unfished", "year", "spawning", "depletion", "msy"),
    [
        ("simple-3.30-Report.sso", 54773.8, 2023, 9827.27, 0.1794, 4962.01),
        ("simple-3.24-Report.sso", 49926.1, 2002, 5642.77, 0.1130, 3255.51),
    ],
)
def test_the_status_of_the_r4ss_examples(shared_data, file, unfished, year, spawning, depletion, msy):
    result = tier1(shared_data / "synthesis" / file)
    assert (result.unfished_biomass, result.year, result.spawning_biomass) == (unfished, year, spawning)
    assert (round(result.depletion, 4), result.msy) == (depletion, msy)
    assert (result.rbc, result.tac, result.standing) == (0, 0, "sound")
    ours = [check.value for check in result.checks if check.name.startswith("Our difference")]
    assert len(ours) == 3 and max(ours) < 1e-5
    assert result.report.is_biomass


def test_at_its_own_target_we_get_the_overfishing_limit_that_stock_synthesis_printed(shared_data):
    result = tier1(
        shared_data / "synthesis/simple-3.30-Report.sso",
        ramp=(0.01, 0.02),
        target_depletion=25561.1 / 54773.8,
    )
    assert result.rbc == approx(1729.19, rel=1e-5)  # OFLCatch_2023, at the F that holds SSB_SPR
    assert result.intervals["depletion"][1] - result.depletion == approx(1.644854 * 0.028674, rel=1e-4)


@pytest.mark.parametrize(
    "options", [{}, {"f": 0.25}, {"is_pulse": True}, {"spawning_time": 0.4, "f": 0.25}, {"predation": 0.3}]
)
def test_the_rbc_and_tac_are_those_of_an_independent_projection(options):
    model = Assessment(**options)
    result, numbers = tier1(read(model.text())), model.numbers[model.years]
    f = model.f_for(0.48) * min(1, (model.depletion - 0.2) / 0.2)
    assert f > 0 and result.depletion == approx(model.depletion, rel=1e-5)
    assert result.rbc == approx(model.catch(numbers, f, model.killed).sum(), rel=1e-4)
    assert result.tac == approx(model.catch(numbers, f, model.kept).sum(), rel=1e-4)
    assert result.tac < result.rbc and result.standing == "sound"


def test_a_later_year_starts_from_the_models_own_forecast_and_says_so():
    result = tier1(read(), advice_year=MODEL.year + 1, ramp=(0.1, 0.2))
    assert result.rbc == approx(
        MODEL.catch(MODEL.numbers[-1], MODEL.f_for(0.48), MODEL.killed).sum(), rel=1e-4
    )
    assert any("own forecast catch" in warning for warning in result.warnings)
    with pytest.raises(InputError, match="can give advice for 2020–2021"):
        tier1(read(), advice_year=2030)


def test_depletion_and_its_interval_do_not_depend_on_what_bratio_means():
    plain, scaled = (tier1(read(MODEL.text(denominator=share))) for share in (1, 0.4))
    assert scaled.depletion == plain.depletion
    assert scaled.intervals["depletion"] == approx(
        [MODEL.depletion * (1 + z * 0.1644854) for z in (-1, 1)], rel=1e-4
    )
    other = tier1(read(TEXT.replace("100%*Virgin_Biomass", "100%*B_MSY")))
    assert other.depletion == plain.depletion and "treats that biomass as known" in " ".join(other.warnings)


def test_without_a_hessian_there_is_no_interval():
    result = tier1(read(MODEL.text(sd=0)))
    assert result.rbc and not result.intervals and result.risk_below_limit is None
    assert "no standard deviation" in result.warnings[0]


def test_spawning_output_in_eggs_is_not_called_tonnes():
    result = tier1(read(TEXT.replace("0.1 0.4 0.5", "0.1 0.4 70")))
    assert "Spawning output" in [chart.title for chart in view_of(result).sections[1].blocks()]
    assert result.rbc == tier1(read()).rbc


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("N_areas: 1", "N_areas: 3", "has 3 areas"),
        ("N_seasons: 1", "N_seasons: 4", "has 4 seasons"),
        ("2 1 2 1 1\n", "2 1 2 1 1\n3 2 1 1 1\n4 2 2 1 1\n", "has 2 growth morphs"),
        ("DERIVED_", "PARAMETERS report:5\n9 Herm_Infl_age 5\nDERIVED_", "change sex"),
        ("DEFINITIONS", "N NUMBERS_AT_AGE report:35\nDEFINITIONS", "without its NUMBERS_AT_AGE"),
        ("\n1 1 1 1 0.4 0.3 0.266667 0.25 0.24", "\n1 1 1 1 0.4 0.3 3 3 3", "does not reproduce"),
        ("\n1 2 1 1 0.46", "\n1 2 1 1 0.46 0.3\n1 2 1 1 0.46", "tables at age differ in size"),
        ("0.7 steepness", "nan steepness", "part of the report cannot be read"),
        ("AGE_SELEX report", "AGE_SELECTION report", "it has no AGE_SELEX section"),
    ],
)
def test_a_model_beyond_us_gives_its_status_and_no_rbc(old, new, reason):
    assert old in TEXT
    stock = read(TEXT.replace(old, new))
    result = tier1(stock)
    assert result.depletion == approx(MODEL.depletion, rel=1e-5)
    assert (result.rbc, result.tac) == (None, None) and reason in result.withheld
    assert reason in page(result) and json.dumps(result.to_dict(), allow_nan=False)


def test_a_forecast_that_never_ran_is_not_read_as_an_empty_sea():
    lines = [
        " ".join([*line.split()[:4], *["0"] * 9]) if " FORE 1 " in line[:20] else line
        for line in TEXT.split("\n")
    ]
    result = tier1(read("\n".join(lines)))
    assert result.year == MODEL.year - 1 and result.depletion > 0.3 and "no forecast" in result.withheld


@given(share=st.floats(0, 1))
def test_a_cut_off_report_is_refused_or_gives_only_what_is_whole(share):
    try:
        stock = read(TEXT[: int(share * len(TEXT))])
    except InputError as error:
        assert "cut off" in str(error) or "not a Stock Synthesis report" in str(error)
    else:
        (report,), (whole,) = stock.synthesis, read().synthesis
        if report != whole:
            lost = {"dynamics": None, "beyond_us": report.beyond_us, "is_biomass": report.is_biomass}
            assert report == whole.model_copy(update=lost) and "cut off" in report.beyond_us


@pytest.mark.parametrize("new", ["1 1", "1"])
def test_a_damaged_biology_table_costs_only_the_unit_of_spawning_output(new):
    result = tier1(read(TEXT.replace("1 1 10 0.5 0.1 0.4 0.5", new)))
    assert result.rbc == tier1(read()).rbc and not result.report.is_biomass


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("Report.sso", "year,catch\n2020,5\n", "not a Stock Synthesis report"),
        ("data.ss", "#V3.30.22.00;_safe\n1971 #_StartYr\n", "another of Stock Synthesis's files"),
        ("Report.sso", TEXT.replace("V3.30", "V3.04"), "version 3.24 or 3.30"),
        ("Report.sso", TEXT.replace("SSB_Virgin ", "SSB_Virgin -"), "numbers cannot be used"),
    ],
    ids=["table", "input", "old", "failed"],
)
def test_a_foreign_file_gets_a_clear_message(name, text, message):
    with pytest.raises(InputError, match=message):
        read(text, name)


@pytest.mark.parametrize(
    "data",
    [TEXT.replace("\n", "\r\n"), TEXT.replace("\n", "\r"), TEXT.encode("utf-16"), TEXT.encode("utf-8-sig")],
    ids=["windows", "macintosh", "utf-16", "bom"],
)
def test_a_resaved_report_reads_the_same(data):
    assert read(data).synthesis == read().synthesis


@pytest.fixture
def runs(tmp_path):
    for name, text in (("base", TEXT), ("high-f", DEPLETED.text())):
        (tmp_path / name).mkdir()
        (tmp_path / name / "Report.sso").write_text(text)
    (tmp_path / "ling.toml").write_text('synthesis = ["base/Report.sso", "high-f/Report.sso"]')
    return tmp_path


def test_sensitivities_are_named_by_their_folders_and_survive_saving(runs):
    paths = [runs / "base/Report.sso", runs / "high-f/Report.sso"]
    result = tier1(paths, rule="20:35:48")
    assert list(result.sensitivities) == ["base", "high-f"]
    assert result.sensitivities["high-f"].rbc == tier1(paths[1], rule="20:35:48").rbc < result.rbc
    stock = load_stock(runs / "ling.toml")
    for same in (stock, write_stock_file(stock), read_files(files_of(runs / "ling.toml"), {})):
        again = tier1(same, rule="20:35:48")
        assert (again.sensitivities, again.tac) == (result.sensitivities, result.tac)
    with pytest.raises(InputError, match="'synthesis_data' is damaged"):
        load_stock(write_stock_file(stock).replace("first_year", "first"))


def test_one_upload_cannot_stand_for_two_runs(runs):
    with pytest.raises(InputError, match="the same Stock Synthesis run"):
        read_files({"ling.toml": (runs / "ling.toml").read_bytes(), "Report.sso": TEXT.encode()}, {})


def test_a_yearly_table_beside_a_report_gives_the_state_catch():
    table = "year,catch,state\n" + "\n".join(f"{year},300,20" for year in range(2010, 2020))
    stock = read_files({"catch.csv": table.encode(), "Report.sso": TEXT.encode()}, {})
    assert tier1(stock).tac == approx(tier1(read()).tac - 20)


def test_it_is_the_stocks_advice_in_the_summary_and_the_overview(runs):
    (row,) = summary.survey(runs)
    assert (row.advice.figure.title, row.advice.rbc, row.problems) == ("Tier 1", tier1(read()).rbc, [])
    assert overview(read()).figures["tier1"].tonnes == row.advice.rbc
    assert "3 areas" in overview(read(TEXT.replace("N_areas: 1", "N_areas: 3"))).locked["tier1"]


def test_settings_that_a_report_overrides_are_hidden_or_reported():
    assert "not used with a Stock Synthesis report" in tier1(read(), depletion=0.9).warnings[-1]
    panel = Tier1Explorer(read())
    shown = {one.spec.name for one in panel._controls if "sessf-hidden" not in one.input._dom_classes}
    assert shown == {"rule", "ramp", "target_depletion", "advice_year", "fleet_years"}
