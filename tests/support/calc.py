"""A real headless Calc with our extension, in a throw-away profile."""

import contextlib
import json
import os
import signal
import subprocess
import uuid
from pathlib import Path

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.libreoffice.installation import SYSTEM_PYTHON, install
from quantsheet.addin.libreoffice.office import Office, system_environment


class Calc:
    """Its methods are those of calc_driver.Calc."""

    def __init__(self, driver, group):
        self._driver, self._group = driver, group

    def children(self):
        """The processes of ours that this Calc has started."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                ours = b"libreoffice.server" in (process / "cmdline").read_bytes()
                found += [int(process.name)] * (ours and os.getpgid(int(process.name)) == self._group)
        return found

    def __getattr__(self, action):
        def ask(*arguments):
            print(json.dumps([action, *arguments]), file=self._driver.stdin, flush=True)
            return json.loads(self._driver.stdout.readline())

        return ask


def as_in_calc(rows):
    """Cells as the driver reads them: Calc has no logical values, and an error is its text in a list."""

    def plain(cell):
        if isinstance(cell, ErrorValue):
            return [cell.code]
        return cell if isinstance(cell, str) else "" if cell is None else float(cell)

    return [list(map(plain, row)) for row in rows]


@contextlib.contextmanager
def running_calc(folder):
    office, pipe = Office(folder), uuid.uuid4().hex
    install(office)
    command = office.command("soffice", "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;")
    environment = system_environment() | {"LC_ALL": "C.UTF-8"}
    program = subprocess.Popen(command, env=environment, start_new_session=True)
    script = [SYSTEM_PYTHON, "-I", str(Path(__file__).with_name("calc_driver.py")), pipe]
    try:
        with subprocess.Popen(script, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as driver:
            yield Calc(driver, program.pid)
    finally:
        os.killpg(program.pid, signal.SIGKILL)
        program.wait()
