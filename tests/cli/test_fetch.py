"""``windcopula fetch``, against a server on the loopback interface. NOAA's is never contacted."""

import gzip
import os
import socket
import threading
import time
from collections import Counter
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import windcopula as wc
from windcopula.cli import main
from windcopula.records import download
from windcopula.records.isd import read_isd

# Invented rows in the layouts of the two archives.
LITE = gzip.compress(
    b"".join(
        b"2022 01 01 %02d  -105  -180 10312   270    %2d     0 -9999 -9999\n" % (hour, 30 + hour)
        for hour in range(24)
    )
)
FULL = gzip.compress(b"0000601010999992013010100004+35727-005917FM-12+001999999V0200901N0051\n")
HUADE = "/isd-lite/data/2022/533910-99999-2022.gz"
GHCNH = (
    b"STATION|DATE|Elevation|wind_speed|wind_speed_Quality_Code|wind_gust\n"
    b"CHM00053391|2022-01-01T22:51:00|1484|5.3|1|\nCHM00053391|2022-01-02T00:51:00|1484|7.0|1|\n"
)
SUCCESSOR = "/hourly/access/by-year/{0}/psv/GHCNh_CHM00053391_{0}.psv"


class Archive(ThreadingHTTPServer):
    """Gives each path its scripted replies in turn, the last one for good; 404 otherwise."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.replies = {}
        self.requests = Counter()
        self.finished = threading.Event()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        replies = self.server.replies.get(self.path, [404])
        reply = replies[min(self.server.requests[self.path], len(replies) - 1)]
        self.server.requests[self.path] += 1
        if isinstance(reply, int):
            self.send_error(reply)
        elif isinstance(reply, tuple):
            self.send_response(reply[0])
            self.send_header("Retry-After", reply[1])
            self.end_headers()
        elif reply == "silence":
            self.server.finished.wait()
        else:
            body = reply if isinstance(reply, bytes) else LITE[:40]
            self.send_response(200)
            self.send_header("Content-Length", len(reply if isinstance(reply, bytes) else LITE))
            self.end_headers()
            self.wfile.write(body)
            if reply == "stall":
                self.server.finished.wait()

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def archive(monkeypatch, tmp_path):
    server = Archive()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("WINDCOPULA_NOAA_URL", f"http://127.0.0.1:{server.server_port}/")
    monkeypatch.setenv("WINDCOPULA_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(download, "PAUSES", (0, 0, 0))
    yield server
    server.finished.set()
    server.shutdown()
    server.server_close()


def files(folder):
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def fetch_huade(years="2022"):
    return main(["fetch", "533910", "--years", years])


def test_a_station_is_downloaded_once_and_can_be_read(archive, tmp_path, capsys):
    archive.replies[HUADE] = [LITE]
    assert fetch_huade() == 0
    out, err = capsys.readouterr()
    assert out == f"{tmp_path / 'isd-lite' / '533910-99999-2022.gz'}\n"
    assert "[1/1] Huade 2022" in err
    assert read_isd(out.strip()).frame["speed"].iloc[0] == pytest.approx(3.0)

    assert fetch_huade() == 0
    assert "already here" in capsys.readouterr().err
    assert archive.requests[HUADE] == 1


def test_a_paper_means_its_stations_and_years(archive, tmp_path, capsys):
    for usaf in ("533910", "534800", "532760"):
        archive.replies[f"/isd-lite/data/2022/{usaf}-99999-2022.gz"] = [LITE]
    assert not download.has_book_files("zhang2025")
    assert main(["fetch", "zhang2025"]) == 0
    assert len(archive.requests) == 30
    assert capsys.readouterr().err.count("not in the archive") == 27
    assert len(files(tmp_path)) == 3
    assert download.has_book_files("zhang2025")
    assert not download.has_book_files("liu2023")


def test_tangier_comes_from_the_full_archive(archive, tmp_path):
    archive.replies["/data/2013/601010-99999-2013.gz"] = [FULL]
    assert main(["fetch", "bahraoui2018"]) == 0
    assert (tmp_path / "isd" / "601010-99999-2013.gz").read_bytes() == FULL


@pytest.mark.parametrize("fault", [502, 503, 429, "hang up", "stall", "silence", LITE[:-9], b""])
def test_a_passing_fault_is_tried_again(archive, tmp_path, monkeypatch, fault):
    if fault in ("stall", "silence"):
        monkeypatch.setattr(download, "TIMEOUT", 0.5)
    archive.replies[HUADE] = [fault, LITE]
    assert fetch_huade() == 0
    assert (tmp_path / "isd-lite" / "533910-99999-2022.gz").read_bytes() == LITE


@pytest.mark.parametrize(
    ("reply", "attempts", "message"),
    [
        (503, 4, "503"),
        (403, 1, "403"),
        (b"\n<!DOCTYPE html><html>This archive has moved.</html>", 1, "web page"),
        (gzip.compress(b"<html>This archive has moved.</html>"), 1, "not one year of isd-lite"),
        (FULL, 1, "not one year of isd-lite"),
        (LITE[:-9], 4, "cut off"),
        ("hang up", 4, "cut off"),
    ],
    ids=["503", "403", "page", "packed page", "full ISD", "cut off", "hang up"],
)
def test_a_lasting_fault_leaves_no_file_and_the_next_year_is_fetched(
    archive, tmp_path, capsys, reply, attempts, message
):
    archive.replies = {HUADE: [reply], HUADE.replace("2022", "2023"): [LITE]}
    assert fetch_huade("2022-2023") == 1
    assert message in capsys.readouterr().err
    assert archive.requests[HUADE] == attempts
    assert files(tmp_path) == ["isd-lite/533910-99999-2023.gz"]


def test_a_file_that_unpacks_beyond_the_limit_is_refused(archive, tmp_path, monkeypatch):
    monkeypatch.setattr(download, "LARGEST", 1000)
    archive.replies[HUADE] = [LITE]
    assert fetch_huade() == 1
    assert files(tmp_path) == []


def test_a_damaged_local_file_is_replaced(archive, tmp_path):
    path = tmp_path / "isd-lite" / "533910-99999-2022.gz"
    path.parent.mkdir()
    path.write_bytes(LITE[:50])
    archive.replies[HUADE] = [LITE]
    assert fetch_huade() == 0
    assert path.read_bytes() == LITE


def test_an_interruption_leaves_no_part_file(archive, tmp_path, monkeypatch):
    def interrupt(path, kind):
        if path.exists():
            raise KeyboardInterrupt
        raise FileNotFoundError

    archive.replies[HUADE] = [LITE]
    monkeypatch.setattr(download, "_check", interrupt)
    assert fetch_huade() == 130
    assert files(tmp_path) == []


def test_a_station_with_no_file_at_all_is_a_failure(capsys):
    assert main(["fetch", "744860", "--years", "2020"]) == 1
    assert "WBAN" in capsys.readouterr().err


def test_an_unreachable_server_ends_the_run_at_once(monkeypatch, capsys):
    with socket.socket() as deaf:  # bound by this test, but not listening
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("WINDCOPULA_NOAA_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert main(["fetch", "zhang2025"]) == 1
    err = capsys.readouterr().err
    assert "Check the connection" in err
    assert "[2/30]" not in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["zhang2052"], "liu2023, zhang2025, bahraoui2018"),
        (["../533910", "--years", "2022"], "neither a paper"),
        (["533910"], "--years"),
        (["zhang2025", "--years", "2024-2015"], "--years"),
        (["zhang2025", "--years", "2026"], "ISD ended in August 2025"),
        (["CHM00053391", "--years", "2999"], "--years"),
    ],
)
def test_bad_input_is_refused_before_any_request(archive, capsys, arguments, message):
    assert main(["fetch", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert not archive.requests


def test_bad_settings_are_named(monkeypatch, tmp_path, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("WINDCOPULA_DATA", str(tmp_path / "file"))
    assert fetch_huade() == 2
    assert "WINDCOPULA_DATA" in capsys.readouterr().err
    monkeypatch.setenv("WINDCOPULA_NOAA_URL", "no-scheme")
    assert fetch_huade() == 2
    assert "WINDCOPULA_NOAA_URL" in capsys.readouterr().err


def test_a_ghcnh_file_joins_the_stations_isd_file(archive, tmp_path, capsys):
    archive.replies = {HUADE: [LITE], SUCCESSOR.format(2022): [GHCNH[:-20], b"", GHCNH]}
    assert fetch_huade() == main(["fetch", "chm00053391", "--years", "2022"]) == 0
    paths = capsys.readouterr().out.splitlines()
    assert files(tmp_path)[0] == "ghcnh/GHCNh_CHM00053391_2022.psv"
    record = wc.read(paths)
    # ISD-Lite has the report of 22:51 already, under 23:00.
    assert list(record.frame["speed"].iloc[-3:]) == [5.2, 5.3, 7.0]
    assert "are one station's in ISD and GHCNh" in " ".join(record.notes)
    (tmp_path / "low.psv").write_bytes(GHCNH.replace(b"1484", b"205"))
    with pytest.raises(ValueError, match="different stations"):
        wc.read([paths[0], tmp_path / "low.psv"])


def test_a_ghcnh_year_that_was_not_over_is_fetched_again(archive, tmp_path):
    archive.replies[SUCCESSOR.format(2022)] = [GHCNH]
    for fetched in (None, None, time.mktime((2022, 7, 1, 0, 0, 0, 0, 0, 0))):
        if fetched:
            os.utime(tmp_path / files(tmp_path)[0], (fetched, fetched))
        assert main(["fetch", "CHM00053391", "--years", "2022"]) == 0
    assert archive.requests.total() == 2


def test_the_last_year_of_isd_says_where_it_stops(archive, capsys):
    archive.replies[HUADE.replace("2022", "2025")] = [LITE]
    assert fetch_huade("2025") == 0
    assert "ISD ended in August 2025" in capsys.readouterr().err


@pytest.mark.parametrize(("after", "seconds"), [("17", 17), ("a date", 60), ("soon", 0), ("-5", 0)])
def test_retry_after_is_honoured(archive, monkeypatch, after, seconds):
    pauses = []
    monkeypatch.setattr(download.time, "sleep", pauses.append)
    after = formatdate(time.time() + 60, usegmt=True) if after == "a date" else after
    archive.replies[HUADE] = [(429, after), LITE]
    assert fetch_huade() == 0
    assert pauses == [pytest.approx(seconds, rel=0.5 if seconds == 60 else 0)]


def test_a_server_that_asks_for_a_long_wait_is_left_alone(archive, capsys):
    archive.replies[HUADE] = [(503, "3600")]
    assert fetch_huade("2022-2023") == 1
    assert "a wait of 3,600 s" in capsys.readouterr().err
    assert archive.requests.total() == 1
