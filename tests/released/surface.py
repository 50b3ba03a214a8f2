"""What a program can rely on, described through the public names alone.

Each `COMMIT.json` is what this printed at that release. None is ever made again.
"""

import contextlib
import inspect
import json
import os
from pathlib import Path
from unittest.mock import patch

import sessf_widgets
from sessf_widgets.cli import main

METHODS = {
    **dict.fromkeys(["tier4", "gradient", "tac", "production", "sra", "mey"], "gemfish-west"),
    **dict.fromkeys(["discards", "overview"], "mirror-dory-east"),
    "dynamic_tier4": "deepwater-shark-west",
    **dict.fromkeys(["standardise", "gear_efficiency", "density"], "simulated-logbook"),
    **dict.fromkeys(["catch_curve", "tier3"], "simulated-ages"),
    **dict.fromkeys(["fmsy", "costs", "life_history", "refpoints", "tier1", "stochastic_msy", "mse"]),
    **dict.fromkeys(["state_space", "age_structured"], "mirror-dory-west"),
    "lengths": "simulated-lengths",
    "mixed": None,
}
COMMANDS = ["serve", "run", "new", "stocks", "record", "explain", "manual"]
ADDRESSES = [
    "stock=gemfish-west",
    "stock=gemfish-west&at=tier4&reference_years=1993-2001&tier4.recent_years=3",
    "stock=gemfish-west&at=tier4&discards_in_cpue=no&previous_rbc=200&tab=RBC+to+TAC",
    "stock=gemfish-west&at=gradient&current_tac=300&gradient.response=0.5&tier4.recent_years=2",
    "stock=gemfish-west&at=sra&final_depletion=0.3&natural_mortality=0.25&sra.method=chase-catch",
    "stock=gemfish-west&at=age-structured&final_depletion=0.3&species=flathead",
    "stock=gemfish-west&at=mse&natural_mortality=0.25&mse.simulations=20&mse.years=5",
    "stock=gemfish-west&at=mey&mey.cost_share=0.6",
    "stock=gemfish-west&at=costs&costs.gear=fish-trawl&costs.length=18",
    "stock=mirror-dory-east&at=tier4&target_depletion=0.4&limit_depletion=0.1&discount=0&current_tac=100",
    "stock=mirror-dory-east&at=tier4&tier4.weights=1,1&tier4.discount=0.3",
    "stock=mirror-dory-east&at=discards&discards.weights=1,1,1,1",
    "stock=mirror-dory-east&at=state-space&reference_years=1990-1999&state_space.peels=0",
    "stock=mirror-dory-east&at=overview&reference_years=1990-1999",
    "stock=mirror-dory-east&at=data",
    "stock=mirror-dory-east&at=record",
    "stock=simulated-ages&at=tier3&natural_mortality=0.25&steepness=0.8&tier3.ages=4-12",
    "stock=simulated-ages&at=stochastic-msy&steepness=0.8&stochastic_msy.years=100",
    "stock=simulated-lengths&lengths.sample_years=2",
    "stock=simulated-logbook&at=standardise&standardise.factors=zone,month&reference_years=2004-2009",
]
"""The ends of workspace addresses."""


def _public(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_"))


def _parameters(function):
    """The names that can be given by position, in order."""
    every = inspect.signature(function).parameters.values()
    return [one.name for one in every if one.kind <= one.POSITIONAL_OR_KEYWORD and one.name != "self"]


def flags(command):
    """Those that its parser accepts, whether or not its help shows them."""
    accepted = []
    with (
        patch(
            "argparse.ArgumentParser.print_help",
            lambda parser: accepted.extend(parser._option_string_actions),
        ),
        contextlib.suppress(SystemExit),
    ):
        main([command.replace("_", "-"), "--help" if command in COMMANDS else "--help-all"])
    return sorted(accepted)


def method(name, **settings):
    result = getattr(sessf_widgets, name)(METHODS[name], **settings)
    record = result.to_dict()
    return {
        "attributes": _public(result),
        "keys": sorted(record),
        "defaults": record["settings"],
        "numbers": numbers(record),
    }


def numbers(record):
    return {key: value for key, value in record.items() if isinstance(value, float)}


def workspace(address):
    with patch.dict(os.environ, VOILA_KERNEL_ID="1", QUERY_STRING=address):
        app = sessf_widgets.open_app(sessf_widgets.StockWorkspace, {})
    result = getattr(app.panel, "result", None)
    return {"place": app.place, "numbers": numbers(result.to_dict()) if result else {}}


def export(name):
    thing = getattr(sessf_widgets, name)
    kinds = [kind for kind in getattr(thing, "__mro__", ()) if kind.__module__.startswith("sessf_widgets")]
    members = {member for kind in kinds for member in vars(kind) if not member.startswith("_")}
    return {"parameters": _parameters(thing.__init__ if kinds else thing), "members": sorted(members)}


def apps():
    return sorted(
        path.stem for path in (Path(sessf_widgets.__file__).parents[1] / "notebooks").glob("*.ipynb")
    )


if __name__ == "__main__":
    surface = {
        "exports": {name: export(name) for name in sessf_widgets.__all__},
        "methods": {name: method(name) for name in METHODS},
        "flags": {name: flags(name) for name in [*COMMANDS, *METHODS]},
        "apps": {"names": apps()},
        "addresses": {address: workspace(address) for address in ADDRESSES},
    }
    parts = (
        f'"{part}": {{\n' + ",\n".join(f'"{key}": {json.dumps(item)}' for key, item in items.items()) + "\n}"
        for part, items in surface.items()
    )
    print("{" + ",\n".join(parts) + "}")
