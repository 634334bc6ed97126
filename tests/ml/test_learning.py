"""`compact` and `auto`, and what they stand on. The recordings are simulated."""

from dataclasses import replace

import pytest

from ml.core.errors import InputError
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.datasets.labelled_sets import read_set
from ml.datasets.recordings import LabelledRecording, dataset_in
from ml.model_store.card import SegmenterEntry
from ml.model_store.folder import model_in
from ml.pipelines.counting import analyse
from ml.scoring.comparison import compare, error
from ml.scoring.scores import Outcome
from ml.segmenters.phase.cycles import spans_of
from ml.segmenters.phase.model import shipped
from ml.segmenters.phase.placing import align_to_count
from ml.segmenters.phase.rhythm import FRAME_HZ, rhythm_of
from ml.segmenters.phase.training import fine_tuning
from ml.segmenters.phase.training.targets import targets_of
from ml.segmenters.units import regrouped, unit_of
from ml.signals.motion import motion_of
from ml.training import validation
from ml.training.models import TrainingOptions, train_model
from tests import samples

EIGHT = samples.quick_curls(8, 100)


@pytest.fixture(scope="module")
def rhythm():
    return rhythm_of(motion_of(EIGHT.recording), shipped().network)


def dataset(folder, *people, **options):
    files = samples.labelled_set(people, **options)
    return dataset_in(read_set(samples.written(files, folder / "set")), lambda _: None)


def answer(true, found, needs_review=False):
    return Outcome("p", "e", "", true, (), [Span(0, None, 1)] * found, needs_review)


@pytest.mark.parametrize("count", [0, 1, 4, 7, 8, 9, 16])
def test_a_count_is_placed_as_exactly_that_many_repetitions(rhythm, count):
    assert len(spans_of(align_to_count(rhythm, count), rhythm)) == count


def test_the_true_count_is_placed_on_the_true_marks_and_an_absurd_one_nowhere(rhythm):
    turns = [span.turn_s for span in spans_of(align_to_count(rhythm, 8), rhythm)]
    assert turns == pytest.approx([marks.phase_s for marks in EIGHT.marks], abs=0.25)
    assert align_to_count(rhythm, 500) is None


def test_marks_become_targets(rhythm):
    cycle_s, moving, phase = targets_of(rhythm, 2, [Span(2, 3, 4), Span(5, 5.5, 7)])
    at = [round(FRAME_HZ * time_s) for time_s in (1, 3, 4.5, 5.5, 8)]
    assert cycle_s[at].tolist() == [0, 3, 3, 2, 0]  # a pause belongs to the cycle before it
    assert moving[at].tolist() == [0, 1, 0, 1, 0]
    assert phase[at] == pytest.approx([0, 0.5, 0, 0.5, 0])


def test_a_unit_needs_most_reviews_behind_it():
    assert unit_of([20, 12, 17, 9], [10, 6, 8, 9]) == 2
    assert unit_of([5, 6, 4], [10, 12, 9]) == 0.5
    assert unit_of([20, 12], [10, 6]) == unit_of([20, 12, 16, 9, 9], [10, 6, 8, 9, 9]) == 1
    assert regrouped([Span(0, 1, 2), Span(3, 4, 5), Span(6, 7, 8)], 2) == [Span(0, 2.5, 5)]
    assert regrouped([Span(0, 1, 4)], 0.5) == [Span(0, None, 1), Span(1, None, 4)]


def test_errors_by_hand():
    assert [error(answer(10, found)) for found in (10, 9, 12, 20)] == [0, 0.35, 0.85, 1]
    truth, found = [Span(0, 1, 2), Span(3, 4, 5)], [Span(0, 1, 2), Span(8, 9, 10)]
    assert error(Outcome("p", "e", "", 2, truth, found)) == 0.25


def test_better_means_enough_recordings_beyond_luck_and_no_more_sure_errors():
    right, wrong, flagged = answer(10, 10), answer(10, 14), answer(10, 14, needs_review=True)
    assert compare([right] * 6, [wrong] * 6).is_better
    assert not compare([right] * 5, [wrong] * 5).is_better
    assert not compare([right] * 20, [wrong] + [right] * 19).is_better
    assert not compare([right] * 20, [right] * 20).is_better
    other, slip = replace(right, subject="q"), replace(answer(10, 9), subject="q")
    assert not compare([right] * 9 + [slip], [wrong] * 9 + [other]).is_better  # one person's gain
    assert not compare([right] * 19 + [wrong], [flagged] * 20).is_better


