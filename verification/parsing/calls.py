"""Decide what a name before a bracket is: a function, as in κ(T), or a factor, as in β(U − E)."""

from collections.abc import Collection
from dataclasses import dataclass

from gamow.verification.parsing.cursor import Cursor
from gamow.verification.parsing.glossary import Glossary, Scope
from gamow.verification.parsing.lexing.names import shown
from gamow.verification.parsing.tokens import Token

GREEK_FUNCTIONS = {"Gamma", "gamma", "zeta"}

_NEVER_FUNCTIONS = set("pi e ⅇ i hbar h k_B m kT R RT N_A c T E x n p".split())
_TEMPERATURES = {"T", "beta"}
_CONTROLS = {"I", "i", "I_b", "I_B", "bias", "Phi", "gamma", "s", "t"}  # I is spelt i, too


@dataclass(frozen=True)
class Calls:
    """`defined` are the names that the formula's own clauses give, and `functions` those of them
    that have parameters. `brackets` are the ones that can hold an argument."""

    scope: Scope
    glossary: Glossary
    defined: Collection[str]
    functions: Collection[str]
    brackets: str

    def is_function(self, name: str) -> bool:
        is_taken = name in self.scope or name in self.defined
        return name in self.functions or (
            not is_taken and name in {*GREEK_FUNCTIONS, *self.glossary.functions}
        )

    def is_call(self, cursor: Cursor, name: Token) -> bool:
        braced = cursor.here.kind == "{" and cursor.ahead(1).kind == "("
        opens = braced or cursor.here.kind in self.brackets
        return name.kind == "name" and opens and self.is_function(name.text)

    def _bare_arguments(self, cursor: Cursor) -> list[str]:
        """The names in a bracket that holds nothing else."""
        if cursor.here.kind not in self.brackets:
            return []
        count = 1
        while (cursor.ahead(2 * count - 1).kind, cursor.ahead(2 * count).kind) == ("name", ","):
            count += 1
        if cursor.ahead(2 * count - 1).kind != "name" or cursor.ahead(2 * count).kind not in ")]":
            return []
        return [cursor.ahead(2 * k + 1).text for k in range(count)]

    def pass_dependence(self, cursor: Cursor, name: Token) -> None:
        """Pass over a bracket that only says what the name depends on."""
        if name.kind != "name" or name.text in _NEVER_FUNCTIONS:
            return
        arguments = self._bare_arguments(cursor)
        if arguments and (len(arguments) > 1 or self._depends(cursor, name.text, arguments[0])):
            cursor.position += 2 * len(arguments) + 1
            listed = ", ".join("I" if a == "i" else shown(a) for a in arguments)
            self.glossary.note(f"{shown(name.text)}({listed}) as a function, and not a product")

    def _depends(self, cursor: Cursor, name: str, argument: str) -> bool:
        if argument in _TEMPERATURES:
            return True
        if name.startswith("beta"):
            return False
        if argument in _CONTROLS:
            return True
        value = self.scope.get(name)
        if value is not None and value.is_Symbol and value.name == name and value.is_positive:
            return False  # one of the paper's variables
        if argument == "E" or (value is not None and value.has(self.scope.get(argument, ()))):
            return True
        if value is None and name not in (*self.defined, *self.glossary.names):
            return False  # it is an index, or will be reported as unknown
        raise cursor.error(
            f"ambiguous: is {shown(name)} a function of this, or a factor?",
            f"write a * for a product, or define it as {name}(u) = …",
        )
