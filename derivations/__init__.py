"""Each closed form, step by step from its parent. Knows no numerics and no printed result."""

from gamow.derivations.steps import Derivation, Lemma, Step

__all__ = ["Derivation", "Lemma", "Step"]
