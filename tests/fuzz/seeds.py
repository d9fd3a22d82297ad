#!/usr/bin/env python3
"""Writes the inputs that the fuzzers start from: seeds.py FOLDER"""
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / 'cli'))
from mesh_files import GMSH_FORMATS, Gmsh, abaqus, square  # noqa: E402

PLAIN = abaqus(square())
ASSEMBLY = b'*Part, name=P\n' + PLAIN + b'''*Nset, nset=edge
50, 7, 31
*Nset, nset=body, elset=body
*End Part
*Instance, name=a, part=P
*End Instance
*Instance, name=b, part=P
5, 0, 0
0, 0, 0, 0, 0, 1, 30
*Element, type=T2D3, elset=bar
90, 50, 7, 31
*End Instance
*Elset, elset=e, instance=a, generate
3, 17, 14
*Surface, type=ELEMENT, name=top
a.40, S3
e, S1
*Solid Section, elset=e
'''


def examples(pattern: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(TESTS.parent.glob('examples/*/' + pattern))]


def seeds() -> dict[str, list[bytes]]:
    writers = [*GMSH_FORMATS.values(), Gmsh('>', 'I', True).version4, Gmsh(parametric=True).version2]
    return {'gmsh': [write(square()) for write in writers],
            'abaqus': [PLAIN, ASSEMBLY],
            'case': [case.replace(b'sen.msh', b'a.msh').replace(b'plate.msh', b'a.msh')
                     for case in examples('*.yaml')] + [b'a: &a {b: [1,2, 3]}\nc: {<<: [*a]}'],
            'expression': [b'-a^2**b + if(s <= 1e-3, min(a, b), sqrt(abs(log10(pi)))) / exp(.5)'],
            'table': examples('*.csv') + ['Title\n\nsize;"strength"\n1,5;2\n'.encode('utf-16')]}


if __name__ == '__main__':
    top = Path(sys.argv[1])
    for target, inputs in seeds().items():
        (top / target).mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(inputs):
            (top / target / f'seed-{number}').write_bytes(content)
    mesh = square()
    mesh.names = {(2, 1): 'concrete', (0, 4): 'pin', (1, 1): 'top'}
    (top / 'a.msh').write_bytes(Gmsh().version2(mesh))
