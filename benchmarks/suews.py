"""A canyon with every facet beside SUEWS, each through a year at 1800 s.

SUEWS needs an environment of its own, which `make speed` sets up. Give its Python:

    python -m benchmarks.suews /path/to/bin/python
"""

import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import bmi_vicurban

from .data import require_data
from .speed import planted_case

STEPS = 366 * 48
PEER = """
import time, supy
simulation = supy.SUEWSSimulation.from_sample_data()
forcing = simulation.forcing.resample("30min")
simulation.update_config({"model": {"control": {"tstep": 1800}}}, auto_load_forcing=False)
simulation.update_forcing(forcing)
seconds = []
for _ in range(3):
    simulation.reset()
    began = time.process_time()
    output = simulation.run(n_jobs=1)
    seconds.append(time.process_time() - began)
print(min(seconds) / len(output.df), len(output.df))
"""


def main(python: str) -> None:
    warnings.simplefilter("ignore", bmi_vicurban.ModelWarning)
    with tempfile.TemporaryDirectory() as name:
        peer, steps = map(
            float, subprocess.check_output([python, "-c", PEER], cwd=name).split()[-2:]
        )
        print(f"SUEWS, {steps:.0f} steps: {1e6 * peer:.0f} microseconds each")
        for side in (1, 16):
            case, seconds = planted_case(require_data(), Path(name), side), []
            if side == 1:  # as SUEWS keeps all of its output
                case["output"] = {}
            bmi_vicurban.run(case | {"time": {"end": "1993-01-02"}}, threads=1)  # loads all
            for _ in range(3):
                began = time.process_time()
                bmi_vicurban.run(case, threads=1)
                seconds.append(time.process_time() - began)
            ours = min(seconds) / (STEPS * side**2)
            print(f"{side**2} cells: {1e6 * ours:.1f} microseconds, {peer / ours:.1f} times SUEWS")


if __name__ == "__main__":
    main(sys.argv[1])
