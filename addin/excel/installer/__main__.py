"""Stages the program and hands it to NSIS. It runs in a checkout, and needs micromamba and makensis."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import click

from quantsheet.addin import __version__
from quantsheet.addin.excel.installer.staging import stage


@click.command()
@click.option("-o", "--output", type=click.Path(path_type=Path), default="dist/Quantsheet-Setup.exe", show_default=True)
@click.option("--quick", is_flag=True, help="Compress lightly, for a trial.")
def build(output: Path, quick: bool) -> None:
    """Build the installer for Windows."""
    if not Path("docs/architecture.md").exists():
        raise click.ClickException("Run this in the top folder of Quantsheet's sources.")
    if missing := [program for program in ("micromamba", "makensis") if shutil.which(program) is None]:
        raise click.ClickException(f"Install {' and '.join(missing)} first.")
    output.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        program, removal = Path(scratch, "program"), Path(scratch, "removal.nsh")
        stage(Path.cwd(), program)
        removal.write_text(removal_script(program), encoding="utf-8")
        settings = {
            "VERSION": __version__,
            "PROGRAM": program,
            "REMOVAL": removal,
            "OUTPUT": output.resolve(),
            "COMPRESSOR": "zlib" if quick else "lzma",
        }
        defines = [f"-D{name}={value}" for name, value in settings.items()]
        script = Path(__file__).with_name("setup.nsi")
        subprocess.run(["makensis", "-V2", "-INPUTCHARSET", "UTF8", *defines, str(script)], check=True)
    click.echo(f"Wrote {output} ({output.stat().st_size / 1e6:.0f} MB)")


def removal_script(program: Path) -> str:
    """Names each file, so that whatever a user has put into the folder stays. A folder goes once it is empty."""
    lines = []
    for path in sorted(program.rglob("*"), reverse=True):
        name = str(path.relative_to(program)).replace("/", "\\").replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


if __name__ == "__main__":
    build()
