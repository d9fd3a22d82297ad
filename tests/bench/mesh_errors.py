#!/usr/bin/env python3
"""The errors that --adapt reports, against the true ones: mesh_errors.py BINARY [WORD].

The truth is the same analysis at an accuracy that is TIGHTER times stricter, on meshes with about
that many times the elements. `form` has 0.75 of the peak as its load. Fails if a true error is above
twice the reported one. With WORD, only the bodies that have it in their names are run.
"""
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / 'cli'))
from shapes import BODIES, write_body  # noqa: E402

TIGHTER = 10
SIZES = (1, 4)


def answer(binary: str, name: str, factor: float, *words: object) -> dict[str, Any]:
    accuracy = f'  accuracy: {{beta: {0.02 / factor}, peak: {0.002 / factor}}}\n'
    with tempfile.TemporaryDirectory() as folder:
        command = [binary, words[0], write_body(Path(folder), name, accuracy=accuracy), *words[1:]]
        done = subprocess.run([*map(str, command), '--json', '--threads', '1'], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f'{name}: {done.stderr}')
    result: dict[str, Any] = json.loads(done.stdout)['results'][0]
    return result


def compare(binary: str, name: str, key: str, *words: object) -> tuple[float, str, float]:
    """The value, its cells of the table, and the true error over the reported one."""
    usual, truth = (answer(binary, name, factor, *words) for factor in (1, TIGHTER))
    reported = usual['discretization'][f'{key}_error']
    true = abs(usual[key] - truth[key]) / (truth[key] if key == 'peak' else 1)
    elements = f"{usual['discretization']['elements']}; {truth['discretization']['elements']}"
    unit, digits = (100, 3) if key == 'peak' else (1, 4)
    cells = f'{usual[key]:.4f} | {unit * reported:.{digits}f} | {unit * true:.{digits}f} | {elements}'
    return usual[key], cells, true / reported


def row(binary: str, name: str, size: int) -> tuple[str, float]:
    peak, of_peak, first = compare(binary, name, 'peak', 'peak', '--sizes', size)
    _, of_beta, second = compare(binary, name, 'beta', 'form', '--sizes', size, '--set', f'load={0.75 * peak:.3g}')
    return f'| {name} | {size} | {of_peak} | {of_beta} |', max(first, second)


def main(binary: str, word: str = '') -> None:
    worst = 0.0
    print('| body | s | peak | reported, % | true, % | elements | β | reported | true | elements |')
    print('|---' * 10 + '|')
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for job in [pool.submit(row, binary, name, size) for name in BODIES if word in name for size in SIZES]:
            line, ratio = job.result()
            print(line, flush=True)
            worst = max(worst, ratio)
    print(f'\nThe true error is at most {worst:.2f} times the reported one.')
    sys.exit(worst > 2)


if __name__ == '__main__':
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:3])
