"""A stock that a table names. The name is only ever looked up in a list, so no table can reach a file."""

import os
from collections.abc import Mapping
from functools import lru_cache
from hashlib import sha256
from typing import Any

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.sources.loading import Listed, files_of, load_stock, stocks_in
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import quoted

STOCKS_VARIABLE = "SESSF_STOCKS"
"""How `sessf serve` tells its kernels which folder it serves, which is searched if no other is given."""


def stock_named(name: str, own: "Mapping[str, Any] | str | os.PathLike[str] | None") -> Stock:
    """From a folder or from sources by name, and then from the bundle. A file's own name will do too."""
    if not isinstance(own, Mapping | str | os.PathLike | None):
        raise InputError("The stocks must be a folder, or a mapping from names to files. Give one of those.")
    own = own or os.environ.get(STOCKS_VARIABLE) or None
    listed = {**stocks_in(), **(own if isinstance(own, Mapping) else stocks_in(own))}
    known: dict[str, Any] = {one.name.casefold(): one for one in listed.values() if isinstance(one, Listed)}
    known |= {str(key).casefold(): one for key, one in listed.items()}
    if (source := known.get(name.casefold())) is None:
        raise InputError(
            f"There is no stock {quoted(name)}. {suggest(name, map(str, listed))} For files of your own, "
            "give their folder as stocks, or in an app upload them."
        )
    if not isinstance(source, Listed):
        return load_stock(source)
    return _loaded(source, tuple(sha256(data).digest() for data in files_of(source).values()))


@lru_cache(maxsize=32)
def _loaded(path: Listed, checksums: tuple[bytes, ...]) -> Stock:
    """The same object until its files change, so that what was fitted to it is found again."""
    return load_stock(path)
