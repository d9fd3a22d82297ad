#!/usr/bin/env python3
"""β of the notched specimen, and the peak of each element and law, as the mesh is refined:
convergence.py BINARY"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SEN = Path(__file__).resolve().parents[2] / 'examples/sen'
LAWS = {
    'gradient-damage': 'length: 4, softening: {type: exponential, a: 0.96, b: 350}',
    'nonlocal-damage': 'length: 11.3, softening: {type: exponential, a: 0.96, b: 350}',
    'crack-band': 'fracture_energy: 0.1, softening: {type: exponential}'}
BEAM = """parameters: {h: [5, 2.5, 1.25, 0.625]}
model:
  specimen: {type: three-point-beam, span: 125, depth: 50, notch: 20, notch_width: h, force: 1000,
    element_size: h, element: ELEMENT}
  plane: stress
  thickness: 50
  materials:
    concrete: {young: 18000, poisson: 0.2, kappa0: 2.1e-4, law: LAW,
      equivalent_strain: {type: modified-von-mises, ratio: 10}}
"""


def results(binary: str, verb: str, text: str, *options: str) -> list[dict[str, Any]]:
    with tempfile.NamedTemporaryFile('w', suffix='.yaml') as case:
        case.write(text)
        case.flush()
        done = subprocess.run([binary, verb, case.name, '--json', '--quiet', *options],
                              capture_output=True, text=True, check=True)
    return json.loads(done.stdout)['results']


def main(binary: str) -> None:
    print('| law | element | h = 5 | 2.5 | 1.25 | 0.625 |\n|---|---|---|---|---|---|')
    for law, numbers in LAWS.items():
        for element in ['quad8', 'quad4', 'tri6', 'tri3'] if law == 'gradient-damage' else ['quad8']:
            text = BEAM.replace('ELEMENT', element).replace('LAW', f'{law}, {numbers}')
            if law != 'crack-band':
                text = text.replace('notch_width: h', 'notch_width: 2.5')
            peaks = ' | '.join(f'{row["peak"]:.4f}' for row in results(binary, 'peak', text))
            print(f'| `{law}` | `{element}` | {peaks} |', flush=True)
    print('\n| s | elements | β | deterministic | probabilistic |\n|---|---|---|---|---|')
    case = (SEN / 'sen.yaml').read_text().split('\ntail:')[0]
    for times in range(3):
        text = case.replace('mesh: sen.msh', f'mesh: {SEN / "sen.msh"}\n  refine: {times}')
        for row in results(binary, 'form', text, '--sizes', '1,2', '--set', 'lc=30'):
            rates = row['dbeta_ds']
            print(f'| {row["s"]:g} | {990 * 4**times} | {row["beta"]:.3f} | '
                  f'{rates["deterministic"]:.3f} | {rates["probabilistic"]:.3f} |', flush=True)


if __name__ == '__main__':
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
