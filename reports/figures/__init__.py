"""Every figure that is drawn, and the style that they share."""

import os
import sys
from contextlib import suppress

# Jupyter hands its backend down to `!gamow …`, where it may not be installed, and Matplotlib would
# refuse to load. Files are drawn with no backend, so the choice is only kept where it is valid.
if "matplotlib" not in sys.modules and (_backend := os.environ.pop("MPLBACKEND", None)):
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = _backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend
