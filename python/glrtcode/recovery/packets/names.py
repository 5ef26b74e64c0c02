"""The named CRCs that the search can find, by width and by polynomial."""

import functools

from ...definitions.presets import NamedCrc, named_crcs
from ...layers.crc import MAX_WIDTH


@functools.cache
def catalogue() -> tuple[NamedCrc, ...]:
    return tuple(named for named in named_crcs() if named.width <= MAX_WIDTH)


@functools.cache
def polynomials(width: int) -> frozenset[int]:
    return frozenset(named.poly for named in catalogue() if named.width == width)


@functools.lru_cache(512)
def with_polynomial(width: int, poly: int) -> tuple[NamedCrc, ...]:
    return tuple(named for named in catalogue() if (named.width, named.poly) == (width, poly))
