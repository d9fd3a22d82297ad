#!/usr/bin/env python3
"""The speed and memory of a solid beam: solids.py BUILD [--petsc]. Those take 4 and 18 minutes."""
import json
import sys
from pathlib import Path

from speed import Run, median_run, report, run_once

BEAM = Path(__file__).resolve().with_name('solid-beam.yaml')
# The meshes for PETSc: over 500,000 unknowns, and a tenth of those.
LARGE, TENTH = (['--set', f'h={size}', '--set', f'layers={layers}'] for size, layers in ((2.8, 16), (7.2, 7)))
AS_ROOT = {'OMPI_ALLOW_RUN_AS_ROOT': '1', 'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1'}


def result_of(run: Run) -> dict:
    return json.loads(run.output)['results'][0]


def time_default_solver(build: Path) -> None:
    tool = build / 'bin/betascale'
    unknowns, seconds, megabytes, ordering, factor = map(
        float, median_run(1, build / 'tests/bench/solid', BEAM).output.split())
    estimate = result_of(median_run(1, tool, 'check', BEAM, '--json'))['memory_gb']
    report(f'a peak with all gradients, {unknowns:.0f} unknowns',
           f'{seconds:.1f} s = {seconds / factor:.1f} factorisations of {factor:.1f} s (ordering {ordering:.1f} s); '
           f'{megabytes / 1e3:.1f} GB, estimated {estimate:.1f}', '10, 6 GB',
           seconds <= 10 * factor and megabytes < 6000)
    for load in 0.55, 0.75:
        form = median_run(1, tool, 'form', BEAM, '--set', f'load={load}', '--json')
        result = result_of(form)
        report(f'`form` with a field, β = {result["beta"]:.2f}', f'{form.seconds:.0f} s = {form.seconds / seconds:.1f} '
               f'peaks, {result["evaluations"]} analyses; {form.megabytes / 1e3:.1f} GB', '4',
               form.seconds <= 4 * seconds)


def by_petsc(tool: Path, ranks: int, verb: str, mesh: list[str]) -> Run:
    """Each rank has one thread. The memory is that of the largest."""
    return run_once(['mpirun', '-n', str(ranks), str(tool), verb, str(BEAM), *mesh, '--solver', 'petsc', '--json',
                     '--threads', '1'], AS_ROOT)


def time_petsc(tool: Path) -> None:
    large, tenth = (result_of(by_petsc(tool, 2, 'check', mesh)) for mesh in (LARGE, TENTH))
    two, one, small = (by_petsc(tool, ranks, 'peak', mesh) for ranks, mesh in ((2, LARGE), (1, LARGE), (2, TENTH)))
    report(f'a peak by PETSc on two ranks, {large["equations"]} unknowns',
           f'{two.seconds:.0f} s; {two.megabytes / 1e3:.1f} GB on each, estimated {large["memory_gb"]:.1f}', '20 GB',
           2 * two.megabytes < 20000)
    difference = abs(result_of(two)['peak'] / result_of(one)['peak'] - 1)
    report('against one rank', f'{one.seconds / two.seconds:.2f} times faster; peaks {difference:.0e} apart; '
           f'{one.megabytes / 1e3:.1f} GB on one', '1.5, 1e-5', one.seconds >= 1.5 * two.seconds and difference <= 1e-5)
    report(f'against {tenth["equations"]} unknowns', f'{two.seconds / small.seconds:.1f} times the time', '15',
           two.seconds <= 15 * small.seconds)


if __name__ == '__main__':
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print('| work | measured | target | met |\n|---|---|---|---|')
    time_default_solver(Path(sys.argv[1]).resolve())
    if '--petsc' in sys.argv:
        time_petsc(Path(sys.argv[1]).resolve() / 'bin/betascale')
