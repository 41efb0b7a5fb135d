"""Find a number or a statement in the prose by a few words around it.

An anchor is a regular expression for the text that `documents.prose` gives, in which
# is the number that is wanted, @ is any other number, b is βħω_a however it is spelled,
… is the rest of a clause, and a space may also be a hyphen or nothing.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from gamow.verification.documents.prose import NUMBER, PARAGRAPH, value_of
from gamow.verification.documents.source import Place, Source
from gamow.verification.paper.catalogue import CLAIMS, is_selected
from gamow.verification.paper.manuscript.statements import (
    Objection,
    PrintedNumber,
    Statement,
    Words,
    number_check,
)

_IN_SENTENCE = rf"(?:(?!\. )[^{PARAGRAPH}])"
_SUGAR = {
    "#": rf"(?P<it>{NUMBER}|∞)",
    "@": rf"(?:{NUMBER})",
    "…": rf"{_IN_SENTENCE}{{0,120}}?",
    " ": "[ -]?",
    "b=": r"(?:βħω_a|ħω_aβ|ħω_a/\(?k_b ?t\)?|β)=",
}
_SHORTEST_SIDE = 11  # characters of an anchor that may stand for the whole
_CUES_NEEDED = {1: 2, 2: 1, 3: 1}  # words beside a number that has so many digits
_CONDITION_WITHIN = 500  # characters between a temperature and a number that is given at it


@cache
def pattern(anchor: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"[#@… ]|(?<!_)b=", lambda mark: _SUGAR[mark[0]], anchor))


@dataclass(frozen=True)
class Quote:
    """A number that `claims` judge, or with no # in the anchor, words that they test.

    `at` is the βħω_a for which the claims are computed. `convert` turns the printed number into
    the judged one. The paragraph must or must not have named the quintic well, if `quintic` says.
    """

    claims: str
    name: str
    anchor: str
    at: str | None = None
    convert: Callable[[Decimal], Decimal] | None = None
    quintic: bool | None = None
    stated_if: Callable[[Decimal], bool] | None = None


@dataclass(frozen=True)
class Given:
    """A condition under which `claims` are computed. If it is changed, they cannot be judged."""

    claims: str
    name: str
    anchor: str
    value: str
    tolerance: float = 0


@cache
def _ids(claims: str) -> list[str]:
    return [name for name in CLAIMS if is_selected(claims.split(), name)]


def _transcribed(quote: Quote) -> Decimal:
    return Decimal(number_check(CLAIMS[_ids(quote.claims)[0]]).printed)


def _unit(quote: Quote) -> str:
    return "".join(re.findall("# ?(%|kj|kcal)", quote.anchor))


class ProseSearch:
    """`taken` collects the offsets of the numbers that some claim covers."""

    def __init__(self, prose: Source, taken: set[int]) -> None:
        self._prose, self._text, self.taken = prose, prose.text, taken

    def _place(self, match: re.Match[str]) -> Place:
        return self._prose.places[match.start("it")]

    def _matches(self, anchor: str) -> list[re.Match[str]]:
        return list(pattern(anchor).finditer(self._text))

    def _free(self, anchor: str) -> list[re.Match[str]]:
        found = self._matches(anchor)
        return [m for m in found if self._place(m).offset not in self.taken and m["it"] != "∞"]

    def _temperature(self, number: re.Match[str]) -> re.Match[str] | None:
        """The βħω_a that directly follows the number, or else the last one before it."""
        following = pattern(r"%?(?:(?!and)[a-z\s]){0,30}(at|for|when) b=#")
        start = max(0, number.start("it") - _CONDITION_WITHIN)
        before = list(pattern("b=#").finditer(self._text, start, number.start("it")))
        return following.match(self._text, number.end("it")) or (before[-1] if before else None)

    def _is_in_place(self, quote: Quote, match: re.Match[str]) -> bool:
        paragraph = self._text[self._text.rfind(PARAGRAPH, 0, match.start()) + 1 : match.start()]
        wells = re.findall("cubic|quintic", paragraph)
        return quote.quintic in (None, wells[-1:] == ["quintic"])

    def _changed(self, given: Given, match: re.Match[str]) -> Iterator[Statement]:
        self.taken.add(self._place(match).offset)
        found = match["it"]
        if found != given.value and not (
            re.fullmatch(NUMBER, found)
            and re.fullmatch(NUMBER, given.value)
            and abs(value_of(found) - Decimal(given.value))
            <= Decimal(given.tolerance) * Decimal(given.value)
        ):
            reason = (
                f"{given.name} is printed as {found}, and what depends on it is computed for "
                f"{given.value} only"
            )
            place = self._place(match)
            yield from (Objection(one, place, found, reason) for one in _ids(given.claims))

    def _statements(self, quote: Quote, match: re.Match[str]) -> Iterator[Statement]:
        self.taken.add(self._place(match).offset)
        place, value = self._place(match), value_of(match["it"])
        text = str(value) if match["it"].isalpha() else match["it"].replace("−", "-").lstrip("+")
        unit = " %" * self._text.startswith("%", match.end("it"))
        judged = str(quote.convert(value)) if quote.convert else text
        for claim in _ids(quote.claims):
            yield PrintedNumber(claim, place, text, quote.name, judged, unit)
        if quote.at and (temperature := self._temperature(match)):
            yield from self._changed(Given(quote.claims, "βħω_a", "", quote.at), temperature)

    def _whole(self, quote: Quote) -> list[re.Match[str]]:
        """The whole anchor, at the right temperature."""
        return [
            match
            for match in self._free(quote.anchor)
            if not quote.at
            or (
                ((near := self._temperature(match)) and near["it"] != "∞")
                and value_of(near["it"]) == Decimal(quote.at)
            )
        ]

    def _at_any_temperature(self, quote: Quote) -> list[re.Match[str]]:
        return self._free(quote.anchor)[:1]

    def _same_value(self, quote: Quote) -> list[re.Match[str]]:
        """In a reworded sentence: the transcribed number, beside some of the anchor's words."""
        value, cues = _transcribed(quote), set(re.findall("[a-z]{4,}|Γ_?[a-z0-9]*", quote.anchor))
        unit = _unit(quote)
        needed = _CUES_NEEDED.get(len(value.as_tuple().digits), 0) - ("k" in unit)
        found = []
        for match in [] if quote.convert else self._free(f"# {unit}"):
            around = self._text[max(0, match.start() - 100) : match.end() + 60]
            if value_of(match["it"]).as_tuple() == value.as_tuple():
                found += [match] * (sum(cue in around for cue in cues) >= needed)
        return found[:1]

    def _one_side(self, quote: Quote) -> list[re.Match[str]]:
        """The words on one side only, if just one number of about the right size has them."""
        before, _, after = quote.anchor.partition("#")
        sides = [(before, f"{before}# {_unit(quote)}"), (after, f"#{after}")]
        for words, anchor in [] if quote.convert else sides:
            found = self._free(anchor) if len(words) >= _SHORTEST_SIDE else []
            if len(found) == 1 and 0.3 < abs(value_of(found[0]["it"]) / _transcribed(quote)) < 3:
                return found
        return []

    def numbers(self, quotes: Sequence[Quote]) -> list[Statement]:
        """Each way of searching is tried for all quotes before a looser one is tried for any."""
        found: dict[Quote, list[Statement]] = {quote: [] for quote in quotes}
        for search in (self._whole, self._at_any_temperature, self._same_value, self._one_side):
            for quote in (quote for quote in quotes if not found[quote]):
                for match in search(quote):
                    if self._is_in_place(quote, match):
                        found[quote] += self._statements(quote, match)
        return [statement for quote in quotes for statement in found[quote]]

    def words(self, quotes: Sequence[Quote]) -> Iterator[Statement]:
        for quote in quotes:
            for match in self._matches(quote.anchor):
                if not quote.stated_if or (
                    match["it"] != "∞" and quote.stated_if(value_of(match["it"]))
                ):
                    place = self._prose.places[match.start()]
                    yield from (Words(claim, place) for claim in _ids(quote.claims))

    def conditions(self, givens: Sequence[Given]) -> list[Statement]:
        return [s for g in givens for m in self._matches(g.anchor) for s in self._changed(g, m)]
