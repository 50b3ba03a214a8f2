import pytest
from pytest import approx

from sessf_widgets import InputError, Tier4Explorer, open_app
from tests.examples import table
from tests.panels.page import words


@pytest.fixture
def visit(monkeypatch):
    def visit(query):
        monkeypatch.setenv("VOILA_KERNEL_ID", "1")
        monkeypatch.setenv("QUERY_STRING", query)
        return open_app(Tier4Explorer, {"stock": "mirror-dory-east"})

    return visit


def test_unattended_it_gives_a_report_and_any_setting_is_a_parameter():
    report = open_app(
        Tier4Explorer, {"stock": "gemfish-west", "previous_rbc": 100, "unrelated": 3, "tier4": print}
    )
    assert report.result.rbc_limited == approx(150)
    assert "221.4 t" in report._repr_mimebundle_()["text/html"]
    with pytest.raises(InputError, match="Did you mean 'previous_rbc'"):
        open_app(Tier4Explorer, {"previous_rcb": 100})


def test_an_address_sets_the_stock_and_its_settings(visit):
    app = visit("stock=gemfish-west&reference-years=1995-2004&cap=yes&token=abc")
    assert (app.stock.name, app.result.reference_years, app.settings.cap) == (
        "Gemfish West",
        (1995, 2004),
        True,
    )


def test_a_bad_setting_in_an_address_is_shown_in_place(visit):
    assert "“Recent years” cannot be '<i>'" in words(visit("recent_years=%3Ci%3E"))


def test_an_address_cannot_name_a_file_or_a_folder(visit, tmp_path):
    (tmp_path / "private.csv").write_text(table())
    for query in (f"stock={tmp_path / 'private.csv'}", f"folder={tmp_path}&stock=private"):
        app = visit(query)
        assert app.stock.name == "Mirror Dory East" and "There is no stock" in words(app)
