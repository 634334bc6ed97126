from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty

from kombu import Connection

from workers.filesystem import Transport


def channel(folder):
    options = {"data_folder_in": str(folder), "data_folder_out": str(folder)}
    return Connection(transport=Transport, transport_options=options).channel()


def test_readers_racing_a_writer_get_each_message_once_and_whole(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        writer = channel(tmp_path)
        writing = pool.submit(lambda: [writer._put("q", {"n": n}) for n in range(400)])

        def read(_):
            reader, taken = channel(tmp_path), []
            while not writing.done() or any(tmp_path.iterdir()):
                with suppress(Empty):
                    taken.append(reader._get("q")["n"])
            return taken

        assert sorted(n for taken in pool.map(read, range(3)) for n in taken) == list(range(400))


def test_a_message_emptied_by_a_power_cut_is_passed_over(tmp_path):
    (tmp_path / "0_cut.q.msg").touch()
    channel(tmp_path)._put("q", {"n": 1})
    assert channel(tmp_path)._get("q") == {"n": 1}
