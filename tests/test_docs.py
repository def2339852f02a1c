"""The examples in the README and docs/ run and print what they show, and the links work."""

import doctest
import re
from pathlib import Path

import pytest

import snfcss
from snfcss._util import limits

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]

PROMPT = "$ snfcss "
PROGRESS_LINE = re.compile(r"^progress: .*\n", re.MULTILINE)
HEADING = re.compile(r"^#+ (.*)", re.MULTILINE)
LOCAL_LINK = re.compile(
    r"""
    \]\( (?!http)
    (?P<file> [^)\#]* )  # Empty for a link within the page.
    \#? (?P<anchor> [^)]* )
    \)
    """,
    re.VERBOSE,
)


def code_blocks(page, language):
    """Return the content of each fenced block of this language."""
    pattern = rf"^```{language}\n(.*?)^```"
    return re.findall(pattern, page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def for_each_page_with(language):
    pages = [page for page in PAGES if code_blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def anchors_in(page):
    """Return the anchor that GitHub gives to each heading."""
    headings = HEADING.findall(page.read_text("utf-8").lower())
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


@for_each_page_with("python")
def test_python_examples_print_what_they_show(folder, page):
    text = "\n".join(code_blocks(page, "python"))
    examples = doctest.DocTestParser().get_doctest(
        text, globs={}, name=page.name, filename=str(page), lineno=0
    )
    results = doctest.DocTestRunner().run(examples)
    assert results.attempted > 0
    assert results.failed == 0


@for_each_page_with("console")
def test_commands_print_what_they_show(run, page):
    session = "".join(code_blocks(page, "console"))
    for example in session.split(PROMPT)[1:]:
        arguments, expected_output = example.split("\n", 1)
        expected_status = 1 if "was missed" in expected_output else 0
        if expected_output.startswith("error:"):
            expected_status = 2
        status, stdout, stderr = run(arguments)
        # The pages show what a terminal shows, and there the progress leaves no trace.
        messages = PROGRESS_LINE.sub("", stderr)
        assert stdout + messages == expected_output
        assert status == expected_status


@pytest.mark.parametrize("version", [1, 2])
def test_the_specifications_example_is_what_save_writes(folder, version):
    example = code_blocks(DOCS / "formats.md", "json")[version - 1]
    Path("in.json").write_text(example)
    snfcss.save(snfcss.load_extension("in.json"), "out.json")
    assert Path("out.json").read_text() == example


def test_every_limit_is_documented():
    page = (DOCS / "limits.md").read_text("utf-8")
    names = [name for name in dir(limits) if name.isupper() and not name.startswith("_")]
    constants = [getattr(limits, name) for name in names]
    # A constant is either a `Limit` or a plain number.
    numbers = [getattr(constant, "most", constant) for constant in constants]
    undocumented = [number for number in numbers if f"| {number:,}" not in page]
    assert undocumented == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for link in LOCAL_LINK.finditer(page.read_text("utf-8")):
        target = page.parent / link["file"] if link["file"] else page
        assert target.is_file()
        if link["anchor"]:
            assert link["anchor"] in anchors_in(target)


def test_each_module_that_a_page_or_a_docstring_names_exists():
    sources = sorted(ROOT.glob("snfcss/**/*.py"))
    modules = [*sources, *ROOT.glob("tests/**/*.py"), *ROOT.glob("benchmarks/*.py")]
    missing = [
        (file.name, name)
        for file in [*PAGES, *sources]
        for name in re.findall(r"\w[\w/]*\.py\b", file.read_text("utf-8"))
        if not any(module.match(name) for module in modules)
    ]
    assert missing == []
