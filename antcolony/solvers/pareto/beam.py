"""Picking one part for each group so that their terms add up well: a multiple-choice knapsack, by beam search."""

import numpy as np

from environments.arrays import Floats, Ints
from environments.kernels import borrowing, kernel

SUBGRADIENT_STEPS, FIRST_STEP, STEP_DECAY = 160, 4.0, 0.96
# Of each group, only so many parts are tried: those of least reduced cost.
MOST_PARTS = 32
# Keys that agree to one part in this many are the same.
KEY_SCALE, EMPTY = 2.0**28, 2**62
# An odd multiplier, which spreads evenly spaced keys over a hash table.
SCATTER = 0x2545F4914F6CDD1D


@kernel
def reduced_costs(terms: Floats, starts: Ints, bounds: Floats) -> Floats:
    """What each part costs beyond the best of its group, when the terms after the first have Lagrange multipliers.

    The parts of group g are the rows from `starts[g]` up to `starts[g + 1]`. The multipliers are found by subgradient
    steps, so that the best parts' terms add up to about `bounds`.
    """
    parts, width = terms.shape
    groups = len(starts) - 1
    # With a row for each term, the processor takes several parts at once.
    units, by_term = np.zeros(width), np.empty((width, parts))
    for group in range(groups):
        for part in range(starts[group], starts[group + 1]):
            for term in range(width):
                units[term] += abs(terms[part, term] - terms[starts[group], term]) / parts
                by_term[term, part] = terms[part, term]
    multipliers, totals, costs = np.ones(width), np.empty(width), np.empty(parts)
    for term in range(1, width):
        multipliers[term] = (units[0] if units[0] > 0 else 1.0) / units[term] if units[term] > 0 else 0.0
    bests, step = np.empty(groups, dtype=np.int64), FIRST_STEP
    for _ in range(SUBGRADIENT_STEPS):
        for part in range(parts):
            costs[part] = 0.0
        for term in range(width):
            multiplier, totals[term] = multipliers[term], 0.0
            for part in range(parts):
                costs[part] += multiplier * by_term[term, part]
        for group in range(groups):
            best, least = starts[group], costs[starts[group]]
            for part in range(starts[group] + 1, starts[group + 1]):
                if costs[part] < least:
                    best, least = part, costs[part]
            bests[group] = best
            for term in range(width):
                totals[term] += terms[best, term]
        for term in range(1, width):
            over = totals[term] - bounds[term]
            factor = 1 + step * abs(over) / (abs(over) + units[term] + 1e-300)
            multipliers[term] *= factor if over > 0 else 1 / factor
        step *= STEP_DECAY
    for group in range(groups):
        least = costs[bests[group]]
        for part in range(starts[group], starts[group + 1]):
            costs[part] -= least
    return costs


class Beam:
    """The `width` choices of least reduced cost, of which no two have the same totals in the terms after the first.

    Attributes:
        totals: A row for each.
    """

    def __init__(self, terms: Floats, ranked: Ints, starts: Ints, costs: Floats, width: int) -> None:
        """`ranked` has the parts of each group in turn, by their `costs`."""
        self._picks, self._parents = np.empty((2, len(starts) - 1, width), dtype=np.int64)
        # The terms after the first as one number, so that equal totals have equal sums.
        others = terms[:, 1:] / (np.abs(terms[:, 1:]).max(axis=0) + 1e-300)
        keys = (others * np.sqrt(1 + 0.618 * np.arange(others.shape[1]))).sum(axis=1)
        self.totals = _search(terms, ranked, starts, costs, keys, self._picks, self._parents)

    def parts(self, rows: Ints) -> Ints:
        """For some of the choices, the part of each group."""
        chosen = np.empty((len(rows), len(self._picks)), dtype=np.int64)
        for group in reversed(range(len(self._picks))):
            chosen[:, group], rows = self._picks[group, rows], self._parents[group, rows]
        return chosen


@kernel
def _search(
    terms: Floats, ranked: Ints, starts: Ints, costs: Floats, keys: Floats, picks: Ints, parents: Ints
) -> Floats:
    """Group by group, merge the lists that each part makes of the choices so far, which are in order of cost."""
    width, columns = picks.shape[1], terms.shape[1]
    # A row is a choice's totals, its cost and its key.
    old, new, count = np.zeros((width, columns + 2)), np.zeros((width, columns + 2)), 1
    # For each part, the choice that it extends next, and what that would cost.
    heads, head_costs = np.empty(MOST_PARTS, dtype=np.int64), np.empty(MOST_PARTS)
    slots = 4
    while slots < 4 * width:
        slots *= 2
    table = np.empty(slots, dtype=np.int64)
    for group in range(len(picks)):
        tried, made = min(starts[group + 1] - starts[group], MOST_PARTS), 0
        for slot in range(slots):
            table[slot] = EMPTY
        for rank in range(tried):
            heads[rank], head_costs[rank] = 0, old[0, columns] + costs[ranked[starts[group] + rank]]
        while made < width:
            best, least = -1, np.inf
            for rank in range(tried):
                if head_costs[rank] < least:
                    best, least = rank, head_costs[rank]
                if heads[rank] == 0:
                    break
            if best < 0:
                break
            parent, part = heads[best], ranked[starts[group] + best]
            key = old[parent, columns + 1] + keys[part]
            slot = _slot(table, key)
            if table[slot] == EMPTY:
                table[slot], picks[group, made], parents[group, made] = round(key * KEY_SCALE), part, parent
                for column in range(columns):
                    new[made, column] = old[parent, column] + terms[part, column]
                new[made, columns], new[made, columns + 1] = least, key
                made += 1
            # With whole prices nearly all totals come again, and passing over them here spares a merge for each.
            parent += 1
            while parent < count and table[_slot(table, old[parent, columns + 1] + keys[part])] != EMPTY:
                parent += 1
            heads[best] = parent
            head_costs[best] = old[parent, columns] + costs[part] if parent < count else np.inf
        old, new, count = new, old, made
    return old[:count, :columns]


@borrowing
def _slot(table: Ints, key: float) -> int:
    """Where a hash table, whose length is a power of two, has this key or would put it."""
    rounded, mask = round(key * KEY_SCALE), len(table) - 1
    slot = (rounded * SCATTER >> 32) & mask
    while table[slot] != EMPTY and table[slot] != rounded:
        slot = (slot + 1) & mask
    return slot
