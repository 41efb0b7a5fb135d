"""list the claims, with the verdict that the baseline records for each"""

from argparse import ArgumentParser, Namespace

from gamow.cli.console import add_selection, print_json

EXAMPLE = "gamow list refuted"


def add_arguments(parser: ArgumentParser) -> None:
    add_selection(parser)


def run(arguments: Namespace) -> int:
    from gamow.reports.text_layout import paragraph, table
    from gamow.verification.paper.catalogue import matching, recorded_verdict

    claims = [
        {
            "id": claim.id,
            "location": claim.location,
            "statement": claim.statement,
            "recorded_verdict": recorded_verdict(claim.id),
        }
        for claim in matching(*arguments.ids)
    ]
    if arguments.json:
        print_json({"claims": claims})
        return 0
    rows = [(c["id"], c["recorded_verdict"], f"{c['location']}: {c['statement']}") for c in claims]
    if rows:
        print(table(rows, ["claim", "verdict", "statement"], prose=True))
    count = f"{len(rows)} claim{'s' * (len(rows) != 1)}"
    print(paragraph(f"{count}. The verdicts are the baseline's; `gamow show ID` judges one anew."))
    return 0
