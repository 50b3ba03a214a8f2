"""The stock file's [advice] table."""

from typing import Any

from pydantic import ConfigDict, field_validator

from sessf_widgets import catalogue, homes
from sessf_widgets.errors import suggest
from sessf_widgets.settings import FRACTION, Settings, setting, tonnage
from sessf_widgets.spellings import FIRST_YEAR, LAST_YEAR


def _share(label: str, help: str, **bounds: Any) -> Any:
    return setting(None, label, help, unit=FRACTION, home=homes.POLICY, **bounds)


class AdviceSettings(Settings):
    model_config = ConfigDict(title="Advice")
    table = "advice"

    method: str | None = setting(None, "Method", "Any that gives a catch. If not set, the best supported.")
    season: int | None = setting(
        None, "Season", "The fishing season that the advice is for.", ge=FIRST_YEAR, le=LAST_YEAR
    )
    previous_rbc: float | None = tonnage("Previous RBC", "The last advice.", homes.POLICY)
    rbc_change_limit: float | None = _share("Limit on RBC change", "As a share of that.", ge=0, le=1)
    target_depletion: float | None = _share("Target biomass", "As a share of unfished.", ge=0.01, le=1)
    limit_depletion: float | None = _share("Limit biomass", "As a share of unfished.", ge=0, lt=1)

    @field_validator("method")
    @classmethod
    def _gives_a_catch(cls, given: str | None) -> str | None:
        names = [name for name, method in catalogue.METHODS.items() if method.gives]
        name = given and given.lower().replace("_", "-").replace(" ", "-").replace("tier-", "tier")
        if name and name not in names:
            raise ValueError(f"no method of that name gives a catch. {suggest(name, names).rstrip('.')}")
        return name
