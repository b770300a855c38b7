"""Sequential Monte Carlo that samples the prior restricted to the sets that meet every target.

Particles live in the unit cube. A particle's distance is how far the logs of its outputs lie outside the
targets. Each round keeps the nearer half, copies it, and moves every particle by Metropolis steps that
stay within the round's distance, until that distance is zero. Then the particles keep moving until they
have forgotten where they were.

Most moves are long walks on a quadratic emulator of the model, whose end is accepted only if the model
agrees. A walk is reversible within the emulator's region, so the distribution stays exact.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from tbdash.arrays import Array
from tbdash.calibration.emulator import Emulator, distance, log_prior, walk

# Outputs are kept this far inside each target, in logs, so that no processor's rounding can undo a fit.
MARGIN = 5e-4
MAX_ROUNDS = 150
STALLED_ROUNDS = 12
WALK_STEPS = 40
# Mixing ends when no parameter's correlation with its value at the first full fit exceeds this.
MIXED_CORRELATION = 0.2
USUAL_MIXING_SWEEPS = 150
# Above this correlation ranges may be too narrow, which is worth a longer wait.
POORLY_MIXED, MAX_SWEEPS_IF_POORLY_MIXED = 0.3, 600
# Walks in more dimensions mix more slowly.
MANY_PARAMETERS, MAX_SWEEPS_WITH_MANY = 25, 3000

Simulator = Callable[[Array], Array]


@dataclass
class Population:
    """Everything needed to go on after an interruption."""

    position: Array  # [particle, parameter]: logits of the place in the prior
    log_outputs: Array  # [particle, target]
    distances: Array  # the distance of each round so far
    origin: Array  # positions when every target was first met; empty before
    sweeps: int = 0  # of mixing
    runs: int = 0

    @property
    def fits(self) -> bool:
        return len(self.origin) > 0

    @property
    def memory(self) -> float:
        """The largest correlation of a parameter with its value at `origin`."""
        now, then = expit(self.position), expit(self.origin)
        now, then = now - now.mean(axis=0), then - then.mean(axis=0)
        return float(np.max((now * then).mean(axis=0) / (now.std(axis=0) * then.std(axis=0) + 1e-12)))

    @property
    def _sweeps_allowed(self) -> int:
        if self.position.shape[1] >= MANY_PARAMETERS:
            return MAX_SWEEPS_WITH_MANY
        return MAX_SWEEPS_IF_POORLY_MIXED if self.memory > POORLY_MIXED else USUAL_MIXING_SWEEPS

    @property
    def finished(self) -> bool:
        if self.fits:
            return self.memory < MIXED_CORRELATION or self.sweeps >= self._sweeps_allowed
        recent = self.distances[-STALLED_ROUNDS:]
        stalled = len(recent) == STALLED_ROUNDS and recent[-1] > 0.97 * recent[0]
        return stalled or len(self.distances) >= MAX_ROUNDS

    @property
    def progress(self) -> float:
        """A rough share of the work done."""
        if self.finished:
            return 1.0
        if self.fits:
            return 0.6 + 0.4 * float(np.log(max(self.memory, MIXED_CORRELATION)) / np.log(MIXED_CORRELATION))
        return 0.6 * (1 - 0.92 ** len(self.distances))


class Sampler:
    def __init__(self, simulate: Simulator, lows: Array, highs: Array, seed: int) -> None:
        """`simulate` takes places in the unit cube by [particle, parameter], and gives [particle, target]."""
        self._simulate, self._seed = simulate, seed
        with np.errstate(divide="ignore"):
            self._low, self._high = np.log(lows) + MARGIN, np.log(highs) - MARGIN

    def _log_outputs(self, position: Array) -> Array:
        return np.log(np.clip(np.nan_to_num(self._simulate(expit(position))), 1e-12, 1e12))

    def distance(self, log_outputs: Array) -> Array:
        return distance(log_outputs, self._low, self._high)

    def start(self, particles: int, parameters: int) -> Population:
        position = logit(
            np.random.default_rng([self._seed, 0]).uniform(1e-9, 1 - 1e-9, (particles, parameters))
        )
        return Population(position, self._log_outputs(position), np.empty(0), np.empty(0), runs=particles)

    def advance(self, population: Population) -> None:
        """One round, or one sweep of mixing. Its random numbers depend only on the seed and its number."""
        rng = np.random.default_rng([self._seed, 1, len(population.distances), population.sweeps])
        if population.fits:
            self._move(population, 0.0, rng, emulated=population.sweeps % 4 != 3)
            population.sweeps += 1
            return

        distances = self.distance(population.log_outputs)
        limit = float(np.median(distances))
        nearer = np.flatnonzero(distances <= limit)
        copies = rng.permutation(np.resize(rng.permutation(nearer), len(distances)))
        population.position, population.log_outputs = (
            population.position[copies],
            population.log_outputs[copies],
        )
        population.distances = np.append(population.distances, limit)
        if limit == 0:
            population.origin = population.position.copy()
            return
        moved = np.zeros(len(distances), bool)
        for sweep in range(6):
            moved |= self._move(population, limit, rng, emulated=sweep % 2 == 0)
            if moved.mean() > 0.7:
                break

    def _move(self, population: Population, limit: float, rng: np.random.Generator, emulated: bool) -> Array:
        """One Metropolis step for each particle. Says which ones moved."""
        position = population.position
        if emulated:
            emulator = Emulator(position, population.log_outputs)
            proposal = walk(position, emulator, self._low, self._high, limit, WALK_STEPS, rng)
        else:
            proposal = _differential_evolution(position, rng)
        tried = np.flatnonzero((proposal != position).any(axis=1))
        moved = np.zeros(len(position), bool)
        if len(tried):
            log_outputs = self._log_outputs(proposal[tried])
            within = self.distance(log_outputs) <= limit
            moved[tried[within]] = True
            position[moved], population.log_outputs[moved] = proposal[moved], log_outputs[within]
            population.runs += len(tried)
        return moved


def _differential_evolution(position: Array, rng: np.random.Generator) -> Array:
    """Steps along the difference of two other particles; those that the prior refuses stay put."""
    count, parameters = position.shape
    length = 10 ** rng.uniform(-1.3, -0.4, (count, 1))
    difference = position[rng.permutation(count)] - position[rng.permutation(count)]
    proposal = (
        position
        + length * difference
        + 1e-3 * position.std(axis=0) * rng.standard_normal((count, parameters))
    )
    allowed = np.log(rng.uniform(size=count)) < log_prior(proposal) - log_prior(position)
    return np.where(allowed[:, None], proposal, position)
