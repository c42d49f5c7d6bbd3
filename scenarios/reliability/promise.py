"""Heuristic information for ants: what each option gains for its price."""

import numpy as np

from environments.arrays import Floats

# No option looks worse than this beside the best, since tight limits may call for any of them.
LEAST_PROMISE = 0.05


def promise(gains: Floats, prices: Floats) -> Floats:
    """Each option's ratio, as a share of the best. Where nothing has a price, the gains alone count."""
    ratios = gains / np.maximum(prices, LEAST_PROMISE * prices.max()) if prices.max() > 0 else gains
    shares: Floats = np.maximum(ratios / (ratios.max() or 1.0), LEAST_PROMISE)
    return shares
