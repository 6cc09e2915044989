"""How the cost of an ensemble grows: with workers, with the size of a net, and with the number of runs.

python benchmarks/scaling.py [workers] [nets] [million]
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from contenders import processor_seconds, timed
from engines import example

import pyfmi_driver as fc


def workers(folder: Path) -> None:
    print(
        "\n| workers | seconds for 60 cooling-valve runs, nothing shared | faster by |\n| --- | --- | --- |"
    )
    study = example("vasilyev")
    changes = {"ensemble": {"share_history": False}, "outputs": {"trajectories": 0}}
    fc.build(study["model"]["name"], compiler="embedded")
    seconds = {}
    for count in (1, 2):
        start = time.perf_counter()
        options = {"runs": 60, "compiler": "embedded", "report": False, "progress": False}
        fc.run(study.content | changes, out=folder / f"workers{count}", workers=count, **options)
        seconds[count] = time.perf_counter() - start
        print(f"| {count} | {seconds[count]:.1f} | {seconds[1] / seconds[count]:.2f} x |", flush=True)


def ring(transitions: int) -> str:
    """One token that goes round, so that a run has about 1000 firings whatever the size."""
    return f"""model Ring
  import FuelCellReliability.PetriNets.*;
  parameter Integer seed = 1;
  Place place[{transitions}](each nIn=1, each nOut=1, startTokens={{if i == 1 then 1 else 0 for i in 1:{transitions}}});
  ExponentialTransition step[{transitions}](each nIn=1, each nOut=1, each rate=1, each seed=seed);
equation
  for i in 1:{transitions} loop
    connect(place[i].outputs[1], step[i].inputs[1]);
    connect(step[i].outputs[1], place[mod(i, {transitions}) + 1].inputs[1]);
  end for;
end Ring;
"""


def nets(folder: Path) -> None:
    print("\n| transitions | build, s | ms a run of 1000 firings | against 10 |\n| --- | --- | --- | --- |")
    seconds = {}
    for size in (10, 100, 1000):
        # The folder's name makes the source new, so that the build never comes from the cache.
        (source := folder / "Ring.mo").write_text(f"{ring(size)}// {folder.name}\n")
        start = processor_seconds()
        fmu = fc.build("Ring", sources=[source], compiler="embedded")
        build = processor_seconds() - start
        study = fc.Study({"model": {"fmu": fmu.path}, "simulation": {"stop_time": 1000}})
        seconds[size] = timed(study, 20000 // size, compiler="embedded", engine="native").seconds_a_run
        ratio = seconds[size] / seconds[10]
        print(f"| {size} | {build:.1f} | {1e3 * seconds[size]:.3g} | {ratio:.1f} x |", flush=True)


def watched(command: list[str]) -> tuple[float, float]:
    """Seconds on the clock, and the peak of the megabytes that the command and its workers hold together."""
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
                )
            time.sleep(0.05)
    if process.returncode:
        raise SystemExit(f"{command} failed.")
    return time.perf_counter() - start, peak / 1e6


def million(folder: Path) -> None:
    print("\n| runs | seconds, with the report | against 100,000 | peak MB |\n| --- | --- | --- | --- |")
    fc.build(
        "Trivial",
        sources=[Path(__file__).with_name("Trivial.mo")],
        compiler="embedded",
        output=folder / "t.fmu",
    )
    (study := folder / "study.toml").write_text(
        '[model]\nfmu = "t.fmu"\n[simulation]\nstop_time = 1\n[[end_of_life]]\nvariable = "x"\nbelow = 0.5\n'
    )
    seconds = {}
    for runs in (100_000, 1_000_000):
        arguments = ["run", str(study), "--runs", str(runs), "--out", str(folder / str(runs))]
        seconds[runs], peak = watched([sys.executable, "-m", "pyfmi_driver", *arguments])
        ratio = seconds[runs] / seconds[100_000]
        print(f"| {runs:,} | {seconds[runs]:.1f} | {ratio:.1f} x | {peak:.0f} |", flush=True)


PARTS = {"workers": workers, "nets": nets, "million": million}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[part](Path(scratch))
