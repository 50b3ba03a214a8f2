"""Kernels of this very Python, whatever other kernels the user has installed under the same name."""

from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager


class OwnKernelSpecs(KernelSpecManager):
    def _kernel_dirs_default(self) -> list[str]:
        return []

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        # Each would otherwise warn that its loopback ports are not encrypted, and report its own shutdown.
        spec.argv = [*spec.argv, "--IPKernelApp.log_level=CRITICAL"]
        return spec


class OwnKernelManager(AsyncKernelManager):
    def __init__(self, **traits: Any) -> None:
        super().__init__(kernel_spec_manager=OwnKernelSpecs(), **traits)
