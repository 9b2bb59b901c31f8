"""Normal distributions that have a given mean and variance after they are clipped."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from chancegrid.domain.arrays import Floats

_HALVINGS = 56
_TAIL = 8.0  # standard deviations beyond which a normal has no mass to speak of
_WIDEST = 20.0  # ln of the largest ratio of the scale to the standard deviation


def to_wind(standard: Floats, mean: Floats, std: Floats, peak: float = np.inf) -> Floats:
    """Standard normal (N, T) paths as wind in [0, peak] with these (T,) moments, in MW."""
    distinct, hour = np.unique(np.column_stack([mean, std]), axis=0, return_inverse=True)
    location, scale = distinct.T.copy()
    varies = (scale > 0) & (location > 0) & (location < peak)
    location[varies], scale[varies] = _before_clipping(location[varies], scale[varies], peak)
    scale[~varies] = 0
    wind: Floats = standard * scale[hour]
    wind += location[hour]
    return wind.clip(0, peak, out=wind)


def _before_clipping(mean: Floats, std: Floats, peak: float) -> tuple[Floats, Floats]:
    """The clipped mean rises with the location; with the mean held, the spread with the scale."""

    def location_for(scale: Floats) -> Floats:
        return _bisect(
            lambda location: _clipped_moments(location, scale, peak)[0] - mean,
            -_TAIL * scale,
            mean + _TAIL * scale,
        )

    def excess_variance(widening: Floats) -> Floats:
        scale = std * np.exp(widening)
        return _clipped_moments(location_for(scale), scale, peak)[1] - std**2

    scale = std * np.exp(_bisect(excess_variance, np.zeros_like(std), np.full_like(std, _WIDEST)))
    return location_for(scale), scale


def _clipped_moments(location: Floats, scale: Floats, peak: float) -> tuple[Floats, Floats]:
    """Mean and variance of a normal clipped to [0, peak]."""
    low = -location / scale
    high = np.minimum((peak - location) / scale, 4 * _TAIL)
    below, above = ndtr(low), ndtr(-high)
    inside = ndtr(-low) - above
    density_low, density_high = (np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) for z in (low, high))
    # Moments of the standard normal about a point of [low, high], so that nothing cancels.
    centre = np.clip(0, low, high)
    pull = density_low - density_high
    first = (low - centre) * below + (high - centre) * above + pull - centre * inside
    second = (
        (low - centre) ** 2 * below
        + (high - centre) ** 2 * above
        + (1 + centre**2) * inside
        + (low - 2 * centre) * density_low
        - (high - 2 * centre) * density_high
    )
    return scale * (centre - low + first), scale**2 * (second - first**2)


def _bisect(rising: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        short = rising(middle) < 0
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return (low + high) / 2
