"""The years of life that hang on a death in each age band."""

from functools import lru_cache

import numpy as np

from tbdash.arrays import Array
from tbdash.data.demography import AGE_STARTS, FIRST_YEAR, demography
from tbdash.economics.discounting import discounted_years
from tbdash.model.outcomes import AGE_BAND_STARTS, YEARS


@lru_cache(maxsize=512)
def years_left(iso3: str, rate: float) -> Array:
    """Life expectancy by [age band, year], discounted to that year and averaged over the band's people."""
    return years_left_in_bands(iso3, rate, AGE_BAND_STARTS)


def years_left_in_bands(iso3: str, rate: float, band_starts: Array) -> Array:
    tables = demography(iso3)
    people = tables.population[YEARS - FIRST_YEAR]
    years = discounted_years(tables.life_expectancy[YEARS - FIRST_YEAR], rate)
    bands = np.searchsorted(AGE_STARTS, band_starts)
    return (np.add.reduceat(years * people, bands, axis=1) / np.add.reduceat(people, bands, axis=1)).T
