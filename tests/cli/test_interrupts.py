import os
import signal
import subprocess
import sys
import time

import pytest

from gamow.cli.console import progress


@pytest.mark.skipif(sys.platform != "linux", reason="uses process groups")
@pytest.mark.parametrize("how", ["Ctrl-C", "timeout"])
def test_interrupt_leaves_one_line_no_process_and_no_file(tmp_path, how):
    with subprocess.Popen(
        [sys.executable, "-m", "gamow.cli", "verify", "--jobs", "2"],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not list(tmp_path.glob("gamow-*/*.lock")) and process.poll() is None:
            time.sleep(0.05)
        if how == "timeout":
            process.terminate()
        os.killpg(process.pid, signal.SIGTERM if how == "timeout" else signal.SIGINT)
        errors = process.communicate()[1]
    assert (process.returncode, errors) == (130, "gamow: interrupted\n")
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_log_gets_plain_lines_and_no_bar(capsys):
    for seconds in (30, -1):
        with progress("claims", log_every=seconds) as advance:
            advance(3, 7)
    assert capsys.readouterr().err == "claims: 3 of 7\n"
