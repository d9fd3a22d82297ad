"""Scores `sample` on the reference problems that have a pf.

    sampling.py BINARY [METHOD [SEEDS [OPTION...]]]

For each problem it prints the worst error over the seeds in standard errors, and the ratio of the
estimates' scatter to the standard error that they claim, which should be near 1.
"""
import json
import math
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

PROBLEMS = Path(__file__).resolve().parents[1] / 'reference/problems.json'


def sample(binary: str, case: Path, options: list[str]) -> dict[str, Any]:
    done = subprocess.run([binary, 'sample', str(case), '--json', '--quiet', '--threads', '1',
                           *options], capture_output=True, text=True, check=False)
    return json.loads(done.stdout)['results'][0]


def score(rows: list[dict[str, Any]], pf: float) -> tuple[float, str]:
    """The worst error, and a line about all the rows."""
    refused = sum(not row['converged'] for row in rows)
    rows = [row for row in rows if row['converged']]
    if not rows:
        return math.inf, 'refused'
    seen = [row for row in rows if not row['pf_is_upper_bound']]
    broken = sum(row['pf_is_upper_bound'] and row['pf'] < pf for row in rows)
    if not seen:
        return math.inf if broken else 0, f'bound {rows[0]["pf"]:.3g}, {broken} too low'
    worst = max(abs(row['pf'] - pf) / (row['pf'] * row['pf_cov']) for row in seen)
    claimed = math.sqrt(statistics.mean((row['pf'] * row['pf_cov']) ** 2 for row in seen))
    estimates = [row['pf'] for row in seen]
    scatter = f'{statistics.stdev(estimates) / claimed:.2f}' if len(seen) > 1 else '-'
    return worst, (f'{statistics.mean(estimates):.4g}  CoV {claimed / pf:.3f}  '
                   f'worst {worst:.1f}  scatter {scatter}' + f'  refused {refused}' * (refused > 0))


def main(binary: str, method: str = 'is', seeds: str = '1', *options: str) -> int:
    misses = []
    problems = [p for p in json.loads(PROBLEMS.read_text()) if p.get('pf') is not None]
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder) / 'case.json'
        for problem in problems:
            case.write_text(json.dumps(problem['case']))
            rows = [sample(binary, case, ['--method', method, '--seed', str(seed + 1), *options])
                    for seed in range(int(seeds))]
            worst, line = score(rows, problem['pf'])
            print(f'{problem["name"]:20} {problem["pf"]:<10.4g} {line}')
            if worst > 4:
                misses.append(problem['name'])
    print(f'{len(problems) - len(misses)} of {len(problems)} within four standard errors;',
          'missed:', ', '.join(misses) or 'none')
    return 1 if misses else 0


if __name__ == '__main__':
    sys.exit(main(*sys.argv[1:]))
