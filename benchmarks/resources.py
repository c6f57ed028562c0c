"""Time and memory as the job grows, and what a user waits for, in fresh Linux processes."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from .timing import Timed, duration, figure, ratio_row

# Prints the seconds that `work` takes, and the most megabytes that it adds to the process.
# getrusage would not do, because its peak includes that of the parent.
SCRIPT = """
import os, pathlib, signal, threading, time
def peak():
    status = pathlib.Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
{before}
pathlib.Path("/proc/self/clear_refs").write_text("5")  # Forget the peak so far.
memory, start = peak(), time.perf_counter()
{work}
print(time.perf_counter() - start, peak() - memory)
"""
IMPORT = "import deffuant_lib as dl"
FIRST_COMPARE = """
club = dl.datasets.karate_club()
dl.compare(dl.Deffuant(0.3), club, dl.uniform(), times=[25], runs=100)
"""
VERSION_0_1 = "a04d7cb"  # Its commit.
SIMULATE = (
    "dl.simulate(dl.Deffuant(0.3), {}, dl.uniform(), times=[{}], runs={}, seed=1, n_jobs={})"
)
NETWORKS = {
    "degrees 5 and 100": "dl.ConfigurationModel([5, 100], [9 * {n} // 10, {n} // 10])",
    "dense block model": "dl.BlockModel([{n} // 2] * 2, [[0.1, 0.01], [0.01, 0.1]])",
}
INTERRUPT = """
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt():
    global start
    start = time.perf_counter()
    os.kill(os.getpid(), signal.SIGINT)
threading.Timer(2, interrupt).start()
try:
    {}
except KeyboardInterrupt:
    for thread in threading.enumerate():
        if "worker" in thread.name:
            thread.join()
"""


def _measure(before: str, work: str, **variables: str) -> tuple[float, float]:
    script = SCRIPT.format(before=before, work=work)
    command = [sys.executable, "-W", "ignore", "-c", script]
    output = subprocess.check_output(command, env=os.environ | variables, text=True)
    seconds, megabytes = map(float, output.split())
    return seconds, megabytes


def _warmed(network: str) -> str:
    """Load the kernels for both widths of node index."""
    calls = (SIMULATE.format(network.format(n=n), 1, 1, 1) for n in (1000, 66_000))
    return "\n".join([IMPORT, *calls])


def scaling() -> Iterator[list[str]]:
    for name, network in NETWORKS.items():
        _measure("", _warmed(network))
        for power in (4, 5, 6, 7):
            nodes, runs = 10**power, max(1, 10 ** (6 - power))
            work = SIMULATE.format(network.format(n=nodes), 25, runs, 1)
            trials = [_measure(_warmed(network), work) for _ in range(3)]
            seconds, megabytes = np.median(trials, axis=0).tolist()
            per_draw = duration(seconds / runs / (12.5 * nodes))
            memory = f"{figure(megabytes)} MB" if megabytes >= 5 else "under 5 MB"
            yield [name, f"10{'⁴⁵⁶⁷'[power - 4]}", duration(seconds / runs), per_draw, memory]


def starting() -> Iterator[list[str]]:
    def importing(statement: str) -> Timed:
        return lambda: _measure("", statement)[0]

    floor = "import numpy, numba"
    yield ratio_row(
        f"`{IMPORT}`", f"`{floor}`", importing(IMPORT), importing(floor), at_most=1.5
    )

    def first_compare(folder: Path) -> Timed:
        def seconds() -> float:
            with tempfile.TemporaryDirectory() as empty:
                before = f"import sys; sys.path.insert(0, {str(folder)!r}); {IMPORT}"
                return _measure(before, FIRST_COMPARE, NUMBA_CACHE_DIR=empty)[0]

        return seconds

    def reading(folder: Path, path: Path) -> Timed:
        before = f"import sys; sys.path.insert(0, {str(folder)!r}); {IMPORT}; dl.read_network"
        return lambda: _measure(before, f"dl.read_network({str(path)!r})")[0]

    work, against = "the first `compare`, with a cold numba cache", "version 0.1.0"
    archive = subprocess.run(
        ["git", "archive", VERSION_0_1, "deffuant_lib"], capture_output=True
    )
    if archive.returncode:
        yield [work, against, "", "", "not measured: it needs the git history", "≤ 0.67"]
        return
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        ours, theirs = first_compare(Path.cwd()), first_compare(Path(folder))
        yield ratio_row(work, against, ours, theirs, at_most=0.67, rounds=3)
        path = _edge_list(Path(folder), 10**6)
        ours, theirs = reading(Path.cwd(), path), reading(Path(folder), path)
        work = "`read_network`, 1,000,000 edges"
        yield ratio_row(work, against, ours, theirs, at_most=1, rounds=3)


def _edge_list(folder: Path, edges: int) -> Path:
    ends = np.random.default_rng(1).integers(edges // 10, size=(edges, 2))
    pd.DataFrame(ends, columns=["source", "target"]).to_csv(folder / "edges.csv", index=False)
    return folder / "edges.csv"


def waiting() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        _measure(IMPORT, FIRST_COMPARE, NUMBA_CACHE_DIR=folder)
        seconds, _ = _measure("", f"{IMPORT}\n{FIRST_COMPARE}", NUMBA_CACHE_DIR=folder)
        yield ["the import and the first `compare`, with a warm numba cache", duration(seconds)]
        endless = SIMULATE.format("dl.CompleteGraph(10_000)", 1e8, 4, 2)
        seconds, _ = _measure(_warmed("dl.CompleteGraph({n})"), INTERRUPT.format(endless))
        yield ["from Ctrl-C until every thread has stopped", duration(seconds)]
        for edges in (10**6, 10**7):
            path = _edge_list(Path(folder), edges)
            seconds, _ = _measure(IMPORT, f"dl.read_network({str(path)!r})")
            yield [f"`read_network`, {edges:,} edges", duration(seconds)]
