"""Runs the benchmarks and prints their tables. docs/speed.md has the method."""
import dataclasses
import os
import pathlib
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

from flat import flat_file
from lsp import Server

ROOT = pathlib.Path(__file__).resolve().parents[1]
STRUCT = os.environ.get("STRUCT", str(ROOT / "build/bin/struct"))
SIZES = {"M": (10, 10, 20), "L": (20, 20, 40)}


@dataclasses.dataclass
class Run:
    seconds: float
    megabytes: float
    output: str = ""


def once(command: list[str]) -> Run:
    # CHOLMOD's own threads only slow the baseline down; the BLAS keeps its threads.
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=messages, cwd=ROOT, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        if child.returncode not in (0, 1):
            sys.exit(f"{' '.join(command)} ended with {child.returncode}\n{messages.read(2000)}")
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, output.read(2000))


def in_turns(*commands: list[str], run: Callable[[list[str]], Run] = once, pause: float = 0,
             least: int = 3) -> list[Run]:
    """The median time and the greatest memory of each: of `least` turns, or of nine if they are short."""
    def turn() -> list[Run]:
        runs = []
        for command in commands:
            time.sleep(pause)
            runs.append(run(command))
        return runs

    turns = [turn()]
    while len(turns) < (9 if pause + sum(each.seconds for each in turns[0]) < 1.5 else least):
        turns.append(turn())
    return [Run(statistics.median(each.seconds for each in runs), max(each.megabytes for each in runs), runs[0].output)
            for runs in zip(*turns)]


def heading(*names: str) -> None:
    print("\n| " + " | ".join(names) + " |\n|" + " --- |" * len(names))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def shown(run: Run) -> str:
    spent = f"{1000 * run.seconds:.0f} ms" if run.seconds < 0.1 else f"{run.seconds:.2f} s"
    return f"{spent}, {run.megabytes:.0f} MB"


def solver() -> None:
    heading("Tower", "struct", "Baseline", "Ratio of time", "Ratio of memory")
    for size, counts in SIZES.items():
        settings = [f"--set={name}={count}" for name, count in zip(("nx", "ny", "nz"), counts)]
        for label, query in (("static", "sway"), ("twelve modes", "periods")):
            ours, bare = in_turns([STRUCT, "eval", "benchmarks/tower.struct", query, *settings],
                                  [str(ROOT / "build/bin/tower_baseline"), *map(str, counts), query], least=9)
            row(f"{size}, {label}", shown(ours), shown(bare), f"{ours.seconds / bare.seconds:.2f}",
                f"{ours.megabytes / bare.megabytes:.2f}")


def design(folder: pathlib.Path) -> None:
    small = folder / "small.struct"
    small.write_text("clause strut(N: Force, A: Area, f: Stress) {\n  let N_Rd = A * f\n  verify N <= N_Rd\n}\n")
    heading("Run", "Time and memory")
    for label, arguments in {
        "`eval` of a clause in a small file": ["eval", str(small), "strut(300 kN, 50 cm2, 275 MPa).N_Rd"],
        "The same with a section from the catalogue": ["eval", "examples/own-clause.struct", "weak_axis.chi"],
        "`check` of the hall": ["check", "benchmarks/hall.struct"],
        "`size` of the hall": ["size", "benchmarks/hall.struct"],
        "Design of size M, 200 combinations": ["check", "benchmarks/design.struct"],
        "The same, 800 combinations": ["check", "benchmarks/design.struct", "--set=cases=800"],
        "The same, 200 combinations, as JSON": ["check", "benchmarks/design.struct", "--format=json"],
        "The apartment block": ["check", "examples/apartment-block.struct"],
        "The frame building": ["check", "examples/frame-building.struct"],
        "The wall building": ["check", "examples/wall-building.struct"],
        "Ten thermal zones for a year": ["eval", "benchmarks/zones.struct", "energy.delivered"],
    }.items():
        row(label, shown(in_turns([STRUCT, *arguments])[0]))


def opened(path: pathlib.Path) -> Run:
    """From the start of the language server to its results for the file."""
    start = time.perf_counter()
    server = Server(STRUCT)
    server.ask("initialize", {"capabilities": {}})
    server.send("initialized", {})
    server.send("textDocument/didOpen",
                {"textDocument": {"uri": path.as_uri(), "languageId": "struct", "version": 1, "text": path.read_text()}})
    server.wait_for("struct/results", 1)
    seconds = time.perf_counter() - start
    peak = re.findall(r"VmHWM:\s*(\d+)", pathlib.Path(f"/proc/{server.process.pid}/status").read_text())
    server.process.kill()
    server.process.wait()
    return Run(seconds, int(peak[0]) / 1024)


def files(folder: pathlib.Path) -> None:
    paths = [folder / "short.struct", folder / "long.struct"]
    for path, lines in zip(paths, (10_000, 100_000)):
        path.write_text(flat_file(lines))

    def scaled(label: str, command: list[str], run: Callable[[list[str]], Run] = once) -> None:
        commands = [[STRUCT, *command, str(path)] for path in paths]
        short, long = in_turns(*commands, run=run)
        rested = in_turns(*commands, run=run, pause=5)
        row(label, shown(short), shown(long), f"{long.seconds / short.seconds:.1f}",
            f"{rested[1].seconds / rested[0].seconds:.1f}", f"{long.megabytes / short.megabytes:.1f}")

    report = ["report", "-o", str(folder / "report.html")]
    heading("Flat file", "10,000 lines", "100,000 lines", "Ratio of time", "The same, after pauses", "Ratio of memory")
    for command in (["check"], ["fmt", "--check"], report):
        scaled(f"`{command[0]}`", command)
    scaled("Language server", [], lambda command: opened(pathlib.Path(command[-1])))
    for path, lines in zip(paths, (10_000, 100_000)):
        path.write_text(flat_file(lines, checked=True))
    for command in (["check"], report):
        scaled(f"`{command[0]}`, with every member designed", command)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        parts = {"solver": solver, "design": lambda: design(folder), "files": lambda: files(folder)}
        for part in sys.argv[1:] or parts:
            if part not in parts:
                sys.exit(f"there is no benchmark `{part}`; there are {', '.join(parts)}")
            parts[part]()


if __name__ == "__main__":
    main()
