"""Kernels of this very Python, whatever other kernels the user has installed under the same name."""

from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager


class OwnKernelSpecs(KernelSpecManager):
    def _kernel_dirs_default(self) -> list[str]:
        return []


class OwnKernelManager(AsyncKernelManager):
    def __init__(self, **traits: Any) -> None:
        super().__init__(kernel_spec_manager=OwnKernelSpecs(), **traits)
