#!/usr/bin/env python3
"""Writes the inputs that the fuzzers start from: seeds.py FOLDER"""
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / 'cli'))
from mesh_files import GMSH_FORMATS, Gmsh, abaqus, square  # noqa: E402
from workbook_files import Raw, archive, parts, sheet  # noqa: E402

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
SOLID = b'''*Part, name=P
*Node
1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n9,2,0,0\n10,2,0,1\n11,1,0,2
*Element, type=C3D8R, elset=e
1,1,2,3,4,5,6,7,8
*Element, type=C3D6
2,2,9,3,6,10,7
*Element, type=C3D4
3,6,10,7,11
*Nset, nset=foot
1,2,3,4,9
*Surface, name=top
e, S2
*End Part
*Instance, name=a, part=P
0, 0, 1
0, 0, 0, 1, 1, 0, 30
*End Instance
'''

INCLUDES = b'\f'.join([b'*Part, name=P\n*Nod, inp=b\n*Include, input=c\n*End Part\n', b'1,0,0\n2,1,0\n*Incl, i="d"',
                       b'*Element, type=CPS3\n1,1,2,3\n*Element, type=B33\n2,1,3,2\n*Nset, nset=a, gen\n1,3', b'3,0,1'])
TABLES = ['law=type2\nwhere=mix!=B\nwhere=size>=40\fmix;Depth;Nominal;status\n;(mm);strength\nA;40;4,03*;failed\n'
          'B;80;3,5;run-out\nC;1.200;–;\nÉcart-type;40;0,2;\n* a note on it\n',
          'law=weibull\nwhere=size<80\fNo.,D = 40 mm,D = 80 mm\n#a1,"1,168.2",3\n2,,4e−1\nMean,4,3\n',
          'law=type1\ncolumn=size=D\ncolumn=strength=1.5*P/(b*D^2)\fid,D (mm),b,P_kN,note\nA,40,4,17,"a\n2"\n',
          'law=normal\ndecimal=comma\fstrength 1\tcensored 1\tstrength 2\tcensored 2\n3\tyes\t1 200,5\t0\n',
          'law=mfsl\nskip=1\ftitle\nsize strength count\n40 4.2 ± 0.3 4\n80 3 1\n']
WORKBOOK = parts({'A': sheet([['size', Raw('t="s"><v>0</v>'), 'runout'], [40, Raw('><f>A2</f><v>4.5</v>'), True],
                              [], [80, 3.25, None, Raw('s="3"><v>7</v>')]])},
                 ['<r><t>strength</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>a</t></r><rPh><t>x</t></rPh>'])


def examples(pattern: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(TESTS.parent.glob('examples/*/' + pattern))]


def seeds() -> dict[str, list[bytes]]:
    writers = [*GMSH_FORMATS.values(), Gmsh('>', 'I', True).version4, Gmsh(parametric=True).version2]
    return {'gmsh': [write(square()) for write in writers] + [(TESTS / 'reference/solids/prism.msh').read_bytes()],
            'abaqus': [PLAIN, ASSEMBLY, SOLID],
            'includes': [INCLUDES],
            'table_options': [table.encode() for table in TABLES],
            'workbook': [archive(WORKBOOK)],
            'workbook_parts': ['\f'.join(WORKBOOK.values()).encode()],
            'solver_output': [b'\f 1.5D3\n', b'peak\fstep 1\npeak = 2.5e-1, done\npeak: -3)\n'],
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
