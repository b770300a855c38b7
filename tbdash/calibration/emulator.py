"""A quadratic stand-in for the model, cheap enough to take long walks on."""

import numpy as np
from scipy.special import expit

from tbdash.arrays import Array


def log_prior(position: Array) -> Array:
    """The density, in logits, of a uniform prior."""
    size = np.abs(position)
    return -(size + 2 * np.log1p(np.exp(-size))).sum(axis=1)


def distance(log_outputs: Array, low: Array, high: Array) -> Array:
    outside = np.maximum(np.maximum(low - log_outputs, log_outputs - high), 0)
    return np.sqrt((outside**2).sum(axis=1))


class Emulator:
    def __init__(self, position: Array, log_outputs: Array) -> None:
        terms = self._terms(position)
        self._centre, self._spread = terms.mean(axis=0), terms.std(axis=0) + 1e-9
        self._pairs = np.triu_indices(position.shape[1])
        features = self._features(position).astype(float)
        ridge = 1e-4 * len(position) * np.eye(features.shape[1])
        self._mean = log_outputs.mean(axis=0)
        solved = np.linalg.solve(features.T @ features + ridge, features.T @ (log_outputs - self._mean))
        self._weights = solved.astype(np.float32)

    @staticmethod
    def _terms(position: Array) -> Array:
        # Outputs are nearer to powers of the parameters than to multiples; plain logs overrate tiny values.
        place = expit(position)
        return np.hstack([np.log(place + 0.02), np.log(1.02 - place), np.log(place + 1e-4)])

    def _features(self, position: Array) -> Array:
        terms = ((self._terms(position) - self._centre) / self._spread).astype(np.float32)
        products = terms[:, self._pairs[0]] * terms[:, self._pairs[1]]
        return np.hstack([np.ones((len(terms), 1), np.float32), terms, products])

    def __call__(self, position: Array) -> Array:
        return self._mean + self._features(position) @ self._weights


def walk(
    start: Array,
    emulator: Emulator,
    low: Array,
    high: Array,
    limit: float,
    steps: int,
    rng: np.random.Generator,
) -> Array:
    """Metropolis steps within the emulator's region. A particle that starts outside it stays put."""
    count = len(start)
    position, prior = start.copy(), log_prior(start)
    inside = distance(emulator(start), low, high) <= limit
    for _ in range(steps):
        length = 10 ** rng.uniform(-1.0, -0.35, (count, 1))
        proposal = position + length * (start[rng.permutation(count)] - start[rng.permutation(count)])
        proposed_prior = log_prior(proposal)
        tried = np.flatnonzero(inside & (np.log(rng.uniform(size=count)) < proposed_prior - prior))
        taken = tried[distance(emulator(proposal[tried]), low, high) <= limit]
        position[taken], prior[taken] = proposal[taken], proposed_prior[taken]
    return position
