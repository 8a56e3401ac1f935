"""Threads, forks, signals and memory."""

import gc
import os
import signal
import sys
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from support import Box, renders

from polylect import Engine, Limits, RunError, ul4c

RECURSIVE = "<?def f(n)?><?return f(n - 1) if n else o?><?end def?>"


def test_threads_share_a_template() -> None:
    template = ul4c.Template("<?for i in range(3000)?><?code l.append(f(i))?><?end for?>")

    def work(factor: int) -> bool:
        items: list[int] = []
        template.renders(l=items, f=lambda i: i * factor)
        return items == [i * factor for i in range(3000)]

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(16)))


def test_a_closure_belongs_to_its_thread_but_can_be_dropped_anywhere() -> None:
    box = Box()
    alive = weakref.ref(box)
    holder = [ul4c.Template(RECURSIVE + "<?return f?>")(o=box)]
    del box
    with ThreadPoolExecutor(1) as pool:
        assert "belongs to the thread" in str(pool.submit(lambda: holder[0](1)).exception())
        assert holder[0](1) is alive()
        pool.submit(holder.clear).result()
    gc.collect()
    assert alive() is None


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_children_of_a_fork_render_with_their_own_random_numbers() -> None:
    template = ul4c.Template("<?print random()?>\n")
    template.renders()
    reader, writer = os.pipe()
    for _ in range(2):
        if (child := os.fork()) == 0:
            os.write(writer, template.renders().encode())
            os._exit(0)
        assert os.waitpid(child, 0)[1] == 0
    numbers = {*os.read(reader, 1000).decode().split(), template.renders().strip()}
    os.close(reader)
    os.close(writer)
    assert len(numbers) == 3


@pytest.mark.parametrize(
    "run",
    [
        ul4c.Template("<?while True?><?end while?>").renders,
        Engine(limits=Limits(fuel=None))
        .compile("a.lily", "while true: { try: { while true: {} except Exception: 0 } }")
        .render,
    ],
    ids=["ul4c", "engine"],
)
def test_ctrl_c_stops_a_run(run: Callable[[], str]) -> None:
    # The timer's thread gets to run only if the loop gives up the GIL.
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        run()
    timer.join()
    signal.signal(signal.SIGINT, handler)


def test_a_render_keeps_nothing_alive() -> None:
    box = Box()
    alive = weakref.ref(box)
    renders(RECURSIVE + "<?code l = [o]?><?code l.append(l)?><?code f(2)?>", o=box)
    del box
    assert alive() is None


class Application:
    def __init__(self) -> None:
        self.engine = Engine()
        self.engine.add_function(self.hook)
        self.program = self.engine.compile("a.lily", "hook()")
        self.script = self.engine.compile_library("a.lily", "define f { hook() }").load()
        self.template = ul4c.Template("<?print x?>", signature=lambda x=self: None)

    def hook(self) -> None: ...


def test_cycles_through_engines_and_templates_are_collected() -> None:
    application = Application()
    application.program.render()
    application.script.f()
    application.template.renders()
    alive = weakref.ref(application)
    del application
    gc.collect()
    assert alive() is None


def resident_bytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_many_renders_leave_memory_and_reference_counts_flat() -> None:
    def fail() -> None:
        raise LookupError

    items = ["a" * 100]
    box = Box(items=items, fail=fail, show=ul4c.Template("<?print x?>"))
    page = ul4c.Template("<?for x in o.items?><?render o.show(x=x)?><?end for?><?return [o]?>")
    cyclic = ul4c.Template(RECURSIVE + "<?return f?>")
    program = Engine().compile("a.ul4", "<?print o.items[n]?>")
    failing: list[Callable[..., Any]] = [
        ul4c.Template("<?print o.fail()?>").renders,
        ul4c.Template("<?print o.items + 1?><?print 1 // 0?>").renders,
        ul4c.Template(RECURSIVE + "<?print f('x')?>").renders,
        Engine(strict=True).compile("a.ul4", "<?print o.missing?>").render,
    ]

    def rounds(count: int) -> tuple[int, list[int]]:
        """Each round is twenty renders."""
        for _ in range(count):
            for _ in range(13):
                page(o=box)
            cyclic(o=box)
            program.render(o=box, n=0)
            ul4c.Template("<?print o.items?>").renders(o=box)
            for render in failing:
                with pytest.raises((LookupError, TypeError, RunError)):
                    render(o=box)
        gc.collect()
        return resident_bytes(), [sys.getrefcount(it) for it in (box, items, items[0], fail, page)]

    memory_before, counts_before = rounds(500)
    memory_after, counts_after = rounds(5000)
    assert counts_after == counts_before
    assert memory_after - memory_before < 1 << 20
