#!/usr/bin/env python3
"""Runs the tests of a build, a file to each processor: run.py BUILD [PART-OF-A-FILE'S-NAME]..."""
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TESTS = Path(__file__).resolve().parent


def jobs(build: Path) -> dict[str, list[str]]:
    unit = str(build / 'tests/unit')
    suites = subprocess.run([unit, '--list'], capture_output=True, text=True, check=True)
    scripts = sorted(TESTS.glob('cli/test_*.py'))
    return {f'cli/{script.name}': [sys.executable, '-B', '-m', 'unittest', script.stem]
            for script in scripts} | {name: [unit, name + ':'] for name in suites.stdout.split()}


def count(output: str) -> tuple[int, int]:
    """Passed and failed, from the summary of the unit tests or of Python's unittest."""
    if summary := re.search(r'^(\d+) passed, (\d+) failed$', output, re.M):
        return int(summary[1]), int(summary[2])
    ran = re.search(r'^Ran (\d+) test', output, re.M)
    failed = len(set(re.findall(r'^(?:FAIL|ERROR): (\S+ \S+)', output, re.M)))
    skipped = re.search(r'skipped=(\d+)', output)
    return max(0, (int(ran[1]) if ran else 0) - failed - (int(skipped[1]) if skipped else 0)), failed


def run(name: str, command: list[str], build: Path) -> tuple[int, int]:
    start = time.monotonic()
    done = subprocess.run(command, cwd=TESTS / 'cli', stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors='replace',
                          env=os.environ | {'BETASCALE_BUILD': str(build)})
    passed, failed = count(done.stdout)
    failed = max(failed, done.returncode != 0)
    print(f'{done.stdout if failed else ""}{"FAIL" if failed else "ok  "} {name}: '
          f'{passed} of {passed + failed} in {time.monotonic() - start:.1f} s', flush=True)
    return passed, failed


def main(build: Path, patterns: list[str]) -> int:
    chosen = {name: command for name, command in jobs(build).items()
              if not patterns or any(pattern in name for pattern in patterns)}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        counts = list(pool.map(lambda name: run(name, chosen[name], build), chosen))
    passed, failed = sum(pair[0] for pair in counts), sum(pair[1] for pair in counts)
    print(f'{passed} passed, {failed} failed')
    return 1 if failed or not passed else 0


if __name__ == '__main__':
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]) if sys.argv[1:] else __doc__)
