import os
import subprocess
import sys
from collections import Counter

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits on a process")
@pytest.mark.parametrize(("groups", "rounds"), [("books", 40), ("book_settings job_files voice_files own_records", 4)])
def test_a_damaged_file_gives_a_result_or_our_error(groups, rounds):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "fuzzing", *groups.split(), "--rounds", str(rounds)]
    ran = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert ran.returncode == 0, ran.stdout[-80:] + ran.stderr
    outcomes = Counter(line.split()[-1] for line in ran.stdout.splitlines())
    assert min(outcomes["used"], outcomes["refused"]) > 2 * rounds  # the damage is neither harmless nor always fatal
