import json

import numpy as np
import pytest

import reprise
from ml.io.writing import write_csv
from ml.simulation.timed_tests import simulate_test
from reprise.cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for test in ("tug", "walk"):
        (tmp_path / f"{test}.csv").write_bytes(write_csv(simulate_test(test).recording))
    (tmp_path / "empty.csv").touch()


def test_each_path_gets_a_line_with_its_value_or_the_reason_for_none(capsys):
    assert main(["assess", "--test", "tug", "tug.csv", "walk.csv", "empty.csv", "--json"]) == 1
    tug, walk, empty = map(json.loads, capsys.readouterr().out.splitlines())
    names = "path", "test", "unit", "needs_review", "review_reasons"
    assert [tug[name] for name in names] == ["tug.csv", "tug", "s", False, []]
    assert tug["value"] == pytest.approx(tug["phases"][5]["end_s"] - tug["phases"][0]["start_s"])
    assert (walk["value"], walk["phases"], walk["flags"]) == (None, [], ["test_only_walking"])
    assert empty == {"path": "empty.csv", "error": "The file is empty."}


def test_a_walk_is_told_in_words_and_drawn(capsys, tmp_path):
    assert (
        main(["assess", "--test", "walk", "walk.csv", "--distance", "10", "--plot", "a.svg"]) == 0
    )
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "walk.csv: Timed walk: 16 steps"
    assert lines[3].startswith("  Speed: 1.1")
    assert "walk: 16 steps" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (["--test", "tug", "--distance", "3"], "takes no “distance”"),
        (["--test", "walk", "--distance", "0"], "must be above 0"),
        (["--test", "walk", "--distance", "nan"], "must be above 0"),
        (["--test", "tug", "--go", "60"], "after the recording ends"),
    ],
)
def test_an_option_that_cannot_be_right_is_refused(words, error, capsys):
    assert main(["assess", "tug.csv", *words]) == 1
    assert error in capsys.readouterr().err


def test_python_takes_a_path_or_a_table():
    result = reprise.assess("walk.csv", test="walk", distance_m=10)
    assert (result.value, result.unit, result.needs_review) == (16, "steps", False)
    table = np.genfromtxt("walk.csv", delimiter=",", names=True)
    assert reprise.assess({name: table[name] for name in table.dtype.names}, "walk").value == 16
