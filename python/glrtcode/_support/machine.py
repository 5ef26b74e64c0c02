"""Machine operations that Numba lacks, as portable LLVM: bit counts, raw loads and short vectors.

Indices count items of the array and are not checked. Packed bits are little-endian throughout:
bit i of a stream is bit i % 8 of byte i // 8.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

Vector = Any  # what the vector operations take and give; only compiled loops can hold one
_I64 = ir.IntType(64)
VECTOR_BYTES = 32  # one register of AVX2
WIDE_BYTES = 64  # one register of AVX-512, or two of AVX2, whose 16 would not hold the counters of more


class _Vector(types.Type):
    """``size`` bytes of integers that are ``width`` bits each."""

    def __init__(self, width: int, size: int = VECTOR_BYTES) -> None:
        self.width, self.kind = width, ir.VectorType(ir.IntType(width), 8 * size // width)
        super().__init__(name=f"glrtcode_vector{width}x{size}")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.kind)


def _operation(signature: Any, emit: Callable[..., Any]) -> Any:
    """Pair a signature with ``emit(builder, *arguments)``, which gets each array as its data pointer."""

    def generate(context: Any, builder: Any, sig: Any, arguments: Any) -> Any:
        values = [
            context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
            for kind, value in zip(sig.args, arguments, strict=True)
        ]
        result = emit(builder, *values)
        return context.get_dummy_value() if sig.return_type == types.void else result

    return signature, generate


def _address(builder: Any, data: Any, index: Any, kind: Any) -> Any:
    return builder.bitcast(builder.gep(data, [index]), kind.as_pointer())


def _put(builder: Any, data: Any, index: Any, value: Any) -> Any:
    return builder.store(value, _address(builder, data, index, value.type), align=1)


@intrinsic
def popcount(_: Any, value: Any) -> Any:
    return _operation(types.int64(types.int64), lambda b, x: b.ctpop(x))


@intrinsic
def lowest_bit(_: Any, value: Any) -> Any:
    """The place of the lowest bit that is set, or 64 if none is."""
    return _operation(types.int64(types.int64), lambda b, x: b.cttz(x, ir.IntType(1)(0)))


@intrinsic
def item(_: Any, array: Any, index: Any) -> Any:
    """An unsigned item, without the test for a negative index."""
    return _operation(
        types.int64(array, types.int64), lambda b, data, i: b.zext(b.load(b.gep(data, [i])), _I64)
    )


@intrinsic
def skip(_: Any, array: Any, count: Any) -> Any:
    """The array from item ``count`` on, at the cost of one addition. Its size is left as it was."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        view.data = builder.gep(view.data, [arguments[1]])
        view.meminfo = view.meminfo.type(None)  # it owns nothing, so nothing is released with it
        return view._getvalue()

    return array(array, types.int64), generate


@intrinsic
def load64(_: Any, array: Any, index: Any) -> Any:
    return _operation(
        types.int64(array, types.int64), lambda b, data, i: b.load(_address(b, data, i, _I64), align=1)
    )


@intrinsic
def store64(_: Any, array: Any, index: Any, value: Any) -> Any:
    return _operation(types.void(array, types.int64, types.int64), _put)


@intrinsic
def bits_at(_: Any, packed: Any, position: Any, count: Any) -> Any:
    """``count`` bits (at most 56) from ``position``. It reads eight bytes, so buffers are padded."""

    def emit(b: Any, data: Any, at: Any, size: Any) -> Any:
        value = b.load(_address(b, data, b.ashr(at, _I64(3)), _I64), align=1)
        return b.and_(b.lshr(value, b.and_(at, _I64(7))), b.sub(b.shl(_I64(1), size), _I64(1)))

    return _operation(types.int64(packed, types.int64, types.int64), emit)


def _load(vector: _Vector, array: Any) -> Any:
    return _operation(
        vector(array, types.int64), lambda b, data, i: b.load(_address(b, data, i, vector.kind), align=1)
    )


@intrinsic
def vector_load(_: Any, array: Any, index: Any) -> Any:
    return _load(_Vector(array.dtype.bitwidth), array)


@intrinsic
def wide_load(_: Any, array: Any, index: Any) -> Any:
    """A wide vector, for work on bits. Its items have 64 bits each, whatever the array's have."""
    return _load(_Vector(64, WIDE_BYTES), array)


