"""A run as JUnit XML. A claim fails here exactly when it makes `gamow verify` fail."""

import re
from xml.etree import ElementTree

from gamow.reports.terminal import detail
from gamow.verification.running.results import Run, Verdict

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def junit(run: Run, *, strict: bool = False) -> str:
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name="gamow")
    cases = {}
    for name in dict.fromkeys(item.id for items in (run.claims, run.changes) for item in items):
        cases[name] = ElementTree.SubElement(suite, "testcase", classname="gamow.claims", name=name)
    for name, case in cases.items():
        if changes := [f"{c.what}: {c.old} → {c.new}" for c in run.changes if c.id == name]:
            ElementTree.SubElement(case, "failure", message="; ".join(changes))
    for claim in run.claims:
        case = cases[claim.id]
        if claim.verdict == Verdict.INCONCLUSIVE:
            case[:] = [ElementTree.Element("error", message=f"inconclusive: {claim.note}")]
        elif claim.verdict != Verdict.CONFIRMED and not len(case):
            message = (
                f"{claim.verdict}, a known finding: printed {claim.printed}, computed "
                f"{claim.computed}"
            )
            ElementTree.SubElement(case, "failure" if strict else "skipped", message=message)
        ElementTree.SubElement(case, "system-out").text = detail(claim)
    suite.set("tests", str(len(cases)))
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode")
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _NOT_IN_XML.sub("\ufffd", text) + "\n"
