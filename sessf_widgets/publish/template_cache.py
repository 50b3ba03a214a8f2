"""Voila compiles its templates afresh for every page, which takes longer than running a notebook of ours."""

from typing import Any

import jinja2
from jinja2.bccache import Bucket
from voila.exporter import VoilaExporter


class _InMemory(jinja2.BytecodeCache):
    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if code := self._code.get(bucket.key):
            bucket.bytecode_from_string(code)  # which checks that the source is unchanged

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


def keep_compiled_templates() -> None:
    """Voila has no setting for this, and no way to be given another exporter."""
    original, cache = getattr(VoilaExporter, "environment", None), _InMemory()
    if not isinstance(original, property):
        return  # pages are then only slower

    def with_cache(exporter: Any) -> Any:
        environment = original.__get__(exporter)
        environment.bytecode_cache = cache
        return environment

    VoilaExporter.environment = property(with_cache)
