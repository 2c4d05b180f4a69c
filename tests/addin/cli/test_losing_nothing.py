"""calc and export when something goes wrong around them."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from quantsheet.addin.cli import calc
from quantsheet.addin.cli.main import main
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files import writing
from quantsheet.addin.workbook import callbacks
from support.workbooks import typed_workbook

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX links, devices or signals")
BOOK = typed_workbook({"A1": [[1], [-1]], "B1": [[f"=OMEGA_RATIO(A1:A2,{row / 100})"] for row in range(20)]})


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.xlsx").write_bytes(BOOK)
    return Path("a.xlsx")


def test_both_commands_end_with_the_count_and_an_unverified_result_is_no_failure(book, capsys):
    book.write_bytes(typed_workbook({"A1": [["=TAN(1)", "=2"], ["=TAN(2)"]]}))
    for words in (["export", "a.xlsx", "-o", "b.xlsx"], ["calc", "a.xlsx"]):
        assert main(words) == 0
        unverified, count = capsys.readouterr().err.splitlines()
        assert unverified.startswith("S!A1:A2: The result is unverified") and count == "3 cells changed"


def test_a_save_during_calc_is_not_overwritten(book, monkeypatch, capsys):
    recalculate = calc.recalculate

    def meanwhile_saved(*arguments, **options):
        book.write_bytes(b"newer")
        return recalculate(*arguments, **options)

    monkeypatch.setattr(calc, "recalculate", meanwhile_saved)
    assert main(["calc", "a.xlsx"]) == 2
    assert "saved by someone else" in capsys.readouterr().err
    assert (book.read_bytes(), list(Path().iterdir())) == (b"newer", [book])


def test_ctrl_c_inside_a_function_stops_the_rest_and_writes_nothing(book, monkeypatch, capsys):
    calls = []

    def interrupted(*_):
        calls.append(1)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(callbacks, "evaluate", interrupted)
    assert main(["calc", "a.xlsx"]) == 2
    assert (capsys.readouterr().err.strip(), len(calls), book.read_bytes()) == ("Interrupted.", 1, BOOK)


@posix_only
def test_ctrl_c_ends_a_run_in_which_no_python_gets_a_turn(book):
    slow = typed_workbook({"A1": [[f"=SUM(_xlfn.SEQUENCE({900_000 + row}))"] for row in range(5000)]})  # many minutes
    book.write_bytes(slow)
    script = (
        "import os, signal, sys, threading\n"
        "from quantsheet.addin.cli.main import main\n"
        "from quantsheet.addin.workbook import passes\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "run = passes.Engine.calculate\n"
        "def calculate(engine):\n"
        "    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()\n"
        "    run(engine)\n"
        "passes.is_built_in, passes.Engine.calculate = bool, calculate\n"
        "sys.exit(main(['calc', 'a.xlsx']))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stderr.strip(), book.read_bytes()) == (2, "Interrupted.", slow)


def test_progress_is_shown_on_a_terminal(book, monkeypatch, capsys):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["calc", "a.xlsx"]) == 0
    assert "a.xlsx: calculating 20 formulas" in capsys.readouterr().err


def test_thousands_of_brackets_are_reported(book, capsys):
    book.write_bytes(typed_workbook({"A1": "=" + "(" * 3000 + "1" + ")" * 3000}))
    assert main(["calc", "a.xlsx"]) == 1
    assert "nested" in capsys.readouterr().err


@posix_only
@pytest.mark.parametrize("words", ["calc loop.xlsx", "calc a.xlsx -o loop.xlsx", "export a.xlsx -o loop.xlsx"])
def test_a_link_to_itself_is_refused(book, words, capsys):
    Path("loop.xlsx").symlink_to("loop.xlsx")
    assert main(words.split()) == 2
    assert "link" in capsys.readouterr().err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_behind_standard_output_is_named():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "quantsheet.addin.cli", "eval", "=1"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr) == (2, "The output cannot be written: no space left on device.\n")


def test_a_failed_export_leaves_no_folder(tmp_path):
    folder = tmp_path / "new" / "tables"
    with pytest.raises(CommandError):
        writing.write_folder(folder, {folder / "missing" / "S.csv": b""})
    assert list(tmp_path.iterdir()) == []


def test_the_leftover_of_a_killed_run_goes_with_the_next_write(book):
    old, young, foreign = Path(".a.xlsx.0123abcd.tmp"), Path(".a.xlsx.4567abcd.tmp"), Path(".a.xlsx.mine.tmp")
    for file in (old, young, foreign):
        file.touch()
    for file in (old, foreign):
        os.utime(file, (0, 0))
    writing.write_file(book, b"")
    assert set(Path().iterdir()) == {book, young, foreign}


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("CLUSTER_WARD({11E-200;19E-200;12E-200;22E-200})", "other units"),
        ('INCREMENT_FORECAST({"A","B";10,50;14,58;16,5E-324},2)', "out of scale"),
        (
            'TRANSFER_FORECAST({1,"A","B",10;1,"B","A",30;2,"A","B",18;2,"B","A",26;3,"A","B",22;3,"B","A",5E-324})',
            "out of scale",
        ),
    ],
)
def test_numbers_at_the_edge_of_what_a_cell_holds_are_refused_with_a_cause(formula, cause, capsys):
    assert main(["eval", formula]) == 1
    assert cause in capsys.readouterr().err
