"""Runs real verifiers on Z3 alone and on expsmt-z3 before that Z3, and compares their reports.

Each program in programs/ has true goals, and a false one called Wrong.
"""

from __future__ import annotations

import argparse
import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parent / "programs"
SECONDS_A_GOAL = 3
# What Z3 proves in this time is no matter of luck or load.
SECONDS_A_SURE_GOAL = 1
# Only reached if something hangs.
SECONDS_A_TOOL = 600
FALSE_GOAL = "Wrong"

# What a tool has against each goal. That is nothing if it is proved.
Report = dict[str, str]


class Bench:
    """A folder to work in, with a solver on the PATH as `z3`."""

    def __init__(self, folder: Path, solver: Path, z3: Path, silicon: Path, seconds: int) -> None:
        self.folder, self.solver, self.silicon = folder, folder / "z3", silicon
        self.seconds = seconds
        self.solver.symlink_to(solver)
        self.environment = {
            **os.environ,
            "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}",
            "EXPSMT_Z3_PROGRAM": str(z3),
            "WHY3CONFIG": str(folder / "why3.conf"),
        }

    def run(self, *command: object, last_line: str | None = None) -> str:
        """The output of `command`. It must reach `last_line`, and is ended there: Mono may hang."""
        with subprocess.Popen(
            [str(word) for word in command],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        ) as tool:

            def kill() -> None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(tool.pid, signal.SIGKILL)

            alarm, output = threading.Timer(SECONDS_A_TOOL, kill), ""
            alarm.start()
            try:
                for line in tool.stdout or []:
                    output += line
                    if last_line and re.search(last_line, line):
                        return output
            finally:
                alarm.cancel()
                kill()
        if last_line:
            raise SystemExit(f"{command[0]} did not finish:\n{output}")
        return output


def by_source_line(program: Path, output: str) -> Report:
    """Gives each line of `output` that names a place to the procedure around that place."""
    report, owners, owner = {}, [], None
    for line in program.read_text().splitlines():
        if heading := re.match(r"(?:procedure|method|lemma) (?:\{.*?\} )?(\w+)", line):
            owner = heading[1]
            report[owner] = ""
        owners.append(owner)
    for line in output.splitlines():
        place = re.search(rf"{re.escape(program.name)}[(@](\d+)", line)
        if place and (owner := owners[int(place[1]) - 1]):
            # Silicon numbers its errors.
            report[owner] += re.sub(r"^\s*\[\d+\]", "", line).strip() + "\n"
    return report


def by_boogie(bench: Bench, program: Path, *command: str) -> Report:
    options = [f"/timeLimit:{bench.seconds}", "/errorLimit:1", f"/z3exe:{bench.solver}"]
    output = bench.run(*command, *options, program, last_line="verifier finished with")
    return by_source_line(program, output)


def boogie(bench: Bench) -> Report:
    return by_boogie(bench, PROGRAMS / "powers.bpl", "boogie")


def dafny(bench: Bench) -> Report:
    return by_boogie(bench, PROGRAMS / "powers.dfy", "dafny", "/compile:0")


def silicon(bench: Bench) -> Report:
    program = PROGRAMS / "powers.vpr"
    java = ["java", "-Xss64m", "-cp", bench.silicon, "viper.silicon.SiliconRunner"]
    limits = ["--numberOfParallelVerifiers", 1, "--assertTimeout", bench.seconds * 1000]
    output = bench.run(*java, *limits, "--z3Exe", bench.solver, program)
    if not re.search("Silicon found .* error", output):
        raise SystemExit(f"Silicon did not find the false goal:\n{output}")
    return by_source_line(program, output)


def unless_valid(verdicts: list[tuple[str, str]]) -> Report:
    return {goal: "" if verdict == "Valid" else verdict for goal, verdict in verdicts}


def why3(bench: Bench) -> Report:
    bench.run("why3", "config", "detect")
    output = bench.run("why3", "prove", "-P", "z3", "-t", bench.seconds, PROGRAMS / "powers.mlw")
    return unless_valid(re.findall(r"Goal (\w+)\.\nProver result is: (\w+)", output))


