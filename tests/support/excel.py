"""Our VBA runs in pyOpenVBA's interpreter, and reaches Python through the code of xlwings' COM server. The DLL, file
access, pywin32 and the few members of Excel that pyOpenVBA lacks are stood in for here.
"""

import ctypes
import functools
import re
import sys
from pathlib import Path
from unittest import mock

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _model
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import MemberSpec, VBAObject
from pyopenvba.interpreter._values import EMPTY, MISSING, NOTHING, VBAArray, VBAErrorValue, VBAInt

from quantsheet.addin.excel.marshalling import for_entry
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from support.workbooks import calculated

WINDOWS_MODULES = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com win32com.client "
    "win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
).split()
YES, NO = 6, 7
# What the interpreter cannot do: call a DLL, or read a file.
STAND_INS = """
Private Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
    Dim answer: answer = Array(Application.StartPython())
    If IsObject(answer(0)) Then Set result = answer(0) Else result = answer(0): XLPyDLLActivateAuto = 1
End Function
Private Function LoadLibraryW(ByVal path As String) As Long
    LoadLibraryW = -Application.HasFile(path)
End Function
Private Function StrPtr(ByVal text As String) As String
    StrPtr = text
End Function
Private Function Dir(ByVal path As String) As String
    If Application.HasFile(path) Then Dir = path
End Function
Private Function LastComplaint() As String
    LastComplaint = "No module named xlwings"
End Function
"""


class ComError(Exception):
    hresult = -2147352567


@functools.cache
def com_server():
    """xlwings' Windows modules, loaded over mocks of pywin32."""
    import xlwings

    mocks = {name: mock.MagicMock() for name in WINDOWS_MODULES}
    mocks["pywintypes"].configure_mock(com_error=ComError, TimeType=type("Time", (), {}))
    mocks["pythoncom"].__file__ = "pythoncom.dll"
    mocks["pythoncom"].TypeIIDs.__getitem__.return_value = type("Unknown", (), {})
    mocks["win32com"].server.util.unwrap.side_effect = ValueError("not a wrapped Python object")
    mocks["win32com.client"].Dispatch = lambda target: target
    mocks["win32process"].GetWindowThreadProcessId.return_value = (1, 1)
    sys.modules.update(mocks)
    with mock.patch.multiple(
        ctypes, create=True, windll=mock.MagicMock(), oledll=mock.MagicMock(), PyDLL=mock.MagicMock()
    ):
        from xlwings import _xlwindows, udfs
        from xlwings import com_server as server
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return server.XLPython(), mocks["win32api"]


def to_python(value):
    """A VBA value as pywin32 hands it over."""
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([place])) for place in spans[0])
        return tuple(tuple(to_python(value.get([row, column])) for column in spans[1]) for row in spans[0])
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 + value.number - 2**32
    if value is EMPTY or value is NOTHING:
        return None
    return Com(value) if isinstance(value, VBAObject) else int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    if isinstance(value, list | tuple):
        nested = isinstance(value[0], list | tuple)
        array = VBAArray([(0, len(value) - 1), *([(0, len(value[0]) - 1)] if nested else [])])
        for row, each in enumerate(value):
            for column, cell in enumerate(each if nested else [each]):
                array.set([row, column] if nested else [row], to_vba(cell))
        return array
    return (
        value.target
        if isinstance(value, Com)
        else EMPTY
        if value is None
        else VBAInt(value, "Long")
        if type(value) is int
        else value
    )


class Com:
    """An object of pyOpenVBA's Excel, as pywin32 would present it."""

    def __init__(self, target):
        vars(self)["target"] = target

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        if name == "GetAddress":
            return functools.partial(self._get, "Address")
        member = self.target.vba_member(name)
        return (
            functools.partial(self._get, name)
            if name == "Range" or (member and member.kind == "method")
            else self._get(name)
        )

    def __setattr__(self, name, value):
        self.target.vba_set(name, to_vba(value))

    def __call__(self, *arguments):
        return self._get("Item", *arguments)

    def __iter__(self):
        return (self(number) for number in range(1, self.Count + 1))

    def __eq__(self, other):
        return isinstance(other, Com) and self.target is other.target

    def _get(self, name, *arguments, **named):
        given = [MISSING if each is None else to_vba(each) for each in arguments]
        try:
            return to_python(self.target.vba_get(name, given, {key: to_vba(each) for key, each in named.items()}))
        except VBARuntimeError as error:
            raise ComError(str(error)) from error


class Bridge(VBAObject):
    """What xlwings' DLL gives VBA as XLPy."""

    def __init__(self):
        self.is_alive, self.calls = True, []

    def vba_get(self, name, args=(), named=None):
        if not self.is_alive:
            raise VBARuntimeError(462, "The remote server machine does not exist or is unavailable")
        self.calls.append(args)
        return to_vba(com_server()[0].CallUDF(*map(to_python, args)))


