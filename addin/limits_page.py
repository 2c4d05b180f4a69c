"""The manual's page on limits, made from their declarations."""

import inspect

from quantsheet.addin.reference import markdown_table
from quantsheet.functions.core import limits
from quantsheet.functions.core.cells import LONGEST_TEXT_IN_ARRAY
from quantsheet.functions.core.registry import all_functions
from quantsheet.functions.core.work import ARGUMENT, VARIABLE, WORKLOADS

_PAGE = """\
# Limits

Past a limit you get a refusal that names it, never a part of the result.

## Time and memory

Excel cannot cancel a formula, so a costly function first estimates its work. It refuses a call that would take over
{seconds} seconds or {gigabytes:g} GB, and says which argument to lower and to what. The estimate depends on the
arguments alone, so a call is refused on every machine or on none. It is rough: a fit may need more or fewer steps than
usual, and the reading of the cells is not counted. [Performance](performance.md#at-the-limits) compares it with the
clock.

| To go ahead | Do this |
| --- | --- |
| In one formula | Add a last argument: `=DIST_TEST(A:A, "t", "reps=100000", "{argument}=off")`. |
| In all formulas | Set the environment variable `{variable}` to `off` before you start Excel, Calc or the command. |
| From Python | Nothing: the call warns before it starts, and goes on. The same variable silences the warning. |

{workloads}
## Sizes

No setting lifts these.

{general}
A workbook that declares XML entities is refused. Recent results and ranges are kept in up to {kept} MB of memory.

Some methods grow faster than their data, and have limits of their own:

{methods}"""


def limits_page() -> str:
    all_functions()  # their modules hold the declarations
    workloads = [
        [
            ", ".join(each.functions),
            " ".join(str(inspect.getdoc(each.estimate)).split()),
            "; ".join(each.levers.values()),
        ]
        for each in WORKLOADS
    ]
    general = [
        ["A file, unpacked", f"{limits.UNPACKED_BYTES // 10**6} MB"],
        ["Cells in one argument, blank rows at the end not counted", f"{limits.ARGUMENT_CELLS:,}"],
        ["Cells in one result", f"{limits.RESULT_CELLS:,}"],
        ["`reps`", f"{limits.REPS:,}"],
        ["Any other count: lags, steps, points", f"{limits.STEPS:,}"],
        ["The size of a number", f"{limits.MAGNITUDE:g}".replace("+", "")],
        ["A text in a result, in Excel", f'{LONGEST_TEXT_IN_ARRAY} characters; a longer one is cut with "…"'],
    ]
    methods = [[each.method, f"{each.most:,} {each.unit}"] for each in limits.OF_METHODS]
    return _PAGE.format(
        seconds=limits.WORK_SECONDS,
        gigabytes=limits.WORK_BYTES / 1e9,
        argument=ARGUMENT,
        variable=VARIABLE,
        kept=(limits.KEPT_BYTES + limits.KEPT_RANGE_BYTES) // 10**6,
        workloads=markdown_table([["Function", "The work", "What to lower"], *sorted(workloads)]),
        general=markdown_table([["What", "At most"], *general]),
        methods=markdown_table([["Method", "At most"], *sorted(methods, key=lambda row: (row[0].lower(), row[1]))]),
    )
