"""Pages use the clinic's words, and keep ours under a "Details" fold."""

import re
from pathlib import Path

import numpy as np
import pytest
from django.urls import reverse
from django.utils.html import strip_tags

import frontend
from frontend.shared import formats
from frontend.staff.custody.audit_trail import action_in_words
from ml.kinematics.measures import RATE_HZ, spectral_arc_length
from tests.clinics import counted, signed_in

TEMPLATES = {path: path.read_text() for path in Path(frontend.__path__[0]).rglob("*.html")}
OUR_WORDS = re.compile(
    r"\b(untrained|counter|TPR|FDR|SPARC|Urbani|Bailey|lenient|network|worker|loss|class(es|ed)?"
    r"|phase mark|envelope|hash|stretches|version \d)\b",
    re.IGNORECASE,
)


def seen_at_once(html):
    """The text that shows before any Details fold is opened."""
    hidden = r"<details[^>]*>\s*<summary>Details<.*?</details>|<script.*?</script>"
    return " ".join(strip_tags(re.sub(hidden, "", html, flags=re.S).replace("<", " <")).split())


def test_no_template_shows_our_words_outside_a_fold():
    found = {
        (path.name, match[0])
        for path, source in TEMPLATES.items()
        for match in OUR_WORDS.finditer(seen_at_once(re.sub(r"\{[{%#].*?[}%#]\}", "", source)))
    }
    assert found == set()


def test_templates_keep_to_120_columns_and_add_no_line_break_to_typed_text():
    """The formatter cannot wrap one long tag, and does not know that `typed` shows line breaks."""
    faults = re.compile(r'.{121,}|class="[^"]*\btyped\b[^>]*>\s')
    assert [path.name for path, source in TEMPLATES.items() if faults.search(source)] == []


@pytest.mark.django_db
def test_a_sets_page_says_it_plainly_and_keeps_the_figures_in_a_fold(clinic):
    execution = counted(clinic)
    page = signed_in(clinic.therapist).get(reverse("execution", args=[execution.id])).text
    shown = seen_at_once(page)
    assert "7, counted automatically" in shown
    assert "Movement Smooth" in shown
    assert OUR_WORDS.findall(shown) == []
    assert "<code>untrained</code>" in page
    assert re.search("Smoothness is \N{MINUS SIGN}1\\.\\d\\d,", page)


@pytest.mark.django_db
@pytest.mark.parametrize("name", ["accuracy", "models", "devices"])
def test_words_from_python_are_plain_too(clinic, name):
    counted(clinic)
    shown = seen_at_once(signed_in(clinic.admin).get(reverse(name)).text)
    assert OUR_WORDS.findall(shown) == []
    assert ("Not reported" if name == "devices" else "Standard model") in shown


@pytest.mark.parametrize(
    ("lost", "words"),
    [
        (-0.13, "Grew by 13%"),
        (0.2, "Fell by 20%"),
        (0.05, "Fell by 5%"),
        (0.049, "Stayed steady"),
        (-0.049, "Stayed steady"),
        (1.3, "Fell by 100%"),
        (None, formats.ABSENT),
    ],
)
def test_a_change_in_range_is_said_with_no_double_negative(lost, words):
    assert formats.loss(lost) == words


@pytest.mark.parametrize(
    ("starts_s", "arc_length", "word"),
    [
        ([0], -1.4, "Smooth"),
        ([0, 0.7], -1.9, "Smooth"),  # it slows to half its speed
        ([0, 0.8], -2.0, "Uneven"),  # it slows to a quarter
        ([0, 1], -2.2, "Uneven"),  # it stops
    ],
)
def test_a_movement_that_nearly_stops_halfway_is_uneven(starts_s, arc_length, word):
    """Each movement is the sum of minimum-jerk strokes that last one second."""
    time_s = np.arange(0, starts_s[-1] + 1.001, 1 / RATE_HZ)
    shares = np.clip(time_s - np.array(starts_s)[:, None], 0, 1)
    measured = spectral_arc_length((shares**2 * (1 - shares) ** 2).sum(axis=0))
    assert (round(measured, 1), formats.smoothness(measured)) == (arc_length, word)


def test_unmeasured_smoothness_gets_no_word():
    assert formats.smoothness(None) == formats.ABSENT


@pytest.mark.parametrize(
    ("action", "words"),
    [
        ("execution.read", "Set opened"),
        ("patient.list", "Patient seen in a list"),
        ("key.revoke", "API key revoked"),
        ("report.void", "Report voided"),
    ],
)
def test_the_audit_trail_puts_each_action_into_words(action, words):
    assert action_in_words(action) == words
