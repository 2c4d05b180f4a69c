"""Lets Ctrl+C stop the engine.

Python acts on a signal only while Python code runs, and the engine turns whatever a callback raises into #VALUE!. So a
second thread hears of the signal through a socket and cancels the engine, and the interrupt is raised again afterwards.
The engine heeds that only between layers of formulas, which can take minutes, so a command may name a last resort.
"""

import contextlib
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextvars import ContextVar

# What to do, from the second thread, when the engine has not stopped within a second.
last_resort: ContextVar[Callable[[], None] | None] = ContextVar("last_resort", default=None)

_PATIENCE = 1.0  # seconds


@contextlib.contextmanager
def cancelling_on_interrupt(cancel: Callable[[], None]) -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # Ctrl+C is ignored, or the program around us handles it
        return
    interrupted, stopped, give_up = threading.Event(), threading.Event(), last_resort.get()
    receiver, sender = socket.socketpair()

    def listen() -> None:
        while signals := receiver.recv(16):
            if signal.SIGINT in signals:
                interrupted.set()
                cancel()
                if give_up and not stopped.wait(_PATIENCE):
                    give_up()

    sender.setblocking(False)
    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    before = signal.set_wakeup_fd(sender.fileno(), warn_on_full_buffer=False)
    try:
        yield
    finally:
        stopped.set()
        signal.set_wakeup_fd(before)
        sender.close()
        listener.join()
        receiver.close()
        if interrupted.is_set():
            raise KeyboardInterrupt
