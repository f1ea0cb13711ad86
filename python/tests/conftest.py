import subprocess
import sys
from pathlib import Path

import pytest

import agcodes


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def hermitian():
    """The [27, 7] code over GF(9), which corrects 8 errors."""
    return agcodes.Code("hermitian:q=3,m=9")


@pytest.fixture(scope="session")
def rs():
    """The [15, 7] code over GF(16), which corrects 4 errors."""
    return agcodes.Code("rs:q=16,n=15,k=7")


@pytest.fixture(scope="session")
def command():
    """Runs the command that comes with the package, and returns what it prints."""

    def run(*arguments, text="", status=0):
        line = [sys.executable, "-m", "agcodes", *map(str, arguments)]
        done = subprocess.run(line, input=text, text=True, capture_output=True, timeout=300)
        assert done.returncode == status, done.stderr
        return done.stderr if status == 2 else done.stdout

    return run


@pytest.fixture(scope="session")
def counts():
    """The rows of results, without their timings."""
    return lambda rows: [{k: v for k, v in row.items() if "seconds" not in k} for row in rows]
