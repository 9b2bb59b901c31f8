"""Processes that solve days side by side. They start only when there is enough to do."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from types import ModuleType
from typing import Any

_ALONE_SECONDS = 3.0  # of work in this process first: about what starting the others costs


@contextmanager
def workers(count: int) -> Iterator[Callable[[Callable[[], Any]], Future[Any]]]:
    """Yield a function that starts a task. No worker outlives the block, or this process."""
    pool, spent = None, 0.0
    context = multiprocessing.get_context("spawn")  # HiGHS's threads do not survive a fork
    others = set(multiprocessing.active_children())

    def submit(task: Callable[[], Any]) -> Future[Any]:
        nonlocal pool, spent
        if count > 1 and spent > _ALONE_SECONDS and not multiprocessing.current_process().daemon:
            pool = pool or ProcessPoolExecutor(count, context, _follow_parent)
            with _without_main_module():
                return pool.submit(task)
        started, future = time.monotonic(), Future[Any]()
        future.set_result(task())
        spent += time.monotonic() - started
        return future

    try:
        yield submit
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        raise
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


@contextmanager
def _without_main_module() -> Iterator[None]:
    """A new process would run the caller's script again, unless that script guards itself."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _follow_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    threading.Thread(target=wait, daemon=True).start()
