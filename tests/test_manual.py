import re

import interface
import make_transcripts
import pytest
from conftest import ROOT
from gnuradio import glrtcode
from interface_1_1 import COMMANDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def without_estimates(text):
    """Their last digits depend on the machine's floating point."""
    return re.sub(r" +[\d.]+ nats| +0\.\d{3,4}\b", " *", text)


@pytest.mark.parametrize("page", make_transcripts.PAGES, ids=lambda page: page.name)
def test_the_transcripts_are_what_the_commands_print(page, tmp_path):
    assert "\n$ glrtcode " in page.read_text()
    assert without_estimates(make_transcripts.rerun(page, tmp_path)) == without_estimates(page.read_text())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()] == []


def test_the_definitions_shown_load():
    shown = re.findall(r"(?s)```yaml\n(.*?)```", "".join(page.read_text() for page in PAGES))
    assert shown and all(glrtcode.load_code(text).k for text in shown)


def test_every_option_is_named():
    manual = "".join(page.read_text() for page in PAGES)
    options = {flag.split()[1] for flag in interface.flags(COMMANDS) if " --" in flag} - {"--help"}
    assert [option for option in options if not re.search(rf"{option}\b", manual)] == []
