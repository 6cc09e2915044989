"""The program of a worker process: makes the runs that it is sent, and answers each at once."""

import os
import pickle
import queue
import signal
import sys
import threading
from pathlib import Path
from typing import Any, BinaryIO

from pyfmi_driver.errors import PyfmiDriverError
from pyfmi_driver.processes import kill_descendants


def _listen(orders: BinaryIO, inbox: "queue.Queue[Any]") -> None:
    """Ends the process when its parent is gone, even in the middle of a run that hangs."""
    try:
        while True:
            inbox.put(pickle.load(orders))
    finally:
        kill_descendants()
        os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # FMUs read and print as they like, which must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: queue.Queue[Any] = queue.Queue()
    threading.Thread(target=_listen, args=(orders, inbox), daemon=True).start()

    def answer(message: object) -> None:
        answers.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        answers.flush()

    try:
        engine = inbox.get().start(Path(sys.argv[1]))
        answer(None)
        while True:
            for values, keep in inbox.get():
                answer(engine.run(values, keep))
    except (PyfmiDriverError, OSError) as error:
        answer(error)
        os._exit(1)


if __name__ == "__main__":
    main()
