"""Writes beside the target and renames into place, so that a failure or a kill leaves the old file whole."""

import contextlib
import errno
import glob
import os
import shutil
import stat
import time
import uuid
from collections.abc import Mapping
from pathlib import Path

from quantsheet.addin.errors import CommandError

Version = tuple[int, ...]

_ABANDONED_AFTER = 600  # seconds; a younger temporary file may belong to a run that is still writing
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


def version_of(target: Path) -> Version:
    """What changes when a file is saved or replaced; empty if there is no such file."""
    try:
        status = target.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def write_file(target: Path, content: bytes, replacing: Version | None = None) -> None:
    """With `replacing`, a target that is no longer of that version is left alone."""
    write_files({target: content}, None if replacing is None else {target: replacing})


def write_folder(folder: Path, contents: Mapping[Path, bytes]) -> None:
    """Write files into a folder that is made if need be, and that a failure does not leave behind."""
    made = [each for each in (folder, *folder.parents) if not each.exists()]
    make_folder(folder)
    try:
        write_files(contents)
    except BaseException:
        with contextlib.suppress(OSError):
            for each in made:
                each.rmdir()
        raise


def write_files(contents: Mapping[Path, bytes], replacing: Mapping[Path, Version] | None = None) -> None:
    """All or none. Windows refuses to replace a file that is open only when it is tried, hence the backups."""
    staged: dict[Path, Path] = {}
    backups: dict[Path, Path] = {}
    replaced: list[Path] = []
    target = Path()
    try:
        for target, content in contents.items():
            real = _writable(target)
            _remove_abandoned(real)
            staged[target] = real.with_name(f".{real.name[:100]}.{uuid.uuid4().hex[:8]}.tmp")
            with staged[target].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if real.exists():
                shutil.copymode(real, staged[target])
        for target, version in (replacing or {}).items():
            if version_of(target) != version:
                raise CommandError(f"{target} was not written: it was saved by someone else meanwhile; try again.")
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


def _remove_abandoned(target: Path) -> None:
    """Remove the temporary files that killed runs left beside the target."""
    with contextlib.suppress(OSError):
        for temporary in target.parent.glob(f".{glob.escape(target.name[:100])}.{'[0-9a-f]' * 8}.tmp"):
            if time.time() - temporary.stat().st_mtime > _ABANDONED_AFTER:
                temporary.unlink()


def _restore(target: Path, backup: Path | None) -> None:
    if backup is None:
        target.unlink()
    else:
        backup.replace(target)


def _writable(target: Path) -> Path:
    """The file that a link leads to. Renaming would replace a read-only one without a word, so that is checked here."""
    real = Path(os.path.realpath(target))
    if real.is_symlink():
        raise CommandError(f"{target} was not written: it is a link that leads back to itself.")
    if real.exists() and not real.is_file():
        raise CommandError(
            f"{target} was not written: it is {'a folder' if real.is_dir() else 'not an ordinary file'}."
        )
    if real.exists() and not real.stat().st_mode & stat.S_IWUSR:
        raise CommandError(f"{target} was not written: it is read-only.")
    return real
