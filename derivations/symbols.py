"""The symbols of the paper, with what is known about their signs."""

from sympy import Function, S, Symbol, symbols

hbar, m, k_B = symbols("hbar m k_B", positive=True)
omega_a, omega_b, U_b = symbols("omega_a omega_b U_b", positive=True)
beta, T, R = symbols("beta T R", positive=True)
E, x = symbols("E x", real=True)
lam = Symbol("lambda", positive=True)
p = Symbol("p", positive=True, integer=True)
theta, r, c, k_r, k_i = symbols("theta r c k_r k_i", positive=True)
x_1, x_2, x_3 = symbols("x_1 x_2 x_3", real=True)
n, N = symbols("n N", integer=True)
j = Symbol("j", integer=True)  # the paper's Poisson index m, renamed since m is the mass

LADDER = hbar * omega_a * (n + S.Half)  # the levels of the harmonic well

# Shorthand, spelled out before anything is compared.
beta_0, Z_a = symbols("beta_0 Z_a", positive=True)

U, P, psi = Function("U"), Function("P"), Function("psi")
tau_a, level, width = Function("tau_a"), Function("E"), Function("Gamma")
