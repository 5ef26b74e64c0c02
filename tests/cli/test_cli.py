import fcntl
import json
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from forms import save, sigmf_pair, soft
from gnuradio import glrtcode
from gnuradio.glrtcode.cli import plots
from streams import burst, coded, fair, manchester

COMMAND = [sys.executable, "-m", "gnuradio.glrtcode"]
PNG = b"\x89PNG"


def objects(output):
    return [json.loads(line) for line in output.splitlines()]


def test_codes(cli):
    status, listing, _ = cli("codes")
    assert status == 0 and "pocsag" in listing and "oversampled bits" in listing
    described = cli("codes", "pocsag")[1]
    assert "bch-32-21" in described and "only its sync word tells" in described
    assert cli("codes", "golai-24-12")[::2] == (
        2,
        "glrtcode: unknown code 'golai-24-12'; did you mean golay-24-12? 'glrtcode codes' lists the names\n",
    )


def test_plan(cli, tmp_path):
    design = ["plan", "hamming-15-11", "--p", 0.07, "--pfa", 0.05]
    [answer] = objects(cli(*design, "--pd", 0.997, "--json", "--plot", tmp_path / "a.png")[1])
    assert {"q0", "q1", "words_clt", "words_exact", "words_chabot", "wald_words_h0", "wald_words_h1"} <= set(
        answer
    )
    assert (answer["words_exact"], answer["q0"]) == (37, [1 / 16, 15 / 16])
    assert (tmp_path / "a.png").read_bytes().startswith(PNG)
    [answer] = objects(cli(*design, "--words", 5, "--json")[1])
    assert (answer["tau"], answer["eta"], answer["pd"]) == pytest.approx((4, 0.0646, 0.5787), abs=1e-4)
    assert "approximate" in cli(*design, "--pd", 0.997)[1]
    assert cli(*design, "--pd", 0.01)[0] == 2


def test_simulate(cli):
    design = ["simulate", "hamming-15-11", "--pfa", 0.05, "--json"]
    [answer] = objects(cli(*design, "--p", 0.07, "--words", 10)[1])
    assert answer["pfa_interval"][0] < 0.05 < answer["pfa_interval"][1]
    assert answer["pd_interval"][0] < 0.7738 < answer["pd_interval"][1]
    assert "past the limit" in cli(*design, "--p", 0.45, "--pd", 0.9)[2]
    assert (
        "--statistic is for" in cli(*design, "--p", 0, "--words", 9, "--search", "--statistic", "groups")[2]
    )


def test_the_readme_shows_what_scan_prints(cli, root, monkeypatch):
    monkeypatch.chdir(root)
    assert cli("scan", "examples/mystery.txt")[1] in (root / "README.md").read_text()


def test_slips_are_grouped_and_timed(cli, tmp_path, rng):
    path = save(tmp_path, "bits", np.concatenate([coded(rng, "rds", 10)[:-3] for _ in range(3)]))
    assert cli("scan", path, "--bit-rate", 1000)[1].splitlines()[2].split()[8:10] == ["2", "0.000"]
    assert [
        found["start_seconds"] for found in objects(cli("scan", path, "--bit-rate", 1000, "--json")[1])
    ] == [0, 1.037, 2.074]


def test_what_is_seen_instead(cli, tmp_path, rng):
    streams = {
        "idle": np.ones(4000, np.uint8),
        "periodic (period 37)": np.resize(fair(rng, 37), 4000),
        "biased": np.uint8(rng.random(4000) < 0.25),
        "oversampled": np.repeat(fair(rng, 1000), 4),
        "Manchester": manchester(fair(rng, 2000)),
        "random-looking": fair(rng, 4000),
    }
    for name, bits in streams.items():
        status, output, _ = cli("scan", save(tmp_path, "one run", bits), "--codes", "rds,pocsag")
        assert status == 0 and f"100% {name}" in output and "searched: rds, pocsag" in output


