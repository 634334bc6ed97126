"""The manual's links lead somewhere, and a script can make each of its pictures again."""

import re
from pathlib import Path

import pytest

from docs.screenshots import IMAGES, SCREENSHOTS

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = sorted([*ROOT.glob("*.md"), *DOCS.glob("*.md")])
MADE_BY_OTHER_SCRIPTS = {DOCS / "curve.png", IMAGES / "drawings.png"}


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def links_in(page):
    """The file and the anchor of each link or picture that stays within the repository."""
    targets = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file_and_a_heading_that_exist(page):
    broken = [
        f"{target.name}#{anchor}"
        for target, anchor in links_in(page)
        if not target.exists() or (anchor and anchor not in anchors_of(target))
    ]
    assert broken == []


def test_the_contents_list_every_page():
    contents = DOCS / "README.md"
    assert set(DOCS.glob("*.md")) - {target for target, _ in links_in(contents)} == {contents}


def test_every_picture_is_shown_and_is_made_by_a_script():
    shown = {target for page in PAGES for target, _ in links_in(page) if target.suffix == ".png"}
    made = {IMAGES / f"{name}.png" for name in SCREENSHOTS} | MADE_BY_OTHER_SCRIPTS
    assert shown == made == set(DOCS.rglob("*.png"))
