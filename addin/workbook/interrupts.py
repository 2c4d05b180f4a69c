"""Lets Ctrl+C stop the engine.

Python acts on a signal only while Python code runs, and the engine turns whatever a callback raises into #VALUE!. So a
second thread hears of the signal through a socket and cancels the engine, and the interrupt is raised again afterwards.
"""

import contextlib
import signal
import socket
import threading
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def cancelling_on_interrupt(cancel: Callable[[], None]) -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # Ctrl+C is ignored, or the program around us handles it
        return
    interrupted = threading.Event()
    receiver, sender = socket.socketpair()

    def listen() -> None:
        while signals := receiver.recv(16):
            if signal.SIGINT in signals:
                interrupted.set()
                cancel()

    sender.setblocking(False)
    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    before = signal.set_wakeup_fd(sender.fileno(), warn_on_full_buffer=False)
    try:
        yield
    finally:
        signal.set_wakeup_fd(before)
        sender.close()
        listener.join()
        receiver.close()
        if interrupted.is_set():
            raise KeyboardInterrupt
