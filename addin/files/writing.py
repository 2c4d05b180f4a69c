"""Writes beside the target and renames into place, so that a failure or a kill leaves the old file whole."""

import errno
import os
import shutil
import stat
import uuid
from collections.abc import Mapping
from pathlib import Path

from quantsheet.addin.errors import CommandError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.ENOENT: "its folder does not exist",
    errno.EROFS: "the drive is read-only",
    errno.EACCES: "it is locked or access is denied; close it if it is open in Excel",
    errno.EPERM: "it is locked or access is denied; close it if it is open in Excel",
}


def refuse_existing(target: Path, force: bool) -> None:
    if not force and target.exists() and not (target.is_dir() and not any(target.iterdir())):
        raise CommandError(f"{target} exists already; add --force to overwrite it.")


def write_file(target: Path, content: bytes) -> None:
    write_files({target: content})


def write_files(contents: Mapping[Path, bytes]) -> None:
    """All or none. Windows refuses to replace a file that is open only when it is tried, hence the backups."""
    staged: dict[Path, Path] = {}
    backups: dict[Path, Path] = {}
    replaced: list[Path] = []
    target = Path()
    try:
        for target, content in contents.items():
            real = _writable(target)
            staged[target] = real.with_name(f".{real.name[:100]}.{uuid.uuid4().hex[:8]}.tmp")
            with staged[target].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if real.exists():
                shutil.copymode(real, staged[target])
        for target, temporary in staged.items():
            real = target.resolve()
            if len(staged) > 1 and real.exists():
                backups[real] = temporary.with_suffix(".old")
                shutil.copy2(real, backups[real])
            temporary.replace(real)
            replaced.append(real)
    except OSError as error:
        for real in replaced:
            _restore(real, backups.pop(real, None))
        cause = _CAUSES.get(error.errno or 0, (error.strerror or str(error)).lower())
        raise CommandError(f"{target} was not written: {cause}.") from error
    finally:
        for temporary in (*staged.values(), *backups.values()):
            if temporary.exists():
                temporary.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CommandError(f"The folder {folder} cannot be made: {(error.strerror or str(error)).lower()}.") from error


def _restore(target: Path, backup: Path | None) -> None:
    if backup is None:
        target.unlink()
    else:
        backup.replace(target)


def _writable(target: Path) -> Path:
    """The file that a link leads to. Renaming would replace a read-only one without a word, so that is checked here."""
    real = target.resolve()
    if real.exists() and not real.is_file():
        raise CommandError(f"{target} was not written: it is {'a folder' if real.is_dir() else 'no ordinary file'}.")
    if real.exists() and not real.stat().st_mode & stat.S_IWUSR:
        raise CommandError(f"{target} was not written: it is read-only.")
    return real
