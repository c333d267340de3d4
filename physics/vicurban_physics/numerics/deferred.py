"""Functions that are optimised once, within the entry point that calls them.

Numba would optimise each with all its callees and turn it into machine code, and then do so again
for every caller, which doubles the time of the first run.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher


class _Unbuilt(JITCodeLibrary):  # type: ignore[misc]
    """LLVM code that can be linked, but not run."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> "_Unbuilt":
        """Numba asks for this only to note where in memory the function's environment lies."""
        return self

    def set_env(self, name: str, environment: Any) -> None:
        pass


class Deferred(CPUDispatcher):  # type: ignore[misc]
    """Called from Python, as a test does, it is compiled on its own."""

    def __init__(
        self, function: Callable[..., Any], options: dict[str, Any], pipeline: type[Compiler]
    ) -> None:
        class Unbuilding(pipeline):  # type: ignore[misc]
            def define_pipelines(self) -> Any:
                codegen = self.state.targetctx.codegen()
                self.state.library = _Unbuilt(codegen, function.__qualname__)
                return super().define_pipelines()

        self._usual = {"targetoptions": {"nopython": True, **options}, "pipeline_class": pipeline}
        unwrapped = {"nopython": True, "no_cpython_wrapper": True, **options}
        super().__init__(function, {}, unwrapped, Unbuilding)

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """Numba would compile it anew for each constant that it is given."""
        return super().get_call_template(tuple(map(types.unliteral, arguments)), keywords)

    @cached_property
    def alone(self) -> CPUDispatcher:
        return CPUDispatcher(self.py_func, {}, **self._usual)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.alone(*arguments, **keywords)
