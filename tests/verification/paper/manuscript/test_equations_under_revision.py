import pytest

from gamow.verification.paper.manuscript.printed_formula import PrintedFormula
from gamow.verification.paper.manuscript.reading import read_manuscript
from gamow.verification.paper.manuscript.statements import Absence, Objection

PARABOLA = r"\frac{1}{1+e^{-2\pi(E-U_b)/\hbar\omega_b}}"
CLASSICAL = r"\Gamma_\mathrm{cl} = \frac{\omega_a}{2\pi} e^{-\beta U_b}"
RATIO = r"\frac{\Gamma_\mathrm{D}}{\Gamma_\mathrm{A}}"
LINES = {"eq3": 6, "eq6": 10, "eq14": 14, "eq11": 18}


@pytest.mark.parametrize(
    ("name", "pairs"),
    [
        ("eq3", (PARABOLA, r"\frac12\left[1+\tanh\frac{\beta_0(E-U_b)}{2}\right]")),
        ("eq3", (PARABOLA, r"\frac{1}{1+e^{-y}}, \quad y = \beta_0(E-U_b)")),
        ("eq6", (r"e^{-\beta U_b}", r"\exp\left(-\frac{U_b}{k_B T}\right)")),
        ("eq6", (CLASSICAL, r"2\pi\Gamma_\mathrm{cl} = \omega_a e^{-\beta U_b}")),
        ("eq6", (CLASSICAL, r"\ln\Gamma_\mathrm{cl} = \ln\frac{\omega_a}{2\pi} - \beta U_b")),
        ("eq3", ("P_b(E) = " + PARABOLA, r"\frac{1}{P_b(E)} = 1 + e^{\beta_0(U_b-E)}")),
        ("eq6", (r"\Gamma_\mathrm{cl}", r"k_\mathrm{Arr}")),
        ("eq6", ("equation}", "align*}", r"\mathrm{cl} =", r"\mathrm{cl} &=")),
        ("eq11", (RATIO + r" \simeq 1 +", r"\Gamma_D/\Gamma_A - 1 \simeq")),
    ],
)
def test_an_equivalent_form_is_confirmed(judged, name, pairs):
    result = judged(name, *pairs)
    assert (result.verdict, result.line) == ("confirmed", LINES[name])


@pytest.mark.parametrize(
    ("name", "old", "new", "diagnosis"),
    [
        ("eq6", r"{2\pi} e^{-\beta U", r"{\pi} e^{-\beta U", "too large by the constant factor 2"),
        ("eq3", r"e^{-2\pi", r"e^{2\pi", "a sign is wrong"),
        ("eq14", r"\hbar\omega_a/2", r"\hbar\omega_b/2", "ω_b stands where ω_a belongs"),
        (
            "eq6",
            r"\Gamma_\mathrm{cl} =",
            r"2\Gamma_\mathrm{cl} =",
            "too small by the constant factor 2",
        ),
    ],
)
def test_a_wrong_equation_is_refuted_with_a_diagnosis(judged, name, old, new, diagnosis):
    result = judged(name, old, new)
    assert (result.verdict, result.line) == ("refuted", LINES[name])
    assert any(diagnosis in mention.message for mention in result.mentions)


@pytest.mark.parametrize(
    ("name", "old", "new", "reason"),
    [
        ("eq6", r"-\beta U_b", r"-\beta Q", "cannot be read"),
        ("eq6", r"\Gamma_\mathrm{cl}", r"\Gamma_\mathrm{U}", "another quantity"),
        ("eq3", "P_b(E) =", "P_b(-E) =", "another quantity"),
        ("eq14", r"T\to0", r"T\to\infty", "the limit of T"),
    ],
)
def test_an_equation_that_says_something_else_is_undecided(judged, name, old, new, reason):
    result = judged(name, old, new)
    assert (result.verdict, result.line) == ("inconclusive", LINES[name])
    assert reason in result.note


def test_an_equation_that_is_gone_has_no_line(judged):
    result = judged("eq6", CLASSICAL, "x = y")
    assert (result.verdict, result.line, result.printed) == ("inconclusive", None, "")


def test_a_second_copy_is_checked_too(judged):
    lead = "A hot well, as Arrhenius would have had it, empties at the rate\n"
    copy = lead + r"\[ \Gamma_\mathrm{cl} = \omega_a e^{-\beta U_b} \]"
    result = judged("eq6", "A hot well empties at the rate\n", lead, "Beware", copy + " Beware")
    assert (result.verdict, result.line) == ("refuted", 35)


def test_a_slip_on_the_left_of_a_repeated_formula_is_noticed(revised):
    def kinds(left):
        sentence = rf"Our cubic potential has ${left} = \omega_a$. \section{{Numbers}}"
        found = read_manuscript(revised(r"\section{Numbers}", sentence)).statements["eq23"]
        return {type(statement) for statement in found} - {Absence}

    assert kinds(r"\omega_b") == {PrintedFormula}
    assert kinds(r"\omega_a") == {Objection}
