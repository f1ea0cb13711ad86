"""The examples in docstrings, the README, the book and the notebook run, and the stubs are true."""

import doctest
import importlib
import importlib.util
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import agcodes

REPOSITORY = Path(__file__).parents[2]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
MODULES = [m.name for m in pkgutil.iter_modules(agcodes.__path__) if not m.name.startswith("_")]
BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in [REPOSITORY / "README.md", *sorted(REPOSITORY.glob("book/src/**/*.md"))]
    if BLOCK.search(page.read_text(encoding="utf-8"))
]
OPTIONAL = re.compile(r"^(?:>>> )?(?:from|import) (sage|galois|dask|pandas)\b", re.MULTILINE)


@pytest.mark.parametrize("name", ["agcodes", *(f"agcodes.{name}" for name in MODULES)])
def test_docstrings(name):
    failed, attempted = doctest.testmod(importlib.import_module(name), optionflags=FLAGS)
    assert attempted and not failed


def test_all_that_is_public_is_documented():
    for name in agcodes.__all__:
        item = getattr(agcodes, name)
        members = [(key, own) for key, own in vars(item).items() if not key.startswith("_")]
        for key, own in [(name, item), *members]:
            is_code = callable(own) or isinstance(own, property | classmethod)
            assert not is_code or own.__doc__, f"{name}.{key}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page, tmp_path, monkeypatch):
    """A page's blocks share their names. A section is left out if it imports what is absent."""
    monkeypatch.chdir(tmp_path)
    names, runner = {"__name__": "page"}, doctest.DocTestRunner(optionflags=FLAGS)
    for section in re.split(r"^##+ ", page.read_text(encoding="utf-8"), flags=re.MULTILINE):
        if not all(map(importlib.util.find_spec, OPTIONAL.findall(section))):
            continue
        for language, text in BLOCK.findall(section):
            if language == "python":
                exec(compile(text, str(page), "exec"), names)
            else:
                test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
                assert not runner.run(test, clear_globs=False).failed
                names = test.globs


def test_the_book_has_power_decoding_in_30_lines():
    blocks = BLOCK.findall((REPOSITORY / "book/src/python.md").read_text(encoding="utf-8"))
    [text] = [text for _, text in blocks if "def power_decoder" in text]
    assert len(text.splitlines()) <= 30
    names = {}
    exec(text, names)
    for name, errors, s, size in [
        ("rs:q=25,n=24,k=7", [10, 11], 2, 3),
        ("hermitian:q=3,m=9", [9, 10], 2, 3),
    ]:
        code = agcodes.Code(name)
        decoders = [f"power:s={s},l={size}", names["power_decoder"](code, s, size)]
        rows = agcodes.simulate(code, decoders, errors=errors, trials=20).rows
        assert [row["failed_trials"] for row in rows[::2]] == [
            r["failed_trials"] for r in rows[1::2]
        ]
        assert rows[0]["successes"] and rows[2]["failed_trials"]


def test_the_notebook(tmp_path):
    pytest.importorskip("pandas")
    nbformat, nbclient = pytest.importorskip("nbformat"), pytest.importorskip("nbclient")
    notebook = nbformat.read(REPOSITORY / "notebooks/curve-to-error-rates.ipynb", as_version=4)
    resources = {"metadata": {"path": tmp_path}}
    nbclient.NotebookClient(notebook, timeout=600, resources=resources).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    assert any("order_bound" in data.get("text/html", "") for data in shown)
    assert any("image/svg+xml" in data for data in shown)


def test_the_stubs_match_the_module(tmp_path):
    pytest.importorskip("mypy")
    line = [sys.executable, "-m", "mypy.stubtest", "agcodes._native"]
    done = subprocess.run(line, cwd=tmp_path, text=True, capture_output=True)
    assert done.returncode == 0, done.stdout
