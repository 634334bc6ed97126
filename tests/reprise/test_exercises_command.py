import json

import reprise
from ml.movements.library import file_of
from reprise.cli import main


def lines_of(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_the_library_is_listed_a_line_for_each_exercise(capsys):
    assert main(["exercises", "--json"]) == 0
    lines = lines_of(capsys)
    assert lines == reprise.exercises()
    assert all(line["has_movement"] and line["precautions"] for line in lines)
    by_code = {line["code"]: line for line in lines}
    assert by_code["U.BS.003"]["sensor_places"] == ["trunk", "left_wrist", "right_wrist"]
    assert (by_code["heel-slide"]["phone"], by_code["quad-set"]["phone"]) == ("thigh", None)


def test_the_plain_list_says_who_wrote_it(capsys):
    assert main(["exercises"]) == 0
    printed = capsys.readouterr()
    assert "Heel slide" in printed.out
    assert "model-written" in printed.err


def test_each_file_is_checked_whatever_the_others_do(tmp_path, capsys):
    good, unfelt = tmp_path / "good.yaml", tmp_path / "unfelt.yaml"
    good.write_bytes(file_of("heel-slide"))
    unfelt.write_bytes(file_of("heel-slide").replace(b"phone: thigh", b"phone: hand"))
    assert main(["exercises", "--json", "--check", str(unfelt), "missing.yaml", str(good)]) == 1
    first, second, third = lines_of(capsys)
    assert "hardly moves" in first["error"]
    assert "cannot be read" in second["error"]
    assert third["code"] == "heel-slide"
