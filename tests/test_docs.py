"""The examples in the README and docs/ run, and print what they show."""

import doctest
import re
from pathlib import Path

import pytest

import snfcss
from snfcss._util import limits

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("python")
def test_python_examples_print_what_they_show(folder, page):
    text = "\n".join(blocks(page, "python"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > failed == 0


@pages_with("console")
def test_commands_print_what_they_show(run, page):
    for example in "".join(blocks(page, "console")).split("$ snfcss ")[1:]:
        line, shown = example.split("\n", 1)
        status, out, err = run(line)
        err = re.sub(r"(?m)^progress: .*\n", "", err)  # On a terminal these leave no trace.
        assert (status, out + err) == (int("was missed" in shown), shown)


def test_the_specifications_example_is_what_save_writes(folder):
    (example,) = blocks(ROOT / "docs" / "formats.md", "json")
    Path("in.json").write_text(example)
    snfcss.save(snfcss.load_extension("in.json"), "out.json")
    assert Path("out.json").read_text() == example


def test_every_limit_is_documented():
    text = (ROOT / "docs" / "limits.md").read_text("utf-8")
    sizes = [getattr(value, "most", value) for n, value in vars(limits).items() if n.isupper()]
    assert [limit for limit in sizes if f"| {limit:,}" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    for file, anchor in links:
        text = (page.parent / file if file else page).read_text("utf-8", "replace").lower()
        headings = [re.sub(r"[^\w ]", "", h) for h in re.findall(r"^#+ (.*)", text, re.M)]
        assert not anchor or anchor.replace("-", " ") in headings
