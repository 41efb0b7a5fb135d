"""Find each quoted number in the prose: by its whole anchor, or failing that by a part."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache

from gamow.verification.documents.prose import NUMBER, PARAGRAPH, value_of
from gamow.verification.documents.source import Place, Source
from gamow.verification.paper.catalogue import CLAIMS, is_selected
from gamow.verification.paper.manuscript.anchors import Given, Quote, pattern
from gamow.verification.paper.manuscript.statements import (
    Objection,
    PrintedNumber,
    Statement,
    Words,
    number_check,
)

_SHORTEST_SIDE = 11  # characters of an anchor that may stand for the whole
_CUES_NEEDED = {1: 2, 2: 1, 3: 1}  # words beside a number that has so many digits
_WITHIN = 500  # characters between a number and the temperature or the well that it belongs to
_WELLS = re.compile("cubic|quintic|quartic|se[xp]tic|nonic|eckart|morse|washboard|double.well")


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
        start = max(0, number.start("it") - _WITHIN)
        before = list(pattern("b=#").finditer(self._text, start, number.start("it")))
        return following.match(self._text, number.end("it")) or (before[-1] if before else None)

    def _is_at(self, beta: str | None, number: re.Match[str]) -> bool:
        near = self._temperature(number)
        return bool(beta and near and value_of(near["it"]) == Decimal(beta))

    def _well(self, start: int, end: int) -> str:
        """The well that was named last, which at first is the cubic one."""
        return ["cubic", *_WELLS.findall(self._text, max(0, start), end)][-1]

    def _about_its_well(self, quote: Quote, found: list[re.Match[str]]) -> list[re.Match[str]]:
        """The same words in a paragraph on another well are no second mention."""

        def is_foreign(match: re.Match[str]) -> bool:
            well = self._well(self._text.rfind(PARAGRAPH, 0, match.start()), match.start())
            return well != "cubic" and (well != "quintic" or quote.claims.startswith("cubic."))

        if quote.well:
            return [m for m in found if self._well(m.start() - _WITHIN, m.start()) == quote.well]
        return [match for match in found if not is_foreign(match)] or found

    def _changed(self, given: Given, match: re.Match[str]) -> Iterator[Statement]:
        if not given.tolerance:  # else the number is also a claim, which checks its digits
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

    def _statements(
        self, quote: Quote, match: re.Match[str], reworded: bool
    ) -> Iterator[Statement]:
        self.taken.add(self._place(match).offset)
        place, value = self._place(match), value_of(match["it"])
        text = str(value) if match["it"].isalpha() else match["it"].replace("−", "-").lstrip("+")
        unit = " %" * self._text.startswith("%", match.end("it"))
        judged = str(quote.convert(value)) if quote.convert else text
        for claim in _ids(quote.claims):
            yield PrintedNumber(claim, place, text, quote.name, judged, unit, reworded)
        if quote.at and (temperature := self._temperature(match)):
            yield from self._changed(Given(quote.claims, "βħω_a", "", quote.at), temperature)

    def _whole(self, quote: Quote) -> list[re.Match[str]]:
        """The whole anchor, at the right temperature."""
        return [m for m in self._free(quote.anchor) if not quote.at or self._is_at(quote.at, m)]

    def _at_any_temperature(self, quote: Quote) -> list[re.Match[str]]:
        return self._free(quote.anchor)

    def _same_value(self, quote: Quote) -> list[re.Match[str]]:
        """In a reworded sentence: the transcribed number, beside some of the anchor's words."""
        value, cues = _transcribed(quote), set(re.findall("[a-z]{4,}|Γ_?[a-z0-9]*", quote.anchor))
        unit = _unit(quote)
        needed = _CUES_NEEDED.get(len(value.as_tuple().digits), 0) - ("k" in unit)
        found = []
        for match in [] if quote.convert else self._free(f"# {unit}"):
            around = self._text[max(0, match.start() - 100) : match.end() + 60]
            if value_of(match["it"]).as_tuple() == value.as_tuple():
                signs = sum(cue in around for cue in cues) + self._is_at(quote.at, match)
                found += [match] * (signs >= needed)
        return found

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
                matches = self._about_its_well(quote, search(quote))
                for match in matches if search == self._whole else matches[:1]:
                    reworded = search in (self._same_value, self._one_side)
                    found[quote] += self._statements(quote, match, reworded)
        return [statement for quote in quotes for statement in found[quote]]

    def words(self, quotes: Sequence[Quote]) -> Iterator[Statement]:
        for quote in quotes:
            for match in self._matches(quote.anchor):
                if not quote.stated_if or quote.stated_if(value_of(match["it"])):
                    place = self._prose.places[match.start()]
                    yield from (Words(claim, place) for claim in _ids(quote.claims))

    def conditions(self, givens: Sequence[Given]) -> list[Statement]:
        return [s for g in givens for m in self._matches(g.anchor) for s in self._changed(g, m)]
