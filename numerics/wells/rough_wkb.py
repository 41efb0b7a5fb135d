"""Rough WKB pictures of a well in double precision. They size a calculation and never enter it."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.polynomial import Well

Array: TypeAlias = NDArray[Any]

_UNIT_GRID = (np.arange(256) + 0.5) / 256
_RAY = np.geomspace(4e-3, 1, 160)
_RAY_STEPS = np.gradient(_RAY)


@dataclass(frozen=True)
class RoughWell:
    """The potential in floats, in the units ħ = m = ω_a = 1."""

    coefficients: tuple[float, ...]
    top: float
    barrier: float

    @property
    def angle_bound(self) -> float:
        """π/(p+2), Eq. A2."""
        return math.pi / (len(self.coefficients) + 1)

    @cached_property
    def top_quantum_number(self) -> float:
        return self.quantum_number(self.barrier)

    def potential(self, x: Any) -> Any:
        value = self.coefficients[-1]
        for coefficient in self.coefficients[-2::-1]:
            value = value * x + coefficient if coefficient else value * x
        return value

    def crossing(self, energy: float, start: float, direction: int) -> float:
        """The first place from `start` on, away from the well, where U(x) = `energy`."""
        near, far = 0.0, self.top
        while direction * (self.potential(start + direction * far) - energy) > 0:
            near, far = far, 2 * far
        for _ in range(20):
            middle = (near + far) / 2
            if direction * (self.potential(start + direction * middle) - energy) > 0:
                near = middle
            else:
                far = middle
        return start + direction * far

    def _momentum_integral(self, energy: float, low: float, high: float, sign: int) -> float:
        kinetic = sign * (energy - self.potential(low + (high - low) * _UNIT_GRID))
        return 2 * (high - low) * float(np.sqrt(2 * np.maximum(kinetic, 0)).sum()) / len(kinetic)

    def quantum_number(self, energy: float) -> float:
        """S(E)/2π − 1/2, with the orbit cut off at the barrier top."""
        left = self.crossing(energy, 0, -1)
        return self._momentum_integral(energy, left, self.top, 1) / (2 * math.pi) - 0.5

    def width_decades(self, energy: float) -> float:
        """About −log10 of the width of a level at `energy`."""
        if energy >= self.barrier:
            return 1.0
        outer = self.crossing(energy, self.top, 1)
        return 1.2 + self._momentum_integral(energy, 0, outer, -1) / math.log(10)

    def extent(self, energy: complex, angle: float, decades: float) -> tuple[float, float]:
        """The largest |x| and |p| that a rotated state reaches before it falls by `decades`."""
        turn = complex(math.cos(angle), math.sin(angle))
        position = momentum = 0.0
        for side in (1, -1):
            span = 2 * self.top
            while True:
                x = side * span * _RAY
                local = np.sqrt(2 * (energy - self.potential(x * turn)))
                # Of the two roots, take the one that decays or, beyond the barrier, goes out.
                wrong = (local * turn).imag < 0 if side < 0 else local.real < -local.imag
                inside = (x < self.top) & (self.potential(x) < energy.real)
                local = np.where(inside, 0, np.where(wrong, -local, local))
                decay = np.cumsum((local * turn).imag * _RAY_STEPS) * span
                reached = np.flatnonzero(decay > decades * math.log(10))
                if reached.size:
                    break
                span *= 3
            end = reached[0]
            position = max(position, span * _RAY[end])
            momentum = max(momentum, float(abs(local[: end + 1]).max()))
        return position, max(momentum, math.sqrt(2 * abs(energy)) + math.sqrt(decades))


@lru_cache(maxsize=64)
def rough_well(well: Well) -> RoughWell:
    with working_digits(20):
        shape = geometry(well)
    coefficients = tuple(float(c) for c in shape.potential.coeffs())
    return RoughWell(coefficients, float(shape.top), float(shape.barrier))