def frama_c(bench: Bench) -> Report:
    """Goals that Frama-C's own simplifier proves do not count."""
    bench.run("why3", "config", "detect")
    options = f"-wp -wp-rte -wp-par 1 -wp-timeout {bench.seconds} -wp-cache none -wp-verbose 1"
    output = bench.run("frama-c", *options.split(), "-wp-prover", "z3", PROGRAMS / "shifts.c")
    return unless_valid(re.findall(r"\[Z3.*\] Goal typed_(?:lemma_)?(\w+) : (\w+)", output))


def yosys_smtbmc(bench: Bench) -> Report:
    def check(definitions: str) -> str:
        script = (
            f"read_verilog -formal -sv {definitions} ring.sv; prep -top top; write_smt2 -wires r"
        )
        bench.run("yosys", "-q", "-p", script)
        output = bench.run("yosys-smtbmc", "--noprogress", "-s", "z3", "r", last_line="Status:")
        return "" if "Status: PASSED" in output else re.sub(r"\d+:\d\d:\d\d", "", output)

    shutil.copy(PROGRAMS / "ring.sv", bench.folder)
    return {"ring": check(""), FALSE_GOAL: check("-DBAD")}


@dataclass
class Tool:
    verify: Callable[[Bench], Report]
    # How many true goals it must prove with our help.
    least: int


TOOLS = {
    "boogie": Tool(boogie, least=9),
    "dafny": Tool(dafny, least=8),
    "silicon": Tool(silicon, least=7),
    "why3": Tool(why3, least=7),
    "frama-c": Tool(frama_c, least=7),
    "yosys-smtbmc": Tool(yosys_smtbmc, least=1),
}


def proved(report: Report) -> set[str]:
    return {goal for goal, objection in report.items() if not objection}


def faults(tool: Tool, alone: Report, helped: Report, lost: set[str]) -> list[str]:
    found = [f"only Z3 alone proves {goal}" for goal in sorted(lost)]
    if len(proved(helped)) < tool.least:
        found.append(f"fewer than {tool.least} goals are proved: {sorted(proved(helped))}")
    expected, actual = alone.get(FALSE_GOAL), helped.get(FALSE_GOAL)
    if not actual or actual != expected:
        found.append(f"the false goal is reported as {actual!r}, and with Z3 alone as {expected!r}")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="expsmt-z3")
    parser.add_argument("--z3", type=Path, required=True, help="the real Z3")
    parser.add_argument("--silicon", type=Path, default=Path("silicon.jar"))
    parser.add_argument("tools", nargs="*", help=f"any of {', '.join(TOOLS)}; all unless given")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.tools if name not in TOOLS]:
        parser.error(f"{unknown[0]} is none of {', '.join(TOOLS)}")
    program, z3 = arguments.program.resolve(), arguments.z3.resolve()
    for path in (program, z3):
        if not path.is_file():
            parser.error(f"{path} does not exist")

    def verify(tool: Tool, solver: Path, seconds: int = SECONDS_A_GOAL) -> Report:
        with tempfile.TemporaryDirectory() as folder:
            jar = arguments.silicon.resolve()
            return tool.verify(Bench(Path(folder), solver, z3, jar, seconds))

    has_failed = False
    print("| Tool | True goals | Z3 proves | With expsmt-z3 |\n|---|--:|--:|--:|")
    for name in arguments.tools or TOOLS:
        try:
            alone, helped = verify(TOOLS[name], z3), verify(TOOLS[name], program)
        except FileNotFoundError as error:
            raise SystemExit(f"{error.filename} is not installed; see docs/clients.md") from error
        counts = f"{len(alone) - 1} | {len(proved(alone))} | {len(proved(helped))}"
        print(f"| {name} | {counts} |", flush=True)
        if lost := proved(alone) - proved(helped):
            lost &= proved(verify(TOOLS[name], z3, SECONDS_A_SURE_GOAL))
        for fault in faults(TOOLS[name], alone, helped, lost):
            has_failed = True
            print(f"{name}: {fault}", file=sys.stderr)
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
