"""A stock with a user's edits laid over its agreed tables. Every control edits one, and every page reads it.

An edit is keyed by its table and its setting, as `tier4.recent_years` is. A shared fact can go by its name
alone, which sets it for every method.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.homes import Home, Tables, from_history
from sessf_widgets.settings import TABLE, Settings, Spec
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import quoted

_FACT_TABLES = ("tier4", "life-history", "fmsy")
"""Between them, these methods have every fact that can go by its name alone."""
_NOT_SETTINGS = ("stock", "folder", "data", "at", "tab")
"""Every address has some of these, so they are ruled out before any method is imported."""
OF_ADVICE = ("method", "season", "data_to", "expected_level", "expected_years", "breakout_years")
"""The settings of [advice] that `sessf.advice` takes by name, besides the shared facts."""
_NOT_OF_A_SCENARIO, _LONGEST_VALUE = ("discussion", "season", "quota"), 40
_OLD_KEYS = {"final_depletion": "sra.final_depletion"}


def shared_facts() -> dict[str, Spec]:
    every = (spec for table in _FACT_TABLES for spec in catalogue.model_of(table).specs().values())
    facts: dict[str, Spec] = {}
    for spec in (spec for spec in every if spec.home):
        facts.setdefault(spec.name, spec)
    return facts


@lru_cache(maxsize=256)
def home_of(name: str) -> Home | None:
    """As `shared_facts`, but it imports no more methods than it must."""
    every = (catalogue.model_of(table).specs().get(name) for table in _FACT_TABLES)
    return next((spec.home for spec in every if spec and spec.home), None)


def is_key(key: str) -> bool:
    return "." in key or key in _OLD_KEYS or (key not in _NOT_SETTINGS and bool(home_of(key)))


def key_of(table: str, name: str) -> str:
    return f"{table.replace('-', '_')}.{name}"


def _place(tables: Tables, key: str) -> tuple[str, str]:
    """The table and the setting that a key stands for."""
    table, _, name = key.rpartition(".")
    if table:
        return table.replace("_", "-"), name
    if not (home := home_of(name)):
        raise InputError(
            f"{quoted(name)} is not a shared setting, so give it to its own method. "
            f"{suggest(name, shared_facts())}"
        )
    return home.holder(tables, name) or home.tables[0], name


def _restated(tables: Tables, name: str, home: Home) -> tuple[list[str], list[str]]:
    """The other tables that state a fact: those that differ from its home, and the rest."""
    holder = home.holder(tables, name)
    others = [
        table
        for table, values in tables.items()
        if table != holder and name in values and catalogue.model_of(table).specs()[name].home == home
    ]
    differing = [table for table in others if holder and tables[table][name] != tables[holder][name]]
    return differing, [table for table in others if table not in differing]


def _edited(agreed: Tables, edits: Mapping[str, Any]) -> Tables:
    """A fact that is set at its home replaces any mere copy of it, and by its name alone any override too."""
    tables, written = {table: dict(values) for table, values in agreed.items()}, set()
    for key in sorted(edits, key=lambda key: "." in key):
        table, name = _place(agreed, key)
        model = catalogue.model_of(table)
        plain = model.unchecked(**{name: edits[key]}).model_dump(mode="json", include={name})
        tables[table] = model.overlay(tables.get(table, {}), plain)
        written.add((table, name))
        if (home := model.specs()[name].home) and table == (home.holder(agreed, name) or home.tables[0]):
            overrides, copies = _restated(agreed, name, home)
            for other in (*copies, *overrides * ("." not in key)):
                if (other, name) not in written:
                    tables[other].pop(name, None)
            if plain[name] is None and name not in from_history(agreed):
                del tables[table][name]
    return {table: values for table, values in tables.items() if values or table in agreed}


class WorkingCopy:
    def __init__(self, agreed: Stock) -> None:
        self.agreed = self.stock = agreed
        """The stock as it was agreed, and as it now stands."""
        self.edits: dict[str, Any] = {}

    @property
    def link(self) -> dict[str, str]:
        """Its difference from the agreed stock, as text for an address."""
        return {key: as_text(value) for key, value in self.edits.items()}

    def summary(self) -> str:
        """The user's edits in few words. A setting that another displaced is left out."""
        specs = {key: self.spec_of(key) for key in self.edits}
        made = [key for key in specs if specs[key].name not in _NOT_OF_A_SCENARIO]
        changes = []
        for key in [key for key in made if self.edits[key] is not None] or made:
            spec, value, text = specs[key], self.edits[key], as_text(self.edits[key])
            if spec.unit == TABLE or len(text) > _LONGEST_VALUE:
                text = "edited"
            elif isinstance(value, float):
                text = f"{value:.6g}{' t' * (spec.unit == 't')}"
            changes.append(f"{spec.label} {spec.names.get(text, text) or 'not set'}")
        count = max((n for n in range(1, len(changes) + 1) if len(", ".join(changes[:n])) <= 80), default=1)
        return ", ".join(changes[:count]) + f" and {len(changes) - count} more" * (len(changes) > count)

    def restart(self, agreed: Stock, *, keep_edits: bool = False) -> None:
        self.agreed = agreed
        self._adopt(self.edits if keep_edits else {})

    def put(self, key: str, value: Any) -> None:
        """Make one edit by its key, as from an address."""
        table, name = _place(self.agreed.agreed, key := _OLD_KEYS.get(key, key))
        value = getattr(catalogue.model_of(table).unchecked(**{name: value}), name)
        self._adopt(self.edits | {key: value})

    def edit(self, model: type[Settings], changes: Mapping[str, Any], own: Iterable[str] = ()) -> None:
        """Change a method's settings, each where it lives. Those in `own` change for that method alone.

        If a value is bad, or conflicts with the method's other settings, nothing changes.
        """
        if not changes:
            return
        wanted = model.agreed(self.stock.agreed, **changes)
        agreed, edits, specs = self.agreed.agreed, dict(self.edits), model.specs()
        for name in model.overlay({}, changes):
            home, value = specs[name].home, getattr(wanted, name)
            # Giving one of two alternatives unsets the other, which other methods may still need.
            is_own = name in own or (name not in changes and home != specs[next(iter(changes))].home)
            key = key_of(model.table, name) if is_own else self._key(model, name)
            place = _place(agreed, key)
            edits = {other: edits[other] for other in edits if _place(agreed, other) != place}
            stated = model.stated(_edited(agreed, edits))
            # An assumed value becomes the user's own when it is typed, so that is an edit too.
            default = None if specs[name].unset else specs[name].default
            if (model.parsed(name, stated[name]) if name in stated else default) != value:
                edits[key] = value
        self._adopt(edits)

    def reset(self, model: type[Settings]) -> None:
        """Undo every edit that reaches a method."""
        undone = self.reaching(model)
        self._adopt({key: value for key, value in self.edits.items() if key not in undone})

    def reaching(self, model: type[Settings]) -> list[str]:
        places = {key: _place(self.agreed.agreed, key) for key in self.edits}
        return [
            key
            for key, (table, name) in places.items()
            if name in model.specs() and table in model.tables_for(name)
        ]

    def spec_of(self, key: str) -> Spec:
        table, name = _place(self.agreed.agreed, key)
        return catalogue.model_of(table).specs()[name]

    def _key(self, model: type[Settings], name: str) -> str:
        """Where a method's page writes a setting: over its own override, if it has one, or else at home."""
        tables, home = self.stock.agreed, model.specs()[name].home
        source = model.sources(tables).get(name)
        if not home:
            is_lent = model.builds_on and name in catalogue.model_of(model.builds_on).specs()
            return key_of(source or (model.builds_on if is_lent else model.table), name)
        holder = home.holder(self.agreed.agreed, name) or home.tables[0]
        is_replaced = catalogue.model_of(holder).specs()[name].home == home  # by an edit at home
        if (
            source
            and source != holder
            and (
                source in _restated(tables, name, home)[0]
                or key_of(source, name) in self.edits
                or not is_replaced
            )
        ):
            return key_of(source, name)
        is_overridden = _restated(self.agreed.agreed, name, home)[0]
        return name if home_of(name) == home and not is_overridden else key_of(holder, name)

    def _adopt(self, edits: dict[str, Any]) -> None:
        agreed = self.agreed
        self.stock = (
            replace(agreed, agreed=_edited(agreed.agreed, edits), unedited=agreed.agreed) if edits else agreed
        )
        self.edits = edits
