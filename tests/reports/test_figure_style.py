import os
import subprocess
import sys


def test_a_plot_ignores_the_users_matplotlib_settings(tmp_path, gamow):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\naxes.facecolor: red\n")
    command = "rates --omega-b 1 --barrier 5 --beta 1,2,3 --plot"
    hostile = {"MATPLOTLIBRC": str(tmp_path), "MPLBACKEND": "not_installed"}
    subprocess.run(
        [sys.executable, "-m", "gamow", *command.split(), tmp_path / "theirs.svg"],
        env=os.environ | hostile,
        capture_output=True,
        check=True,
    )
    gamow(f"{command} {tmp_path / 'plain.svg'}")
    assert (tmp_path / "theirs.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()
