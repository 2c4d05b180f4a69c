"""Drives a headless Calc. It runs in LibreOffice's Python: a JSON request per line in, a JSON answer per line out."""

import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext").ServiceManager
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


class Calc:
    def __init__(self, pipe):
        self.services = connect(pipe)
        self.desktop = self.services.createInstance("com.sun.star.frame.Desktop")
        self.document = None

    def open(self, url="private:factory/scalc"):
        if self.document:
            self.document.close(True)
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, (PropertyValue("Hidden", 0, True, 0),))

    def save(self, url, kind):
        self.document.storeToURL(url, (PropertyValue("FilterName", 0, kind, 0),))

    def recalculate(self):
        self.document.calculateAll()

    def count_from(self, year, month, day):
        self.document.NullDate = uno.createUnoStruct("com.sun.star.util.Date", day, month, year)

    def put(self, where, rows):
        self._range(where).setDataArray(rows)

    def type(self, where, formula):
        """As a user types it; over several cells, with Ctrl+Shift+Enter."""
        if ":" in where:
            self._range(where).setArrayFormula(formula)
        else:
            self._range(where).FormulaLocal = formula

    def read(self, where):
        return self._values(self._range(where))

    def corner(self, name):
        """The sheet of a named range, and its first row and column."""
        cells = self.document.NamedRanges.getByName(name).ReferredCells
        return cells.Spreadsheet.Name, [cells.RangeAddress.StartRow + 1, cells.RangeAddress.StartColumn + 1]

    def sheets(self):
        found = {}
        for sheet in self.document.Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(True)
            found[sheet.Name] = self._values(cursor)
        return found

    def charts(self):
        """Per chart, the numbers that its first series draws."""
        drawn = []
        for chart in (chart for sheet in self.document.Sheets for chart in sheet.Charts):
            [kind, *_] = chart.EmbeddedObject.FirstDiagram.CoordinateSystems[0].ChartTypes
            drawn.append(list(kind.DataSeries[0].DataSequences[-1].Values.Data))
        return drawn

    def wizard(self):
        descriptions = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        entries = [{each.Name: each.Value for each in descriptions.getByIndex(n)} for n in range(descriptions.Count)]
        return [
            [entry["Name"], entry["Description"], [[each.Name, each.Description] for each in entry["Arguments"] or ()]]
            for entry in entries
        ]

    def _range(self, where):
        name, _, cells = where.rpartition("!")
        return (self.document.Sheets[name] if name else self.document.Sheets[0]).getCellRangeByName(cells)

    def _values(self, cells):
        """An error is its text as shown, in a list."""
        return [
            [
                [cells.getCellByPosition(column, row).String] if cell is None else cell
                for column, cell in enumerate(line)
            ]
            for row, line in enumerate(cells.getDataArray())
        ]


calc = Calc(sys.argv[1])
for line in sys.stdin:
    action, *arguments = json.loads(line)
    print(json.dumps(getattr(calc, action)(*arguments)), flush=True)
