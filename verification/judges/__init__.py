"""The general judges. Every claim is made of their checks."""

from gamow.verification.judges.formula import Formula
from gamow.verification.judges.lemma import LemmaCheck
from gamow.verification.judges.number import Number
from gamow.verification.judges.order import Order

__all__ = ["Formula", "LemmaCheck", "Number", "Order"]
