"""Times pages over Python objects in Polylect and its peers, and prints a Markdown table.

`cargo xtask bench python` installs what this needs, and runs it with the number of samples.
"""

import functools
import importlib
import importlib.metadata
import importlib.util
import pathlib
import platform
import statistics
import sys
import time
from collections.abc import Callable

import jinja2
import minijinja
from models import VARIABLES

HERE = pathlib.Path(__file__).resolve().parent
SECONDS_PER_SAMPLE = 0.05

# How many times as fast we must be on the pages. On one line, we must only be no slower.
TARGETS = {"Jinja2": 5, "minijinja": 3, "ll-xist": 1}

Render = Callable[..., str]


def source(file: str) -> str:
    return (HERE / file).read_text(encoding="utf-8").rstrip("\n")


def with_ul4(package: str, workload: str) -> Render:
    template = importlib.import_module(f"{package}.ul4c").Template(source(f"{workload}.ul4"))
    render: Render = template.renders
    return render


def with_jinja2(workload: str) -> Render:
    return jinja2.Environment(autoescape=True).from_string(source(f"{workload}.j2")).render


def with_minijinja(workload: str) -> Render:
    environment = minijinja.Environment(templates={"page.html": source(f"{workload}.j2")})
    return functools.partial(environment.render_template, "page.html")


ENGINES: dict[str, Callable[[str], Render]] = {
    "Polylect": functools.partial(with_ul4, "polylect"),
    "Jinja2": with_jinja2,
    "minijinja": with_minijinja,
}
if importlib.util.find_spec("ll"):
    ENGINES["ll-xist"] = functools.partial(with_ul4, "ll")


def seconds(render: Render, workload: str, count: int) -> float:
    """The CPU time of one render, in the mean of `count`."""
    variables = VARIABLES[workload]
    start = time.process_time()
    for _ in range(count):
        render(**variables)
    return (time.process_time() - start) / count


def measure(workload: str, samples: int) -> dict[str, float]:
    """The median of each engine. They take turns, so that a change in load touches all alike."""
    renders = {name: make(workload) for name, make in ENGINES.items()}
    outputs = {name: render(**VARIABLES[workload]) for name, render in renders.items()}
    for name, output in outputs.items():
        if output != outputs["Polylect"]:
            sys.exit(f"{name} renders {workload} differently")
    counts = {
        name: 1 + int(SECONDS_PER_SAMPLE / max(seconds(render, workload, 10), 1e-7))
        for name, render in renders.items()
    }
    series: dict[str, list[float]] = {name: [] for name in renders}
    for _ in range(samples):
        for name, render in renders.items():
            series[name].append(seconds(render, workload, counts[name]))
    return {name: statistics.median(times) for name, times in series.items()}


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"


def verdict(peer: str, results: dict[str, dict[str, float]]) -> str:
    if peer not in ENGINES:
        return "Not measured"
    missed = [
        workload
        for workload, times in results.items()
        if times[peer] / times["Polylect"] < (1 if workload == "one_line" else TARGETS[peer])
    ]
    return f"**Missed** by {', '.join(missed)}" if missed else "Met"


def main() -> None:
    samples = int(sys.argv[1])
    results = {workload: measure(workload, samples) for workload in VARIABLES}
    peers = [name for name in TARGETS if name in ENGINES]
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in peers)
    print(f"Python {platform.python_version()}, {versions}. Medians of {samples} samples.\n")
    print(f"| workload | Polylect | {' | '.join(TARGETS)} |")
    print("| --- | --- |" + " --- |" * len(TARGETS))
    for workload, times in results.items():
        ours = times["Polylect"]
        cells = [
            f"**{times[peer] / ours:.3g}x** ({duration(times[peer])})"
            if peer in times
            else "missing"
            for peer in TARGETS
        ]
        print(f"| {workload} | {duration(ours)} | {' | '.join(cells)} |")
    print()
    for peer, target in TARGETS.items():
        wanted = f"at least {target}x on each page, and no slower on one line"
        print(f"- Target, {peer}: {wanted}. {verdict(peer, results)}.")


if __name__ == "__main__":
    main()
