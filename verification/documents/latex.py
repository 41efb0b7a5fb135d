"""What a LaTeX file says, once its comments, conditionals, macros and inputs are resolved.

The file is only ever read as text: no TeX is started, and nothing in it is run.
"""

import re
from pathlib import Path

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.files.text_files import read_text
from gamow.verification.documents.macros import DEFINERS, Macro
from gamow.verification.documents.source import Place, Source
from gamow.verification.documents.tex_tokens import Stream, Token, text_of, tokenize

MAX_BYTES = 2_000_000  # of the file and its inputs together
MAX_DEPTH = 40  # of macros and inputs within one another
MAX_EXPANSION = 500_000  # characters that macros may put in

_INPUTS = {r"\input", r"\include", r"\subfile", r"\import", r"\subimport"}
_TEX_CONDITIONALS = "if ifx ifnum ifdim ifodd ifcase ifcat ifcsname ifdefined ifvmode ifhmode ifpdf"
_WITHOUT_EFFECT = {r"\xspace", r"\protect", r"\relax", r"\long", r"\global", r"\ignorespaces"}
_BUILT_IN = "\0"  # marks a command that means what LaTeX means by it, however it was redefined


class LatexReader:
    """Macros are remembered from one `read` to the next. Inputs must lie within `folder`."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._macros: dict[str, Macro] = {}
        # None for a test that only TeX could decide; both of its branches are then read.
        self._conditionals: dict[str, bool | None] = {
            **dict.fromkeys(f"\\{name}" for name in _TEX_CONDITIONALS.split()),
            r"\iftrue": True,
            r"\iffalse": False,
            r"\ifmmode": True,
        }
        self._size = self._expanded = 0

    def read(self, text: str, file: str = "", line: int = 1) -> Source:
        """`text`, which starts on `line` of `file`; only its body, if it is a whole document."""
        self._size += len(text)
        self._stream = Stream(tokenize(text, Place(file, line)))
        self._open: list[bool | None] = []
        self._documents = 0
        self._in_preamble = False
        self._output: list[Token] = []
        while self._stream:
            token = self._stream.pop()
            if token.text[0] != "\\" or not self._obey(token):
                self._emit(token)
        return Source(
            "".join(token.text for token in self._output),
            [token.place for token in self._output for _ in token.text],
        )

    def _emit(self, token: Token) -> None:
        last = self._output[-1].text if self._output else " "
        if last[0] == "\\" and last[-1].isalpha() and token.text[0].isalpha():
            self._output.append(token._replace(text=" "))  # \hbar and m must not run together
        self._output.append(token._replace(text=token.text.rstrip(_BUILT_IN) or " "))

    def _obey(self, token: Token) -> bool:
        """Act on a command, and say whether that has used it up."""
        name, stream = token.text, self._stream
        if name in self._macros:
            self._expand(self._macros[name], token)
        elif name in DEFINERS:
            self._define(stream, token)
        elif name == r"\let":
            self._let(token)
        elif name in (r"\begin", r"\end"):
            self._environment(token)
        elif name in _INPUTS:
            self._input(token)
        elif name == r"\usepackage":
            self._packages(token)
        elif name == r"\documentclass":
            self._in_preamble = not self._documents
            stream.option(token)
            stream.argument(token)
        elif name == r"\endinput":
            while stream and (after := stream.pop()).place.file == token.place.file:
                pass
            stream.push([after] if stream else [])
        else:
            return name in _WITHOUT_EFFECT or self._conditional(token)
        return True

    def _check_depth(self, token: Token) -> None:
        if token.depth >= MAX_DEPTH:
            raise InputError(
                f"{token.place}: macros and inputs are nested more than {MAX_DEPTH} deep; does "
                f"{token.text[:40]} call itself?"
            )

    def _expand(self, macro: Macro, use: Token) -> None:
        self._check_depth(use)
        tokens = macro.expand(self._stream, use)
        self._expanded += 1 + sum(len(token.text) for token in tokens)
        if self._expanded > MAX_EXPANSION:
            raise InputError(
                f"{use.place}: the macros expand to more than the limit of {MAX_EXPANSION:,} "
                "characters"
            )
        self._stream.push(tokens)

    def _define(self, stream: Stream, command: Token) -> None:
        for name, macro in DEFINERS[command.text](stream, command).items():
            # A macro made of LaTeX's internals restyles the page, and holds no text.
            internal = any(
                t.text[0] == "\\" and "@" in t.text[2:] + t.text[1:-1] for t in macro.body
            )
            if not internal and not (command.text == r"\providecommand" and name in self._macros):
                self._macros[name] = macro

    def _let(self, command: Token) -> None:
        name = text_of(self._stream.argument(command))
        self._stream.take("=")
        meaning = text_of(self._stream.argument(command))
        if meaning in self._conditionals:
            self._conditionals[name] = self._conditionals[meaning]
        elif meaning in (r"\relax", r"\undefined", ""):
            self._macros.pop(name, None)
        else:
            built_in = Macro([Token(meaning + _BUILT_IN, command.place)])
            self._macros[name] = self._macros.get(meaning, built_in)

    def _environment(self, token: Token) -> None:
        name = text_of(self._stream.argument(token))
        whole = token._replace(text=f"{token.text}{{{name}}}")
        if whole.text in self._macros:
            self._expand(self._macros[whole.text], whole)
        elif name != "document":
            self._output.append(whole)
        elif token.text == r"\begin":
            self._output = self._output if self._documents else []
            self._documents, self._in_preamble = self._documents + 1, False
        else:
            self._documents -= 1
            if self._documents <= 0:
                self._stream = Stream([])

    def _conditional(self, token: Token) -> bool:
        name, stream = token.text, self._stream
        switch = re.fullmatch(r"\\(\w+)(true|false)", name)
        if name == r"\newif":
            self._conditionals[text_of(stream.argument(token))] = False
        elif name in self._conditionals:
            holds = self._conditionals[name]
            if name == r"\ifdefined":
                holds = text_of(stream.argument(token)) in self._macros
            elif name == r"\if" and re.match(r"0(?!0)", stream.peek()):
                holds = False
            if holds is not False or self._skip_branch(token) == r"\else":
                self._open.append(holds)
        elif switch and rf"\if{switch[1]}" in self._conditionals:
            self._conditionals[rf"\if{switch[1]}"] = switch[2] == "true"
        elif name == r"\else" and self._open and self._open[-1]:
            self._skip_branch(token)
            self._open.pop()
        elif name == r"\fi":
            del self._open[-1:]
        else:
            return name == r"\else"
        return True

    def _skip_branch(self, start: Token) -> str:
        depth = 0
        while self._stream:
            name = self._stream.pop().text
            if name in (r"\else", r"\fi") and not depth:
                return name
            depth += (name in self._conditionals) - (name == r"\fi")
        raise InputError(f"{start.place}: {start.text} has no \\fi")

    def _tokens_of(self, name: str, command: Token) -> list[Token] | None:
        """Those of the file `name` in the folder, or None if there is none."""
        if self._folder is None:
            raise InputError(f"{command.place}: {command.text} cannot be followed here")
        path = self._folder / name
        try:
            inside = path.resolve().is_relative_to(self._folder.resolve())
            if inside and not path.is_file():
                return None
        except (OSError, RuntimeError, ValueError):
            return None
        if not inside:
            raise InputError(f"{command.place}: {name[:80]} is outside the document's folder")
        self._check_depth(command)
        text = _read(path)
        self._size += max(len(text), 1000)  # so that countless empty files meet the limit too
        if self._size > MAX_BYTES:
            raise InputError(
                f"{command.place}: with its inputs, the document is larger than the limit of "
                f"{MAX_BYTES:,} bytes"
            )
        return tokenize(text + "\n", Place(str(path), 1), command.depth + 1)

    def _input(self, command: Token) -> None:
        stream, parts = self._stream, []
        if "import" in command.text:
            parts = [*stream.argument(command), command._replace(text="/")]
        if stream.take("{"):
            parts += stream.until("}", command)
        else:
            while stream and not re.search(r"\S\s", "".join(part.text for part in parts)):
                parts.append(stream.pop())
        macros = (self._macros[t.text].body if t.text in self._macros else [t] for t in parts)
        name = text_of([token for body in macros for token in body]).strip('"')
        tokens = self._tokens_of(f"{name}.tex", command) or self._tokens_of(name, command)
        # A preamble may ask for files that come with TeX itself.
        if tokens is None and not self._in_preamble:
            raise InputError(
                f"{command.place}: the file {name[:80]!r} of {command.text} is missing"
            )
        stream.push(tokens or [])

    def _packages(self, command: Token) -> None:
        """Take the definitions, and nothing else, from style files that lie beside the document."""
        self._stream.option(command)
        for name in text_of(self._stream.argument(command)).split(","):
            found = self._tokens_of(f"{name.strip()}.sty", command) if self._folder else None
            style = Stream(found or [])
            while style:
                if (token := style.pop()).text in DEFINERS:
                    self._define(style, token)


def _read(path: Path) -> str:
    return read_text(path, MAX_BYTES, any_letters=True)


def read_latex(path: Path) -> Source:
    """The body of the document at `path`. Its inputs must lie within its folder."""
    return LatexReader(path.parent).read(_read(path), str(path))