class Excel:
    """A running Excel with one workbook, the add-in if it is given, and a user who gives `answers` to the dialogs."""

    def __init__(self, monkeypatch, workbook, addin=None):
        self.app = ExcelApplication.open(workbook, with_vba=False)
        self.answers, self.events, self._questions = [], [], []
        self.servers, self.starts, self.start_failure, self.missing = [], 0, "", ()
        self._monkeypatch, self._saved = monkeypatch, Path(workbook).with_stem("saved")
        self._file = Path(workbook)
        self.api = Com(self.app.application)
        self.book = self.api.ActiveWorkbook
        com_server()[1].MessageBox = self._message_box
        self._supply_missing_members(addin)
        # The interpreter has one project, so a template's stubs stand in the place of the add-in's wrappers.
        has_stubs = Path(workbook).suffix == ".xlsm"
        if addin:
            self._load_vba(addin, "QuantsheetBridge", STAND_INS)
            self._load_vba(addin, "QuantsheetRuntime")
        self._load_vba(*((workbook, "QuantsheetStubs") if has_stubs else (addin, "QuantsheetFunctions")))

    @property
    def messages(self):
        """Python's questions, then VBA's message boxes."""
        return [*self._questions, *(dialog[1] for dialog in self.app.dialogs)]

    def evaluate(self, expression):
        name = f"Probe{len(self.events)}"
        self.events.append(name)
        self.app.add_module(f"Function {name}_()\n{name}_ = {expression}\nEnd Function", name=name)
        return self.app.interpreter.run(f"{name}_", [])

    def press(self, macro, *answers):
        self.answers[:] = answers
        self.app.run(macro)
        assert not self.answers, f"no dialog asked for {self.answers}: {self.messages}"

    def click_ribbon(self, tag, *answers):
        self.answers[:] = answers
        self.app.interpreter.run("QuantsheetRibbon", [Properties(tag=tag)])
        assert not self.answers, f"no dialog asked for {self.answers}: {self.messages}"

    def spill(self, block):
        """A result's stored cells. Its name is pointed at a copy of them, since pyOpenVBA cannot calculate it."""
        book, name = read_book(Package.open(self._file)), f"out_{block.removeprefix('out_')}"
        [cells] = present_ranges(book, [(name, book.sheets[0])])
        rows, copy = cells.sheet.rows(cells.area), self.book.Worksheets.Add()
        area = Area.at((1, 1), len(rows), len(rows[0]))
        copy.Range(area.text()).Value2 = [list(map(for_entry, row)) for row in rows]
        self.book.Names(name).RefersTo = f"={area.on(copy.Name)}"
        return rows

    def supply(self, owner, name, action, kind="method"):
        member = MemberSpec(name, kind, lambda target, *args: to_vba(action(target, *args)), varargs=kind == "method")
        self._monkeypatch.setitem(getattr(_model, owner)._vba_members, name.lower(), member)

    def _message_box(self, _window, text, _title, _style):
        self._questions.append(text)
        return self.answers.pop(0) if text.endswith(("?", "undone.")) else 1

    def _save_copy(self, _book, path):
        # pyOpenVBA cannot calculate our functions in cells, so the headless engine does that part of Excel's work.
        self.app.save(self._saved)
        Path(path).write_bytes(calculated(self._saved.read_bytes())[0])

    def _supply_missing_members(self, addin):
        for name in ("GetOpenFilename", "GetSaveAsFilename"):
            self.supply("Application", name, lambda *_: self.answers.pop(0))
        box = MemberSpec(
            "InputBox", "method", lambda *_: self.answers.pop(0), parameters=("Prompt", "Title", "Default", "Type")
        )
        self._monkeypatch.setitem(_model.Application._vba_members, "inputbox", box)
        for name in ("Calculate", "CalculateFull"):
            self.supply("Application", name, lambda *_, name=name: self.events.append(name))
        self.supply("Application", "Caller", lambda _: self.api.ActiveCell, "property")
        self.supply("Application", "Hwnd", lambda _: 1, "property")
        polish = [*[None] * 18, *"rmdgms"]
        self.supply("Application", "International", lambda _: polish, "property")
        self.supply("Workbook", "Date1904", lambda _: False, "property")
        self.supply("Workbook", "FileFormat", lambda _: 52 if self._saved.suffix == ".xlsm" else 51, "property")
        self.supply("Workbook", "SaveCopyAs", self._save_copy)
        if addin:
            item = _model.Workbooks._vba_members["item"]
            found = Properties(name=Path(addin).name, fullname=str(addin))
            getter = lambda books, index: found if index == Path(addin).name else item.getter(books, index)  # noqa: E731
            self._monkeypatch.setitem(
                _model.Workbooks._vba_members,
                "item",
                MemberSpec("Item", item.kind, getter, default=True, parameters=item.parameters),
            )
            self.supply("Application", "StartPython", self._start_python)
            self.supply("Application", "HasFile", lambda _, path: not path.endswith(self.missing))

    def _start_python(self, _):
        self.starts += 1
        self.servers += [] if self.start_failure else [Bridge()]
        return self.start_failure or self.servers[-1]

    def _load_vba(self, path, module, stand_ins=""):
        self.app.add_module(runnable_vba(path, module) + stand_ins, name=module)


def runnable_vba(path, module):
    beyond_the_interpreter = (
        r"^Attribute .*?\n|'quantsheet.xlam'!|^Private Declare .*?\n|^Private Function LastComplaint.*?End Function"
    )
    with ExcelFile(path) as file:
        return re.sub(beyond_the_interpreter, "", file.get_module(module), flags=re.MULTILINE | re.DOTALL)


class Properties(VBAObject):
    def __init__(self, **values):
        self.values = values

    def vba_get(self, name, args=(), named=None):
        return self.values[name.lower()]
