"""Whatever goes wrong, the old file stays whole."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.csv_output import to_csv
from quantsheet.addin.files.writing import write_file, write_files


@pytest.fixture
def old(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(b"old")
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize(
    ("owner", "step", "number", "message"),
    [(os, "fsync", errno.ENOSPC, "the disk is full"), (Path, "replace", errno.EACCES, "close it if it is open")],
)
def test_a_full_disk_or_a_locked_target(old, monkeypatch, owner, step, number, message):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(owner, step, fail)
    with pytest.raises(CommandError, match=message):
        write_file(old, b"new")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


def test_a_read_only_target(old):
    old.chmod(0o444)
    with pytest.raises(CommandError, match="read-only"):
        write_file(old, b"new")
    assert old.read_bytes() == b"old"


def test_a_kill_in_mid_write(old):
    script = (
        "import os, pathlib, sys; from quantsheet.addin.files.writing import write_file; "
        "os.fsync = lambda _: os._exit(9); write_file(pathlib.Path(sys.argv[1]), b'new')"
    )
    assert subprocess.run([sys.executable, "-c", script, old], check=False).returncode == 9
    assert old.read_bytes() == b"old"


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither these modes nor links for every user")
def test_links_and_permissions_survive(old):
    old.chmod(0o640)
    link = old.with_name("link.xlsx")
    link.symlink_to(old)
    write_file(link, b"new")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_csv_cannot_start_a_formula():
    text = to_csv([["=1+1", "@x", "-a", " +1", "#N/A", "a\r=2", "<b>&", -1.5, 0.1 + 0.2]])
    assert text == "'=1+1,'@x,'-a,' +1,'#N/A,\"a\n=2\",<b>&,-1.5,0.30000000000000004\n"


def test_files_written_together_are_all_replaced_or_none(old, monkeypatch):
    locked, replace = old.with_name("locked.csv"), Path.replace
    locked.write_bytes(b"old")

    def replace_unless_locked(source, target):
        if target.name == locked.name:
            raise PermissionError(errno.EACCES, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", replace_unless_locked)
    with pytest.raises(CommandError, match=r"locked\.csv was not written"):
        write_files({old: b"new", old.with_name("fresh.csv"): b"new", locked: b"new"})
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old", b"old"]
