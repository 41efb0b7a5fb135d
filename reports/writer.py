"""Write a run in every format."""

from pathlib import Path

from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.files.text_files import to_json, write_atomically
from gamow.reports.junit import junit
from gamow.reports.markdown import report
from gamow.reports.page import page
from gamow.verification.running.results import Run
from gamow.verification.running.storage import run_document


@public
def write_report(
    run: Run, folder: str | Path, *, strict: bool = False, jobs: int | None = None
) -> None:
    """Write results.json, report.md, report.html, junit.xml and any figures into `folder`.

    With `strict`, known findings are failures in the JUnit file.
    """
    folder, pictures = Path(folder), []
    if run.datasets:
        from gamow.reports.figures import gallery  # Matplotlib is slow to load

        pictures = gallery.draw_all(run.datasets, jobs)
        gallery.write_figures(pictures, run.datasets, folder / "figures")
    files = {
        "results.json": to_json(run_document(run)),
        "report.md": report(run),
        "report.html": page(run, pictures),
        "junit.xml": junit(run, strict=strict),
    }
    for name, content in files.items():
        write_atomically(folder / name, content)
