"""Users' own objects as strict JSON data."""

import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray


def plain(item: Any) -> Any:
    """Tuples become lists, numpy's numbers Python's, an infinite number null, and anything foreign its text."""
    if item is None or type(item) in (str, int, bool):
        return item
    if type(item) is float:  # The check for `Real` below takes several times as long.
        return item if math.isfinite(item) else None
    if isinstance(item, np.bool_):
        return bool(item)
    if isinstance(item, Integral):
        return int(item)
    if isinstance(item, Real):
        return float(item) if math.isfinite(item) else None
    if isinstance(item, list | tuple):
        return [plain(each) for each in item]
    if isinstance(item, Mapping):
        return {str(key): plain(each) for key, each in item.items()}
    return str(item)


def plain_list(numbers: NDArray[Any]) -> list[Any]:
    """`plain` of a long array. Equal numbers are one object, which takes a fifth of the memory where most are equal."""
    different, places = np.unique(numbers, return_inverse=True)
    shared: list[Any] = np.where(np.isfinite(different), different.astype(object), np.array(None))[places].tolist()
    return shared


def label_from(data: Any) -> Any:
    """A node's label back from `plain`: a list was a tuple."""
    return tuple(map(label_from, data)) if isinstance(data, list) else data
