import json
import subprocess
import sys

import pytest

import reprise
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout
from reprise.cli import main
from tests import exports, samples


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "five.csv").write_bytes(samples.curls(5))
    (tmp_path / "empty.csv").touch()
    return tmp_path


def lines(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_count_gives_a_line_for_each_path_in_order_and_goes_on_after_a_failure(capsys):
    assert main(["count", "empty.csv", "five.csv", "absent.csv", "--json"]) == 1
    empty, five, absent = lines(capsys)
    assert empty == {"path": "empty.csv", "error": "The file is empty."}
    assert "No such file" in absent["error"]
    assert (five["path"], five["method"], five["count"]) == ("five.csv", "untrained", 5)
    assert (five["needs_review"], five["warnings"], len(five["repetitions"])) == (False, [], 5)
    assert {"start_s", "phase_s", "end_s", "label", "range_deg"} <= set(five["repetitions"][0])


def test_flags_say_how_to_read_a_table_that_does_not_explain_itself(capsys, folder):
    (folder / "bare.csv").write_bytes(
        exports.table("A;B;C", exports.ACC / exports.G, separator=";")
    )
    assert main(["count", "bare.csv", "--json"]) == 1
    assert "--acc" in lines(capsys)[0]["error"]
    flags = ["--acc", "left_wrist=A,2,c", "--acc-unit", "G", "--rate", "50", "--json"]
    assert main(["inspect", "bare.csv", *flags]) == main(["count", "bare.csv", *flags]) == 0
    inspected, counted = lines(capsys)
    assert (inspected["sensors"][0]["place"], inspected["duration_s"]) == ("left_wrist", 7.98)
    assert counted["count"] == 3


def test_python_and_the_command_line_agree(capsys):
    main(["count", "five.csv", "--json"])
    (printed,) = lines(capsys)
    result = reprise.count("five.csv")
    assert result == reprise.count(reprise.read("five.csv"))
    assert result.confidence == printed["confidence"]
    assert [r.end_s for r in result.repetitions] == [r["end_s"] for r in printed["repetitions"]]
    with pytest.raises(reprise.InputError, match="no kind 'laps'"):
        reprise.count("five.csv", kind="laps")


def test_the_public_names_load_neither_django_nor_torch():
    code = (
        "import sys, reprise; reprise.read('five.csv'); print({'django', 'torch'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_inspect_describes_each_sensor(capsys):
    assert main(["inspect", "five.csv", "--json"]) == 0
    (report,) = lines(capsys)
    acc, gyr = report["sensors"]
    assert (report["format"], acc["place"], acc["rate_hz"]) == ("native", "left_wrist", 50)
    assert (acc["kind"], gyr["kind"]) == ("acc", "gyr")
    assert acc["median_norm"] == pytest.approx(9.8, abs=0.4)


@pytest.mark.slow
def test_people_get_words_and_a_plot(capsys, folder):
    assert main(["count", "five.csv", "--plot", "marks.png", "--exercise", "OURS.1"]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("five.csv: 5 repetitions")
    assert "not in the library" in printed
    assert (folder / "marks.png").read_bytes().startswith(b"\x89PNG")
    assert main(["count", "five.csv", "--plot", "marks.txt"]) == 1
    assert ".png" in capsys.readouterr().err


def test_evaluate_scores_a_set_and_counts_a_failure_against_the_method(capsys, folder):
    (folder / "recordings").mkdir()
    (folder / "five.csv").rename(folder / "recordings" / "a.csv")
    (folder / "recordings" / "b.csv").write_bytes(samples.curls(8))
    (folder / "index.csv").write_text(
        "recording,subject,exercise,cohort,count\n"
        "a,s1,curl,patient,5\nb,s2,curl,healthy,9\nlost,s2,raise,healthy,4\n"
    )
    marks = simulate("curl", Bout(5)).marks
    rows = "".join(f"a,{start},{phase},{end}\n" for start, phase, end in marks)
    (folder / "reps.csv").write_text(f"recording,start_s,phase_s,end_s\n{rows}")
    assert main(["evaluate", ".", "--json"]) == 1
    (report,) = lines(capsys)
    values = {name: score["value"] for name, score in report["overall"].items()}
    assert (values["exact"], values["within_one"]) == (1 / 3, 2 / 3)
    assert (values["strict_tpr"], values["strict_fdr"]) == (1, 0)
    assert report["exercises"]["curl"]["within_one"]["value"] == 1
    assert report["cohorts"]["healthy"]["exact"]["n"] == 2
    assert [failure["recording"] for failure in report["failures"]] == ["lost"]


def test_evaluate_names_what_is_not_a_set(capsys):
    assert main(["evaluate", "."]) == 1
    assert "no index.csv" in capsys.readouterr().err
