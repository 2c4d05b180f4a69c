"""The examples in the manual's pages."""

import re


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def console_steps(page):
    """In a console block, "$ " starts a command and the other lines are its output."""
    steps = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]
    return [step.splitlines() for step in steps]


def write_shown_file(page, folder):
    """The CSV file that a page asks its reader to save."""
    for name in re.findall(r"as `(\w+\.csv)`:", page.read_text(encoding="utf-8")):
        (folder / name).write_text(blocks(page, "csv")[0], encoding="utf-8")
