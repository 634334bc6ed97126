import json

import pytest

from ml.io.writing import write_csv
from ml.movements.library import find
from ml.simulation.exercises import simulate_exercise
from ml.simulation.sessions import SessionSet, simulate_session
from ml.simulation.timeline import Bout
from reprise.cli import main


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, squat = tmp_path_factory.mktemp("session"), find("L.BS.001")
    sets = [SessionSet(squat, bout=Bout(count), rest_s=16) for count in (5, 6)]
    (folder / "session.csv").write_bytes(write_csv(simulate_session(sets).recording))
    (folder / "a=b.csv").write_bytes(write_csv(simulate_exercise(squat, Bout(4)).recording))
    (folder / "empty.csv").touch()
    return folder


@pytest.fixture(autouse=True)
def in_the_folder(files, monkeypatch):
    monkeypatch.chdir(files)


def test_each_path_gets_a_line_with_its_sets(capsys):
    assert main(["split", "empty.csv", "session.csv", "--example", "dip=a=b.csv", "--json"]) == 1
    empty, session = map(json.loads, capsys.readouterr().out.splitlines())
    assert empty == {"path": "empty.csv", "error": "The file is empty."}
    names = "exercise", "side", "count", "needs_review", "flags"
    assert [[one[name] for name in names] for one in session["sets"]] == [
        ["dip", None, count, False, []] for count in (5, 6)
    ]
    last = session["sets"][1]
    assert last["start_s"] == last["repetitions"][0]["start_s"] > session["sets"][0]["end_s"]
    assert last["confidence"] > 0.95


def test_people_get_a_line_for_each_set_and_for_each_doubt(capsys):
    assert main(["split", "session.csv", "--plan", "L.BS.001, elbow-curl:left"]) == 0
    heading, first, doubt, second, _ = capsys.readouterr().out.splitlines()
    assert heading == "session.csv: 2 sets"
    assert "L.BS.001: 5 repetitions" in first
    assert "This may be “Squat”" in doubt  # one phone, and no example
    assert "L.BS.001: 6 repetitions" in second


def test_a_bad_example_is_named(capsys):
    assert main(["split", "session.csv", "--example", "dip=empty.csv"]) == 1
    assert "The example empty.csv cannot be used. The file is empty." in capsys.readouterr().err
    with pytest.raises(SystemExit):
        main(["split", "session.csv", "--example", "empty.csv"])
    assert "CODE=PATH" in capsys.readouterr().err
