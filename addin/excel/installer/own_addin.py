"""Removes the add-in unless another Quantsheet on this computer has since put its own there. Uninstall runs this."""

from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.installation import Machine, uninstall


def remove_if_ours(machine: Machine) -> None:
    launch = read_addin(machine.addin)[1] if machine.addin.exists() else None
    if launch and launch.interpreter.exists() and launch.interpreter.samefile(machine.interpreter):
        uninstall(machine)


if __name__ == "__main__":
    remove_if_ours(Machine.this())
