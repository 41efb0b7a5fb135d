"""`factors` for a barrier given as text, which `numerics` cannot parse."""

from gamow import numerics
from gamow.numerics.arithmetic.precision import Real
from gamow.numerics.arithmetic.public_calls import Progress
from gamow.numerics.units.temperatures import Values


def factors(
    well: numerics.System | numerics.Well | numerics.Barrier | str | None = None,
    *,
    temperature: Values | None = None,
    beta: Values | None = None,
    omega_b: Real | None = None,
    barrier: Real | None = None,
    reverse_barrier: Real | None = None,
    digits: int = 10,
    progress: Progress | None = None,
) -> numerics.FactorTable:
    if isinstance(well, str):
        from gamow.verification import parse_barrier  # SymPy is slow to load

        well = parse_barrier(well)
    return numerics.factors(
        well,
        temperature=temperature,
        beta=beta,
        omega_b=omega_b,
        barrier=barrier,
        reverse_barrier=reverse_barrier,
        digits=digits,
        progress=progress,
    )


factors.__doc__ = numerics.factors.__doc__