@intrinsic
def wide_bits(_: Any, packed: Any, first: Any) -> Any:
    """A wide vector of the bits from number ``first`` on, which is under 64."""
    vector = _Vector(64, WIDE_BYTES)

    def emit(b: Any, data: Any, shift: Any) -> Any:
        low, high = (b.load(_address(b, data, _I64(at), vector.kind), align=1) for at in (0, 8))
        high = b.shl(b.add(high, high), _fill(vector, b, b.sub(_I64(63), shift)))  # 64 would be undefined
        return b.or_(b.lshr(low, _fill(vector, b, shift)), high)

    return _operation(vector(packed, types.int64), emit)


@intrinsic
def vector_store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    return _operation(types.void(array, types.int64, vector), _put)


def _fill(vector: _Vector, builder: Any, value: Any) -> Any:
    kind = vector.kind
    one = builder.insert_element(ir.Constant(kind, None), builder.trunc(value, kind.element), _I64(0))
    return builder.shuffle_vector(one, one, ir.Constant(ir.VectorType(ir.IntType(32), kind.count), None))


@intrinsic
def vector_zero(_: Any, array: Any) -> Any:
    """Zeros as wide as the items of ``array``."""
    vector = _Vector(array.dtype.bitwidth)
    return _operation(vector(array), lambda b, data: ir.Constant(vector.kind, None))


@intrinsic
def vector_fill(_: Any, array: Any, value: Any) -> Any:
    """``value`` in every item, each as wide as those of ``array``."""
    vector = _Vector(array.dtype.bitwidth)
    return _operation(vector(array, types.int64), lambda b, data, x: _fill(vector, b, x))


@intrinsic
def wide_fill(_: Any, value: Any) -> Any:
    vector = _Vector(64, WIDE_BYTES)
    return _operation(vector(types.int64), lambda b, x: _fill(vector, b, x))


@intrinsic
def vector_choose(_: Any, flags: Any, left: Any, right: Any) -> Any:
    """Byte i of ``left`` where bit i of ``flags`` is set, and that of ``right`` elsewhere.

    Each byte tests its own bit. LLVM would take the flags as a mask, but without AVX-512 one at a time.
    """

    def emit(b: Any, bits: Any, x: Any, y: Any) -> Any:
        places = range(VECTOR_BYTES)
        copies = b.bitcast(_fill(_Vector(32), b, bits), x.type)
        nearest = [i // 16 * 16 + i // 8 for i in places]  # AVX2 shuffles within each half
        spread = b.shuffle_vector(copies, copies, ir.VectorType(ir.IntType(32), VECTOR_BYTES)(nearest))
        own = b.and_(spread, x.type([1 << i % 8 for i in places]))
        return b.select(b.icmp_unsigned("==", own, x.type(None)), y, x)

    return _operation(left(types.int64, left, right), emit)


@intrinsic
def vector_or(_: Any, left: Any, right: Any) -> Any:
    return _operation(left(left, right), lambda b, x, y: b.or_(x, y))


@intrinsic
def vector_xor(_: Any, left: Any, right: Any) -> Any:
    return _operation(left(left, right), lambda b, x, y: b.xor(x, y))


@intrinsic
def vector_add(_: Any, left: Any, right: Any) -> Any:
    """Adds with saturation."""

    def emit(b: Any, x: Any, y: Any) -> Any:
        kind = ir.FunctionType(x.type, [x.type, x.type])
        name = f"llvm.sadd.sat.v{x.type.count}i{left.width}"
        return b.call(b.module.globals.get(name) or ir.Function(b.module, kind, name), [x, y])

    return _operation(left(left, right), emit)


@intrinsic
def vector_and(_: Any, left: Any, right: Any) -> Any:
    return _operation(left(left, right), lambda b, x, y: b.and_(x, y))


@intrinsic
def vector_max(_: Any, left: Any, right: Any) -> Any:
    return _operation(left(left, right), lambda b, x, y: b.select(b.icmp_signed(">", x, y), x, y))


@intrinsic
def vector_keep_above(_: Any, vector: Any, level: Any, other: Any) -> Any:
    """``vector`` where it is greater than ``level``, and ``other`` elsewhere."""
    return _operation(
        vector(vector, level, other), lambda b, x, y, z: b.select(b.icmp_signed(">", x, y), x, z)
    )


@intrinsic
def vector_above(_: Any, left: Any, right: Any) -> Any:
    """An integer whose bit i says whether item i of ``left`` is greater than that of ``right``."""

    def emit(b: Any, x: Any, y: Any) -> Any:
        return b.zext(b.bitcast(b.icmp_signed(">", x, y), ir.IntType(x.type.count)), _I64)

    return _operation(types.int64(left, right), emit)
