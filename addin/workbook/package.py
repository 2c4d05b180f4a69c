"""An Office file as its zipped parts. Parts that are not edited are written back byte for byte."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from quantsheet.addin.errors import CommandError
from quantsheet.functions.core import limits

Element = Any

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATION_ID = f"{{{RELATION}}}id"
CONTENT_TYPES = "[Content_Types].xml"

_RELATIONSHIPS = "{http://schemas.openxmlformats.org/package/2006/relationships}"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_LARGE_PART = 4_000_000  # bytes; lighter compression then saves seconds
_FIXED_TIME = (1980, 1, 1, 0, 0, 0)  # equal content gives equal bytes


class Relationship(NamedTuple):
    id: str
    kind: str  # the last word of its type: "worksheet", "chart", "vbaProject"
    target: str
    external: bool


class Package:
    def __init__(self, content: bytes, name: str = "The workbook") -> None:
        self.name = name
        self.parts = _unzip(content, name)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    @classmethod
    def open(cls, path: Path) -> "Package":
        return cls(read_file(path), str(path))

    @property
    def is_edited(self) -> bool:
        return bool(self._edited)

    def xml(self, part: str) -> Element:
        """The root of a part, for reading."""
        if part not in self._trees:
            self._trees[part] = self._parse(part)
        return self._trees[part]

    def edit(self, part: str) -> Element:
        """The root of a part whose changes are to be saved."""
        self._edited.add(part)
        return self.xml(part)

    def insert_text(self, part: str, before: bytes, text: bytes) -> None:
        """Put XML in front of a closing tag. The part's tree, which is many times larger, is given up."""
        head, tag, rest = _serialised(self.edit(part)).rpartition(before)
        self.parts[part] = b"".join((head, text, tag, rest))
        del self._trees[part]

    def relationships(self, part: str = "") -> list[Relationship]:
        """What a part links to; the package's own links without one."""
        if _links_of(part) not in self.parts:
            return []
        found = []
        for link in self.xml(_links_of(part)):
            target, external = link.get("Target", ""), link.get("TargetMode") == "External"
            if not external:
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
                target = target if target in self.parts else unquote(target)
            found.append(Relationship(link.get("Id"), link.get("Type", "").rpartition("/")[2], target, external))
        return found

    def linked(self, part: str, kind: str) -> list[str]:
        return [link.target for link in self.relationships(part) if link.kind == kind and link.target in self.parts]

    def add(self, owner: str, part: str, content: bytes, relation: str, content_type: str | None = None) -> None:
        self.parts[part] = content
        links = self.edit(_links_of(owner))
        taken = {link.get("Id") for link in links}
        free = next(f"rId{number}" for number in range(1, len(taken) + 2) if f"rId{number}" not in taken)
        target = posixpath.relpath(part, posixpath.dirname(owner) or ".")
        etree.SubElement(links, f"{_RELATIONSHIPS}Relationship", Id=free, Type=relation, Target=target)
        if content_type:
            self.set_content_type(part, content_type)

    def set_content_type(self, part: str, content_type: str) -> None:
        types = self.edit(CONTENT_TYPES)
        entry = next((each for each in types if each.get("PartName") == f"/{part}"), None)
        if entry is None:
            entry = etree.SubElement(types, f"{_TYPES}Override", PartName=f"/{part}")
        entry.set("ContentType", content_type)

    def unlink(self, owner: str, *kinds: str) -> None:
        """Cut a part's links of some kinds. `drop_unreachable` then removes what they led to."""
        self.cut(owner, {link.id for link in self.relationships(owner) if link.kind in kinds})

    def cut(self, owner: str, ids: set[str]) -> None:
        for link in list(self.edit(_links_of(owner))) if ids else ():
            if link.get("Id") in ids:
                remove(link)

    def drop_unreachable(self) -> None:
        reached = set(self._reachable("", set()))
        kept = {CONTENT_TYPES, *reached, *map(_links_of, ["", *reached])}
        self.parts = {part: content for part, content in self.parts.items() if part in kept}
        endings = {part.rpartition(".")[2].lower() for part in self.parts}
        for entry in list(self.edit(CONTENT_TYPES)):
            part, ending = entry.get("PartName"), entry.get("Extension")
            if (part and part[1:] not in self.parts) or (ending and ending.lower() not in endings):
                remove(entry)

    def to_bytes(self) -> bytes:
        edited = {
            part: _serialised(self._trees[part]) for part in self._edited & self.parts.keys() & self._trees.keys()
        }
        return zipped(self.parts | edited)

    def _reachable(self, part: str, seen: set[str]) -> Iterator[str]:
        for link in self.relationships(part):
            if not link.external and link.target not in seen:
                seen.add(link.target)
                yield link.target
                yield from self._reachable(link.target, seen)

    def _parse(self, part: str) -> Element:
        if part not in self.parts:
            raise CommandError(f"{self.name} is damaged: it lacks the part {part}.")
        entities = CommandError(
            f"{self.name} declares XML entities in {part}, which no spreadsheet does; it is refused."
        )
        if b"<!DOCTYPE" in self.parts[part][:65536].replace(b"\0", b""):
            raise entities
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            root = etree.fromstring(self.parts[part], parser)
        except etree.XMLSyntaxError as error:
            raise CommandError(f"{self.name} is damaged: {part} is not well-formed ({error.msg}).") from error
        if root.getroottree().docinfo.doctype:
            raise entities
        return root


def zipped(parts: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for part, content in parts.items():
            archive.writestr(
                zipfile.ZipInfo(part, _FIXED_TIME),
                content,
                zipfile.ZIP_DEFLATED,
                2 if len(content) > _LARGE_PART else None,
            )
    return stream.getvalue()


def remove(element: Element) -> None:
    element.getparent().remove(element)


def read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > limits.UNPACKED_BYTES:
            raise CommandError(f"{path} is larger than the limit of {limits.UNPACKED_BYTES // 10**6} MB.")
        return path.read_bytes()
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {(error.strerror or str(error)).lower()}.") from error


def is_compound_file(content: bytes) -> bool:
    return content.startswith(_COMPOUND_FILE)


def is_encrypted(content: bytes) -> bool:
    """Whether a compound file wraps a workbook that has a password."""
    return "EncryptedPackage".encode("utf-16-le") in content


def is_office_file(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _COMPOUND_FILE))


def _serialised(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _unzip(content: bytes, name: str) -> dict[str, bytes]:
    if content.startswith(_COMPOUND_FILE):
        if is_encrypted(content):
            raise CommandError(f"{name} is protected with a password; save a copy without one.")
        raise CommandError(f"{name} is in the old .xls format; save it as .xlsx.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            unpacked = sum(entry.file_size for entry in entries)
            if unpacked > limits.UNPACKED_BYTES:
                most = limits.UNPACKED_BYTES // 10**6
                raise CommandError(f"{name} unpacks to {unpacked // 10**6:,} MB; the limit is {most} MB.")
            # Asking for the declared size keeps an entry that lies about it from filling the memory.
            return {entry.filename: archive.open(entry).read(entry.file_size + 1) for entry in entries}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, IndexError, OSError) as error:
        raise CommandError(f"{name} is not an .xlsx or .xlsm workbook, or it is damaged ({error}).") from error
