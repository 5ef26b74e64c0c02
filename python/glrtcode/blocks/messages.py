"""Python values as PMT messages."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pmt

from .._support.inputs import Array

Pmt: TypeAlias = pmt.pmt_base


def dictionary(fields: Mapping[str, object]) -> Pmt:
    """A list becomes a PMT vector, and a dict a PMT dictionary."""
    result = pmt.make_dict()
    for key, value in fields.items():
        result = pmt.dict_add(result, pmt.intern(key), _as_pmt(value))
    return result


def pdu(meta: Mapping[str, object], items: Array) -> Pmt:
    return pmt.cons(dictionary(meta), pmt.init_u8vector(len(items), items.tolist()))


def _as_pmt(value: object) -> Pmt:
    if isinstance(value, dict):
        return dictionary(value)
    if isinstance(value, np.generic):
        value = value.item()
    return pmt.from_uint64(value) if isinstance(value, int) and value >= 1 << 63 else pmt.to_pmt(value)
