"""The catalogue's page, its files and its script agree. Only the smallest code is proved here."""

import re
from importlib import import_module
from pathlib import Path

import pytest

import snfcss
from snfcss.codes.binary_image import weights_of

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "docs" / "catalogue"
ROW = re.compile(r"^\| \[\[\[(\d+),(\d+),(\d+)\]\]\]\(catalogue/(.*?)\) \| (\d+) \| `(.*?)`", re.M)
ROWS = ROW.findall((ROOT / "docs" / "catalogue.md").read_text("utf-8"))
SMALLEST = FOLDER / "208-52-12-w10.json"


@pytest.fixture
def catalogue(monkeypatch):
    """The module `benchmarks/catalogue.py`, which is not part of the package."""
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module("catalogue")


def test_each_file_has_a_row():
    assert sorted(row[3] for row in ROWS) == sorted(file.name for file in FOLDER.iterdir())


@pytest.mark.parametrize(("n", "k", "d", "name", "weight", "support"), ROWS)
def test_a_row_describes_its_file(catalogue, n, k, d, name, weight, support):
    extension = snfcss.load_extension(FOLDER / name)
    image = extension.binary_image(light=True)
    claim = image.n, image.k, extension.provenance["distance"][0], weights_of(image).max_weight
    assert catalogue.claim_of(FOLDER / name) == claim == tuple(map(int, (n, k, d, weight)))
    assert extension.code == catalogue.support(support)


@pytest.mark.parametrize(
    ("name", "holds"),
    [
        (SMALLEST.name, True),
        ("208-52-13-w10.json", False),
        ("208-54-12-w10.json", False),
        ("208-52-12-w9.json", False),
    ],
)
def test_the_script_certifies_only_a_true_claim(catalogue, folder, name, holds):
    (folder / name).write_bytes(SMALLEST.read_bytes())
    assert catalogue.certify(folder / name, seconds=0) == holds
