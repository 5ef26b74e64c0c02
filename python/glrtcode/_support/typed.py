"""Records that compiled loops share with Python, declared as classes so that each field has a type."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, ClassVar, Protocol, TypeVar, overload

import numpy as np

from .inputs import Array

Int32 = Annotated[int, "i4"]
Float32 = Annotated[float, "f4"]
_STORED_AS = {int: "i8", bool: "i8", float: "f8"}


class Record:
    """Never made itself: a subclass describes the items of an array whose dtype is its ``dtype``."""

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        fields = cls.__annotations__.items()
        stored = [(name, _STORED_AS.get(kind) or kind.__metadata__[0]) for name, kind in fields]
        cls.dtype = np.dtype((np.record, stored))  # made once: Numba is slow to recognise a new one


R = TypeVar("R", bound=Record, covariant=True)


class Records(Protocol[R]):
    """A NumPy array of one kind of record."""

    size: int
    copy: Callable[[], Any]

    @overload
    def __getitem__(self, index: int) -> R: ...

    @overload
    def __getitem__(self, index: str | slice) -> Array: ...


def table_of(kind: type[R], rows: Sequence[tuple[float, ...]]) -> Records[R]:
    table = records(kind, len(rows))
    table[:][:] = np.array(rows, kind.dtype)
    return table


def records(kind: type[R], count: int = 1) -> Records[R]:
    """Zeroed records, whose fields are attributes in Python as they are in compiled loops."""
    array: Any = np.zeros(count, kind.dtype)
    return array  # type: ignore[no-any-return]
