"""LaTeX as MathML that is safe to put in a page, whatever the LaTeX holds."""

import html
import re
from functools import cache
from itertools import pairwise
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_TAGS = set(
    (
        "mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover munderover "
        "mstyle mtable mtr mtd"
    ).split()
)
_ATTRIBUTES = set(
    (
        "mathvariant stretchy fence form width linethickness displaystyle lspace rspace minsize "
        "maxsize"
    ).split()
)


def _serialised(element: Element, tall: bool = True) -> str:
    """Only brackets around fractions and sums stretch, and none in an exponent."""
    tag = element.tag if element.tag in _TAGS else "mrow"
    if tag == "mrow" and len(element) == 1:
        return _serialised(element[0], tall)
    text = html.unescape(element.text or "")
    attributes = {key: value for key, value in element.attrib.items() if key in _ATTRIBUTES}
    if tag == "mi" and re.fullmatch("[a-z]{2,}", text):
        attributes = {"style": "padding: 0 0.1em"}  # sin, sinh and their like
    if tag == "mi" and re.fullmatch("[Α-Ω]", text):
        attributes["mathvariant"] = "normal"
    if tag == "mo" and text in "()|" and not tall:
        attributes["stretchy"] = "false"
    tall = tall and any(part.tag in ("mfrac", "munderover") for part in element.iter())
    for before, child in pairwise(element):
        if before.tag == child.tag == "mo" and html.unescape(before.text or ")") in "(=":
            # The minus of −∞ is a sign, and takes no space.
            child.attrib |= {"form": "prefix", "lspace": "0", "rspace": "0"}
    if len(element) == 2 and html.unescape(element[0].text or "") == "−":
        element[0].attrib |= {"lspace": "0", "rspace": "0"}
    for part in element:
        if html.unescape(part.text or "") == "∞":
            part.tag = "mn"  # the converter takes it for an operator, with space around it
    is_script = tag in ("msup", "msub", "msubsup")
    children = (
        _serialised(child, tall and not (is_script and i)) for i, child in enumerate(element)
    )
    written = "".join(f' {key}="{html.escape(value)}"' for key, value in attributes.items())
    return f"<{tag}{written}>{html.escape(text)}{''.join(children)}</{tag}>"


@cache
def mathml(latex: str) -> Markup:
    try:
        body = "".join(map(_serialised, convert_to_element(latex, display="block")))
    except Exception:  # the converter has no common base for its errors
        return Markup("<code>{}</code>").format(latex)
    return Markup(f'<math display="block">{body}</math>')


def prose(text: str) -> Markup:
    """Escaped text in which Γ_0 and e^{−x} get real subscripts and superscripts."""
    raised = re.sub(r"\^\{([^{}]*)\}", r"<sup>\1</sup>", str(escape(text)))
    return Markup(re.sub(r"(?<=[^\W\d_])_([A-Z]{1,4}|[a-z0-9])", r"<sub>\1</sub>", raised))
