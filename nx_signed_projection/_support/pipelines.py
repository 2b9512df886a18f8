"""Numba's compiler, without the LLVM work that these kernels do not need.

Numba optimises each function and makes machine code of it, and then does both again for each
caller, which gets its own copy. Here a kernel and all its parts are optimised once, together.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _KernelLibrary(JITCodeLibrary):
    def _optimize_functions(self, ll_module: Any) -> None:
        """The passes over the whole module repeat these."""
        ll_module.data_layout = self._codegen._data_layout


class _PartLibrary(_KernelLibrary):
    def _optimize_final_module(self) -> None:
        """Set the code aside for the callers, and leave none to make machine code of."""
        self._shared_module = self._final_module.clone()
        for module, linkage in (
            (self._shared_module, "linkonce_odr"),
            (self._final_module, "available_externally"),
        ):
            for function in module.functions:
                if not function.is_declaration:
                    function.linkage = linkage

    def _finalize_dynamic_globals(self) -> None:
        """Unused addresses are still there. The caller's own check sees any that are used."""


class KernelPipeline(Compiler):
    library_class: Any = _KernelLibrary

    def compile_extra(self, func: Any) -> Any:
        self.state.library = self.library_class(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(func)  # type: ignore[no-untyped-call]


class PartPipeline(KernelPipeline):
    library_class = _PartLibrary
