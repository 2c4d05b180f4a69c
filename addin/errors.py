"""The failure of a command or a button. It imports nothing, so that `quantsheet --help` stays quick."""


class CommandError(Exception):
    """Nothing was written; the message is one sentence that says why."""