def test_a_model_that_was_sure_and_wrong_is_trusted_less():
    trials = [
        validation.ValidationResult("e", "t", answer(10, 10 + 4 * (n < 5)), 0, 0.98, True)
        for n in range(20)
    ]
    candidate = validation.Saved("e", "t", SegmenterEntry(method="compact", kind="repetitions"))
    entry = validation.calibrate(candidate, trials)
    assert entry.agreeing < -1.5 and "15 of 20" in entry.why
    assert validation.calibrate(candidate, trials[5:] * 20).agreeing <= 0
    # Lucky validation recordings do not hide how often the default counter missed the labels.
    lucky = validation.calibrate(candidate, trials[5:], of_default=trials * 3)
    assert lucky.agreeing < -1  # which takes a confidence of 0.98 under 0.95


@pytest.mark.parametrize(("labelled", "flags"), [((8, 8), []), ((8, 11), ["reviews_differ"])])
def test_a_standard_model_that_auto_keeps_is_trusted_as_the_reviews_allow(
    monkeypatch, tmp_path, labelled, flags
):
    untuned = validation.Saved("curl", "t", SegmenterEntry(method="compact", kind="repetitions"))
    monkeypatch.setattr("ml.training.counters._fit", lambda *_: [])
    monkeypatch.setattr("ml.training.counters._fit_and_validate", lambda *_: ([untuned], []))
    alike = {"exercise": "curl", "kind": "repetitions", "read": lambda: EIGHT.recording}
    reviews = [
        LabelledRecording(name=f"r{n}", person=f"p{n}", count=labelled[n % 2], **alike)
        for n in range(8)
    ]
    train_model(reviews, TrainingOptions(), tmp_path / "model")
    result = analyse(EIGHT.recording, model=model_in(tmp_path / "model"), exercise="curl").result
    assert (result.method, result.count) == ("untrained", 8)
    assert [flag.code for flag in result.flags] == flags


@pytest.mark.slow
def test_compact_learns_from_counts_alone_that_a_movement_is_not_the_exercise(
    monkeypatch, tmp_path
):
    monkeypatch.setattr(fine_tuning, "GROUP", fine_tuning.Schedule(2e-3, 1, 25, 25))
    monkeypatch.setattr(fine_tuning, "EXERCISE", fine_tuning.Schedule(4e-4, 1, 1, 1))
    none = [replace(one, count=0) for one in dataset(tmp_path, "a", "b", marked=False)]
    train_model(none, TrainingOptions(method="compact"), tmp_path)
    found = analyse(EIGHT.recording, model=model_in(tmp_path)).result
    assert (found.method, found.count, found.needs_review) == ("compact", 0, True)
    assert "the standard model, which counted 8" in found.review_reasons[0]


@pytest.mark.slow
def test_compact_counts_with_a_sensor_missing(brief_training, tmp_path):
    two = samples.quick_curls(7, 3, ("left_wrist", "trunk")).recording
    examples = [
        replace(one, count=7, read=lambda: two) for one in dataset(tmp_path, "a", marked=False)
    ]
    train_model(examples, TrainingOptions(method="compact"), tmp_path)
    found = analyse(Recording(two.sensors[:1]), model=model_in(tmp_path)).result
    assert (found.method, found.count) == ("compact", 7)


@pytest.mark.slow
def test_auto_takes_a_network_only_where_it_beats_the_untrained_counter(brief_training, tmp_path):
    pairs = dataset(tmp_path / "a", *"abcd", sets=2, exercise="pairs", in_pairs=True, marked=False)
    plain = dataset(tmp_path / "b", *"abcd", sets=2, marked=False)
    train_model(pairs + plain, TrainingOptions(), tmp_path)
    model = model_in(tmp_path)
    found = [analyse(EIGHT.recording, model=model, exercise=e).result for e in ("PAIRS", "curl")]
    assert [(one.method, one.count) for one in found] == [("compact", 4), ("untrained", 8)]
    assert model.card.people == list("abcd")
    both = samples.quick_curls(8, 5, ("left_wrist", "right_wrist")).recording
    assert "half or twice" in analyse(both, model=model, exercise="pairs").result.review_reasons[0]


@pytest.mark.slow
def test_an_unreadable_recording_is_named_and_the_rest_are_learned(brief_training, tmp_path):
    examples, seen = dataset(tmp_path, "a"), []
    (tmp_path / "set/recordings/r1.csv").write_text("no signals")
    assert train_model(examples, TrainingOptions(), tmp_path, seen.append).recordings == [
        "r0",
        "r2",
    ]
    assert seen[-1].notes[0].startswith("r1 is left out.")
    with pytest.raises(InputError, match=r"no recording to learn from\. r1"):
        train_model(examples[1:2], TrainingOptions(), tmp_path)


def test_with_no_time_left_there_is_still_a_model(tmp_path):
    train_model(dataset(tmp_path, "a"), TrainingOptions(method="compact", minutes=0), tmp_path)
    assert analyse(EIGHT.recording, model=model_in(tmp_path)).result.count == 8
