"""Every benchmark: `python tests/benchmarks [NAME...]`. Each ratio has both sides from one run."""

import os
import platform
import subprocess
import sys
from pathlib import Path

NAMES = ("files", "arrays", "whole_well", "uncertainty", "batch", "viewer")
HERE = Path(__file__).absolute().parent

if __name__ == "__main__":
    chosen = sys.argv[1:] or NAMES
    if not set(chosen) <= set(NAMES):
        sys.exit(f"Choose from: {', '.join(NAMES)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    environment = os.environ | {"PYTHONPATH": str(HERE.parents[1])}
    for name in chosen:
        print(f"\n{name}", flush=True)
        # Each in a fresh process: a child's peak memory would start from its parent's.
        subprocess.run([sys.executable, HERE / f"{name}.py"], env=environment, check=True)
