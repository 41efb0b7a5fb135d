"""Write hydrogen_transfer.txt, a reaction path as a quantum-chemistry program would give it.

The model is no real molecule. With s in √amu·bohr and U in hartree, it is

    U = −114.45 + 3.9 (y³/3 − 0.51 y² + 0.216 y),    y = 3/(3 + 7 exp(1.3 s)).

It has the reactant's minimum at y = 0.72 and the top at y = 0.3, which is s = 0, and it levels off
on the product side.
"""

from pathlib import Path

import numpy as np

KCAL_PER_HARTREE = 627.5095


def energy(s):
    y = 3 / (3 + 7 * np.exp(1.3 * s))
    return -114.45 + 3.9 * (y**3 / 3 - 0.51 * y**2 + 0.216 * y)


def table():
    # As along a real path, the steps are short near the top and grow away from it.
    s = np.round(1.2 * np.sinh(0.078 * np.arange(-20, 33)), 4)
    heights = KCAL_PER_HARTREE * (energy(s) - energy(0))
    rows = zip(s, energy(s), heights, strict=True)
    return (
        "# A model path for hydrogen transfer; make_hydrogen_transfer.py has its formula\n"
        "# s (amu^1/2 bohr)   energy (hartree)   height (kcal/mol)\n"
    ) + "".join(f"{x:10.4f} {u:20.6f} {h:16.2f}\n" for x, u, h in rows)


if __name__ == "__main__":
    Path(__file__).with_name("hydrogen_transfer.txt").write_text(table(), encoding="utf-8")
