"""Random numbers that are the same compiled and interpreted."""

from math import log

MODULUS = 2147483647  # Park and Miller's generator
MULTIPLIER = 48271


class Rng:
    seed: int

    def __init__(self, seed: int) -> None:
        self.seed = seed

    def below(self, limit: int) -> int:
        """A random integer from 0 to one less than the limit."""
        self.seed = self.seed * MULTIPLIER % MODULUS
        return self.seed % limit

    def exponential(self) -> float:
        """A positive number with the mean 1."""
        return -log(float(self.below(1000000) + 1) / 1000002)
