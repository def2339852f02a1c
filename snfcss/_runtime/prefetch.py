"""The processor's prefetch instruction, which LLVM offers but Numba does not.

Loops import it as `compiling.prefetch`, which also works where Numba is switched off.
"""

from typing import Any

import numba
from llvmlite import ir  # type: ignore[import-untyped]
from numba.core import cgutils

# The arguments of llvm.prefetch that follow the address.
_FOR_READING = 0
_LOCALITY = 2  # From 0, for data that is used once, to 3, for data to keep in the nearest cache.
_DATA_CACHE = 1


def define_prefetch(typing_context: Any, array_type: Any, offset_type: Any) -> Any:
    """Return the signature and the code generator of `prefetch`, for Numba's `intrinsic`."""

    def generate_code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, offset = arguments
        first_entry = context.make_array(array_type)(context, builder, array).data
        address = builder.bitcast(builder.gep(first_entry, [offset]), cgutils.voidptr_t)
        options = [cgutils.int32_t(option) for option in (_FOR_READING, _LOCALITY, _DATA_CACHE)]
        operands = [address, *options]
        function_type = ir.FunctionType(ir.VoidType(), [operand.type for operand in operands])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], function_type)
        builder.call(function, operands)

    return numba.void(array_type, numba.intp), generate_code
