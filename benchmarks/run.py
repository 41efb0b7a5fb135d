"""Measure the figures of docs/performance.md. Exits with 1 if the contenders disagree."""

import argparse
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tabulate import tabulate

CUBIC = "--power 3 --barrier"
COMMANDS = [
    ("--help", 0.2),
    ("verify eq5", 3),
    ("verify", 30),
    (f"rates {CUBIC} 5 --beta 0.5..16:1000 --json", 3),
    (f"resonances {CUBIC} 50", 20),
    (f"resonances {CUBIC} 5 --certify", 30),
    ("resonances --power 5 --barrier 5 --certify", 30),
    ("audit omega_a/pi*exp(-beta*U_b) --against eq6", 3),
]
GROWTH = [
    *(f"resonances {CUBIC} {barrier}" for barrier in (5, 20, 50, 100, 200)),
    *(f"resonances {CUBIC} 5 --digits {digits}" for digits in (50, 100, 200, 300)),
    "resonances --power 11 --barrier 100",
    f"resonances {CUBIC} 50 --method siegert",
]


def race(rounds: int) -> bool:
    """The contenders take turns, so that a busy machine slows them alike."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before NumPy loads, as in the command
    import contenders
    from mpmath import mp

    runners = [contenders.gamow, contenders.paper_recipe, contenders.dense_flint]
    answers = [runner() for runner in runners]
    times: list[list[float]] = [[] for _ in runners]
    for _ in range(rounds):
        for runner, taken in zip(runners, times, strict=True):
            for _ in range(5 if runner is contenders.gamow else 1):
                start = time.perf_counter()
                runner()
                taken.append(time.perf_counter() - start)
    rows, agree, ours = [], True, statistics.median(times[0])
    for runner, answer, taken in zip(runners, answers, times, strict=True):
        with mp.workdps(60):
            pairs = zip(answer, answers[0], strict=False)
            error = max(
                abs(x / y - 1) for a, b in pairs for x, y in ((a.real, b.real), (a.imag, b.imag))
            )
        agree &= len(answer) == contenders.LEVELS and error < 1e-20
        median = statistics.median(taken)
        rows.append(
            [runner.__name__, f"{1000 * median:.1f}", f"{median / ours:.1f}", mp.nstr(error, 1)]
        )
    print(
        tabulate(rows, ["six resonances", "ms", "over gamow", "distance from gamow"], "github"),
        "\n",
    )
    return agree


def measure(command: str) -> tuple[float, float]:
    """Seconds, and the peak MB of the largest process, for a fresh `gamow` in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(
            [Path(sys.executable).with_name("gamow"), *command.split()], cwd=folder, **quiet
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != int(command.startswith("audit")):
            sys.exit(f"gamow {command} exited with {process.returncode}")
        return time.perf_counter() - start, usage.ru_maxrss / (
            2**20 if sys.platform == "darwin" else 2**10
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help="race, commands or growth (default: all)"
    )
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    parts = arguments.parts or ["race", "commands", "growth"]
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    if "commands" in parts:
        rows = []
        for command, target in COMMANDS:
            seconds, memory = zip(*(measure(command) for _ in range(arguments.rounds)), strict=True)
            rows.append(
                [command, f"{statistics.median(seconds):.2f}", target, f"{max(memory):.0f}"]
            )
        print(tabulate(rows, ["gamow", "s", "target", "MB"], "github", disable_numparse=True), "\n")
    if "growth" in parts:
        rows = [[command, *measure(command)] for command in GROWTH]
        print(tabulate(rows, ["gamow", "s", "MB"], "github", floatfmt=("", ".1f", ".0f")), "\n")
    # Last, since a child's peak memory starts from that of this process.
    return 0 if "race" not in parts or race(arguments.rounds) else 1


if __name__ == "__main__":
    sys.exit(main())
