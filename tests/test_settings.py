import pytest

from sessf_widgets import InputError
from sessf_widgets.methods.catch_rates.tier4 import Tier4Settings


@pytest.mark.parametrize(
    ("name", "spellings", "value"),
    [
        (
            "reference_years",
            ["1986-1995", "1986–1995", "1986 to 1995", "[1986, 1995]", [1986, 1995]],
            (1986, 1995),
        ),
        ("discount", ["0.2", "20%", " 20 % "], 0.2),
        ("previous_rbc", ["1,234.5", "1234.5", "1234.5 t"], 1234.5),
        ("previous_rbc", ["1,200", "1,200 t"], 1200),
        ("draws", ["1,200"], 1200),
        ("reference_years", ["1990-99", "1990 to 1999", "1990 TO 99", "1990/99"], (1990, 1999)),
        ("reference_years", ["1998-03"], (1998, 2003)),
        ("previous_rbc", ["", "none", None], None),
        ("cap", ["yes", "true", "1", True], True),
        ("weights", ["3,1", "3:1", "3 1", [3, 1]], (3, 1)),
        ("discard_values", ["2021=4, 2020=9.5", {"2020": 9.5, 2021: 4}], ((2020, 9.5), (2021, 4))),
    ],
)
def test_every_route_accepts_the_same_spellings(name, spellings, value):
    for spelling in spellings:
        assert getattr(Tier4Settings(**{name: spelling}), name) == value


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("reference_years", "1995-1986", "earlier year comes first"),
        ("reference_years", "1986", "a first and a last year"),
        ("recent_years", 0, "greater than or equal to 1"),
        ("recent_years", 2.5, "integer"),
        ("recent_years", True, "not a yes-or-no"),
        ("previous_rbc", "nan", "must be"),
        ("previous_rbc", "12,34", "number"),
        ("discount", 15, "for 15%, write 0.15"),
        ("discount", "150%", "less than or equal to 1"),
        ("draws", 10**9, "100000"),
        ("weights", "0,0", "at least one above zero"),
        ("catch_target_from", "past", "'reference' or 'recent'"),
    ],
)
def test_a_bad_value_names_its_setting_and_the_reason(name, value, reason):
    with pytest.raises(InputError, match=f"`{name}` cannot be .*{reason}") as caught:
        Tier4Settings(**{name: value})
    assert caught.value.setting == name
