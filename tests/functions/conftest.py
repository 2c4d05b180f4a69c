import pytest

from quantsheet.addin.cells import calls


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A test that is marked as checking a function fails unless it calls that function from cells."""
    promised = {name for mark in item.iter_markers("checked") for name in mark.args}
    if not promised:
        return (yield)
    called, find_function = set(), calls.find_function
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(calls, "find_function", lambda name: called.add(name) or find_function(name))
        outcome = yield
    assert promised <= called, f"marked as checking {sorted(promised - called)}, which it never calls"
    return outcome
