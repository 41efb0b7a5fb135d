"""Write the full report: on the file that GAMOW_MANUSCRIPT names, if that is set."""

import os
import sys

from gamow.cli import main

manuscript = os.environ.get("GAMOW_MANUSCRIPT")
sys.exit(main(["verify", "--certify", *(["--manuscript", manuscript] if manuscript else [])]))
