"""Numba pipelines that optimise each kernel once, as a whole.

Left to itself, Numba optimises every function together with all that it calls, and makes machine
code of it, even if only other compiled functions call it. A function five calls deep is then
compiled six times.
"""

from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """The optimisation of the whole kernel does the same again."""
        module.data_layout = self._codegen._data_layout


class _Part(_Library):
    """Code that is only ever linked into kernels."""

    _final_module: Any

    def _optimize_final_module(self) -> None:
        """Left to the kernel."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()
        # Numba writes to a function's environment, so that variable alone gets an address.
        variables = self._final_module.global_variables
        environments = "\n".join(str(each) for each in variables if "NumbaEnv" in each.name)
        self._final_module = llvm.parse_assembly(environments)
        super()._finalize_final_module()


class _InlinedPart(_Part):
    """Numba's own option for this would pass to all that the function calls."""

    def add_ir_module(self, module: Any) -> None:
        for function in _defined_in(module):
            function.attributes.add("alwaysinline")
        super().add_ir_module(module)


class _Whole(_Library):
    """A kernel. What it links in is private to it, so that unused arguments and copies go."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self._own: set[str] = set()

    def add_ir_module(self, module: Any) -> None:
        # Bundles are constant within a kernel, but not within the wrapper that fills them.
        for function in _defined_in(module):
            function.attributes.add("noinline")
            if self._own:  # The kernel comes first. Its wrappers are long, and run once a call.
                function.attributes.add("optnone")
            self._own.add(function.name)
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self._own:
                function.linkage = "internal"
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


def _defined_in(module: Any) -> list[Any]:
    """The function that was lowered or its wrapper, without Numba's helpers."""
    return [f for f in module.functions if not f.is_declaration and f.linkage in ("", "external")]


class _Lower(Lower):  # type: ignore[misc]
    """An array's index that is not a constant must not be negative, which saves a test on each."""

    def lower_getitem(self, kind: Any, expression: Any, array: Any, index: Any, call: Any) -> Any:
        return super().lower_getitem(kind, expression, array, index, self._unsigned(index, call))

    def lower_setitem(self, array: Any, index: Any, value: Any, call: Any) -> Any:
        return super().lower_setitem(array, index, value, self._unsigned(index, call))

    def _unsigned(self, index: Any, call: Any) -> Any:
        (array, _, *value), kind = call.args, self.typeof(index.name)
        parts = list(kind) if isinstance(kind, types.BaseTuple) else [kind]
        if not isinstance(array, types.Array) or not all(
            isinstance(part, types.Integer) and getattr(part, "literal_value", 0) >= 0
            for part in parts
        ):
            return call
        unsigned = types.uintp if parts == [kind] else types.UniTuple(types.uintp, len(parts))
        return call.replace(args=(array, unsigned, *value))


class _Lowering(NativeLowering):  # type: ignore[misc]
    _name = "stowroute_lowering"
    lowering_class = _Lower


register_pass(mutates_CFG=True, analysis_only=False)(_Lowering)


def _pipeline(library_class: type[_Library]) -> type:
    class Pipeline(Compiler):  # type: ignore[misc]
        def __init__(self, *arguments: Any) -> None:
            super().__init__(*arguments)
            self.state.library = library_class(self.state.targetctx.codegen(), "stowroute")
            self.state.library.enable_object_caching()

        def define_pipelines(self) -> list[Any]:
            (steps,) = super().define_pipelines()
            steps.passes = [(_Lowering if s is NativeLowering else s, n) for s, n in steps.passes]
            steps.finalize()
            return [steps]

    return Pipeline


PART, INLINED_PART, WHOLE = map(_pipeline, (_Part, _InlinedPart, _Whole))