def test_a_batch_goes_on_past_bad_files(cli, tmp_path, rng):
    (tmp_path / "a.gz").write_bytes(b"\x1f\x8b\x08" + bytes(99))
    (tmp_path / "b empty").touch()
    (tmp_path / "c\x1b[2J").write_bytes(coded(rng, "pocsag", 50).tobytes() * 200 + b"\7")
    good = save(tmp_path, "npy", coded(rng, "rds", 9))
    status, output, errors = cli("scan", tmp_path, tmp_path / "missing", "--json")
    assert status == 2
    assert [(found["code"], found["stop"]) for found in objects(output)] == [
        ("pocsag", 320_000),
        ("rds", 936),
    ]
    assert objects(output)[1]["file"] == str(good)
    assert all(
        part in errors for part in ("compressed", "too short to tell", "item 320000 is 7", "No such file")
    )
    assert "\x1b" not in errors


def test_extract_and_plot(cli, tmp_path, rng):
    message = fair(rng, 12 * 8000)
    sent = coded(rng, "golay-24-12", 8000, 0.002, message)
    path = save(tmp_path, "packed lsb", np.concatenate([np.zeros(504, np.uint8), sent]))
    status, output, _ = cli("scan", path, "--extract", tmp_path / "out", "--plot", tmp_path / "plot.png")
    assert status == 0 and "lowest bit first" in output
    assert np.array_equal(np.fromfile(tmp_path / "out", np.uint8), message)
    assert (tmp_path / "plot.png").read_bytes().startswith(PNG)
    assert "would overwrite" in cli("scan", path, "--extract", path)[2]
    assert cli("scan", tmp_path / "missing", "--extract", tmp_path / "out")[0] == 2
    assert (tmp_path / "out").stat().st_size == len(message)


def test_a_plot_shows_detections_that_have_no_words(cli, tmp_path, rng, monkeypatch):
    figures = []
    monkeypatch.setattr(plots, "save", lambda figure, path: figures.append(figure))
    frame = glrtcode.load_code("ax25").encode(fair(rng, 800))
    path = save(tmp_path, "bits", np.concatenate([frame, fair(rng, 3000), coded(rng, "rds", 9)]))
    assert cli("scan", path, "--codes", "ax25,rds", "--plot", tmp_path / "plot.png")[0] == 0
    assert sorted(text.get_text() for text in figures[0].axes[0].get_legend().get_texts()) == ["ax25", "rds"]


def test_sigmf_annotations_keep_the_rest(cli, tmp_path, rng):
    import sigmf

    path, bits = tmp_path / "a.sigmf-meta", np.append(np.zeros(500, np.uint8), coded(rng, "pocsag", 30))
    sigmf_pair(
        path,
        soft(bits).astype("<f4"),
        "rf32_le",
        **{"core:author": "Zoë", "core:sample_rate": 1200, "own:key": [1]},
    )
    before = json.loads(path.read_text()) | {
        "annotations": [{"core:sample_start": 900, "core:comment": "mine"}]
    }
    path.write_text(json.dumps(before))
    for _ in range(2):
        assert cli("scan", path, "--sigmf")[0] == 0
    after = json.loads(path.read_text())
    assert before["global"].items() <= after["global"].items() and before["captures"] == after["captures"]
    ours, theirs = after["annotations"]
    assert [theirs] == before["annotations"]
    assert (ours["core:label"], ours["core:sample_start"], ours["core:sample_count"]) == ("pocsag", 500, 960)
    sigmf.SigMFFile(metadata=after).validate()


@pytest.mark.parametrize("form", ["bits", "packed"])
def test_a_raw_file_gets_metadata_beside_it(cli, tmp_path, rng, form):
    path = save(tmp_path, form, burst(rng, "pocsag", 30, 0))
    first = objects(cli("scan", path, "--sigmf", "--json")[1])
    assert objects(cli("scan", tmp_path, "--json")[1]) == first
    assert objects(cli("scan", path.with_suffix(".sigmf-meta"), "--json")[1])[0]["start"] == first[0]["start"]


