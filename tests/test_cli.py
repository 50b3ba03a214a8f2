import json
import os
import re
import subprocess
import sys

import pytest
from pytest import approx

from sessf_widgets import catalogue
from sessf_widgets.cli import main
from tests.examples import PUBLISHED, RBC, TONNES, table


@pytest.fixture
def sessf(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").write_text(table())
    (tmp_path / "bad.csv").write_text(table().replace("800", "-800"))
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("tier4 mirror-dory-east", PUBLISHED["mirror-dory-east"]._asdict()),
        (
            "tier4 mine.csv --reference-years 2000-2003 --previous-rbc 200",
            {"rbc": RBC, "rbc_limited": 300, "tac": 255},
        ),
        ("tier4 --undeveloped mine.csv --reference-years 2000-2003 --recent-years 1", {"scaling": 0.9 / 0.7}),
        ("tier4 deepwater-shark-west --no-undeveloped", {"cpue_target": 2 * 0.6157}),
        ("discards gemfish-west", {"weighted_discards": 7.270}),
        ("gradient mine.csv --current-tac 170", {"gradient": -0.2 / 1.7, "tac": 150}),
        ("fmsy --natural-mortality 0.5 --taxon Gadiformes", {"f_msy": 0.507}),
        (
            "sra simulated-stock --method chase-catch --omega 1 --final-depletion 30%",
            {"r": 0.4, "depletion": 0.3},
        ),
        (
            "dynamic-tier4 mirror-dory-east --reference-years 1986-1995",
            {"msy": 474.282, "empirical_rbc": 137.768},
        ),
        ("mey --cost-share 0.5 --discount-rate 0 --growth-rate 0.3", {"exact_biomass_ratio": 1.25}),
        (
            "mey --gear trawl --length 20 --price 20",
            {"cost_share": 0.77, "biomass_ratio": 1.383, "effort_ratio": 0.617},
        ),
        ("costs --gear fish-trawl --length 20 --days 150", {"dollar_year": 2010, "crew": None}),
        ("refpoints --species flathead-2013", {"depletion_at_msy": 0.327}),
        ("tier1 --species whiting --depletion 0.15 --biomass 900", {"rbc": 0}),
        ("catch-curve simulated-ages --method myef --ages 2-6 --natural-mortality 3", {"f": 0}),
        ("tac --rbc 100 --discount 20%", {"tac": 80}),
    ],
)
def test_json_is_one_object_and_flags_override_the_stock_file(sessf, line, expected):
    code, out, err = sessf(f"{line} --json")
    record = json.loads(out)
    assert (code, type(record["warnings"])) == (0, list) and err[:6] in ("", "Compil")
    assert {name: record[name] for name in expected} == approx(expected, abs=TONNES)


def test_the_summary_leads_with_the_answer_and_keeps_its_cautions(sessf):
    lines = sessf("tier4 gemfish-west")[1].splitlines()
    assert lines[:2] == [
        "Gemfish West",
        "Recommended biological catch: 221.4 t, down 48% on the previous one.",
    ]
    assert sessf("tier4 deepwater-shark-west")[1].splitlines()[-1].startswith("Caution: The advice is above")


def test_the_table_of_stocks(sessf):
    code, out, _ = sessf("stocks")
    assert code == 0
    for name, printed in PUBLISHED.items():
        (line,) = (line for line in out.splitlines() if line.startswith(name.replace("-", " ").title()))
        assert line.split()[3] == f"{printed.rbc:.1f}"
    code, out, _ = sessf("stocks --stocks .")
    assert code == 1
    assert "bad failed: bad.csv: row 6" in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tier4 bad.csv", "bad.csv: row 6, year 2004, column 'Catch': -800 is negative. Correct it"),
        ("tier4 mine.csv --reference-years 1980-1990", "Set --reference-years within it"),
        ("tier4 mine.csv --recent-years many", "--recent-years cannot be 'many'"),
        ("tier4 mine.csv --recent-yeras 3", "Did you mean '--recent-years'"),
        ("tier4 mine.csv --recent-years", "expected one argument"),
        ("tier4 absent.csv", "absent.csv cannot be read"),
        ("tier4", "gemfish-west"),
        ("costs --gear spear", "'fish-trawl', 'roughy-trawl'"),
        ("mey --discount-rate 5", "for 5%, write 0.05"),
        ("sra mine.csv --final-biomass 9 --final-f 0.1", "--final-biomass and --final-f are alternatives"),
        ("production mine.csv --model shaefer", "'schaefer', 'fox' or 'pella-tomlinson'"),
        ("teir4", "Did you mean 'tier4'"),
        ("run --jobs 0", "from 1 to 64"),
        ("run --stocks absent", "Give a folder"),
        ("run --stocks . --out .", "must not overwrite"),
        ("run --out mine.csv", "cannot be written"),
        ("serve --port 99999", "from 0 to 65535"),
    ],
)
def test_bad_input_exits_with_2_and_a_remedy(sessf, line, message):
    code, out, err = sessf(line)
    assert (code, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("method", catalogue.METHODS.values(), ids=catalogue.METHODS)
def test_help_fits_about_a_screen_and_help_all_has_each_setting_that_can_matter(method, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    listed = {}
    for flag in ("--help", "--help-all"):
        with pytest.raises(SystemExit, match="0"):
            main([method.name, flag])
        text = capsys.readouterr().out
        listed[flag] = {name.replace("-", "_") for name in re.findall(r"(?m)^  --([a-z0-9-]+)", text)}
        assert flag == "--help-all" or len(text.splitlines()) <= 36
    model = method.settings_model
    assert listed["--help"] == {"json", *method.main}
    assert listed["--help-all"] & model.specs().keys() == model.specs().keys() - {
        *model.inert,
        *model.old_names,
    }


def test_a_console_without_dashes_or_greek_still_gets_its_answer():
    command = [sys.executable, "-m", "sessf_widgets", "tier4", "mirror-dory-west"]
    assert b"48.7 t" in subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "ascii"})


def test_a_table_that_no_stock_file_names_is_not_left_out_in_silence(sessf, tmp_path):
    (folder := tmp_path / "fishery").mkdir()
    for name in ("ling.csv", "dory.csv", "~$dory.xlsx"):
        (folder / name).write_text(table())
    assert "left out" not in sessf("stocks --stocks fishery")[2]
    (folder / "ling.toml").write_text('series = "ling.csv"')
    status, _, said = sessf("stocks --stocks fishery")
    assert status == 0 and said.startswith("No stock file names dory.csv, which will be left out.")