@pytest.fixture
def live(rng):
    """A scan of a pipe that stays open."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        [*COMMAND, "scan", "-", "--json"], bufsize=0, preexec_fn=restore, **pipes
    ) as process:
        process.stdin.write(np.append(burst(rng, "rds", 9, 0, 100, 6000), coded(rng, "pocsag", 50)).tobytes())
        yield process
        process.kill()


def test_a_live_pipe_reports_as_it_goes_and_ctrl_c_keeps_the_rest(live):
    assert json.loads(live.stdout.readline())["code"] == "rds"
    while b"acquired pocsag" not in live.stderr.readline():
        pass
    live.send_signal(signal.SIGINT)
    assert live.wait() == 130
    assert json.loads(live.stdout.read())["code"] == "pocsag"
    assert b"Traceback" not in live.stderr.read()


def test_a_closed_pipe_is_no_error(live):
    live.stdout.readline()
    live.stdout.close()
    live.stdin.close()
    assert live.wait() == 0
    assert b"Error" not in live.stderr.read()


def test_the_progress_bar_needs_a_terminal():
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen(
        [*COMMAND, "scan", "-"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=theirs
    ) as process:
        shown = b""
        while b"B/s" not in shown:
            process.stdin.write(b"\0\1\1\0\1\1\1" * 2000)
            shown += os.read(ours, 999) if select.select([ours], [], [], 0.05)[0] else b""
    assert process.returncode == 0


def test_cores_and_a_cluster_that_loses_a_worker_give_the_serial_report(tmp_path, rng):
    from distributed import Client, LocalCluster

    for number in range(12):
        burst(rng, ("pocsag", "rds", "golay-23-12")[number % 3], 50, 0.02, 1_000_000).tofile(
            tmp_path / f"{number:02}.u8"
        )
    (tmp_path / "05.wav").write_bytes(b"RIFF0000WAVE")

    def report(*options):
        done = subprocess.run([*COMMAND, "scan", tmp_path, *options], capture_output=True, text=True)
        return done.returncode, done.stdout, done.stderr

    serial = report()
    assert serial[0] == 2 and serial[1].count("nats") == 12
    assert report("--jobs", "2") == serial
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "silence_logs": 50}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        victim, pid = next(iter(client.run(os.getpid).items()))
        killed = threading.Event()

        def kill_when_busy():
            while not client.processing()[victim]:
                time.sleep(0.01)
            os.kill(pid, signal.SIGKILL)
            killed.set()

        threading.Thread(target=kill_when_busy, daemon=True).start()
        assert report("--scheduler", cluster.scheduler_address)[:2] == serial[:2]
        assert killed.is_set()


@pytest.mark.parametrize(("unit", "megabytes"), [(b"\0\1\1\0\0\0\1", 300), (b"1 0 0 1 1\n", 100)])
def test_memory_does_not_grow_with_the_file(unit, megabytes):
    peaks = []
    for size in (megabytes // 10, megabytes):
        with subprocess.Popen(
            [*COMMAND, "scan", "-", "--codes", "pocsag"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        ) as process:
            for _ in range(size):
                process.stdin.write(unit * (10**6 // len(unit)))
            status = Path(f"/proc/{process.pid}/status").read_text()
            peaks.append(int(status.split("VmHWM:")[1].split()[0]))
    assert peaks[1] < min(1.1 * peaks[0], 500_000)


def test_processes_share_a_cold_cache(tmp_path, root):
    environment = os.environ | {"GLRTCODE_CACHE": str(tmp_path)}
    command = [
        *COMMAND,
        "scan",
        root / "examples" / "mystery.txt",
        "--codes",
        "pocsag,bch-63-16,bch-31-11",
        "--json",
    ]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) for _ in range(4)]
    assert [json.loads(process.communicate()[0])["code"] for process in processes] == ["pocsag"] * 4
    assert {path.suffix for path in tmp_path.iterdir()} == {".npz"}


def test_the_library_works_without_gnu_radio():
    program = (
        "import sys; sys.modules['gnuradio.gr'] = sys.modules['pmt'] = None; from gnuradio import glrtcode; "
    )
    program += "print(glrtcode.scan([0, 1] * 99), glrtcode.plan('golay-24-12', 0, 0.1, 0.9).words_exact)"
    assert subprocess.check_output([sys.executable, "-c", program]) == b"[] 1\n"
