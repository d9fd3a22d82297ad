"""Writes one mesh in each of the formats that are read."""
import struct
from dataclasses import dataclass, field

DIMENSION = {15: 0, 1: 1, 8: 1, 2: 2, 9: 2, 3: 2, 16: 2, 10: 2, 4: 3}
ABAQUS_TYPE = {2: 'CPS3', 9: 'CPS6M', 3: 'CPS4R', 16: 'CPS8R'}


@dataclass
class Mesh:
    nodes: dict  # tag: (x, y, z)
    cells: list  # (tag, Gmsh type, group numbers, node tags)
    names: dict = field(default_factory=dict)  # (dimension, number): name


def read_gmsh2(path):
    def rows(section):
        text = path.read_text().split(f'${section}\n')[1].split('$End')[0]
        return [line.split() for line in text.splitlines()[1:]]
    cells = [list(map(int, row)) for row in rows('Elements')]
    return Mesh({int(row[0]): tuple(map(float, row[1:])) for row in rows('Nodes')},
                [(row[0], row[1], (row[3],), row[3 + row[2]:]) for row in cells],
                {(int(d), int(n)): name.strip('"') for d, n, name in rows('PhysicalNames')})


def square():
    """2 x 1: a quadrilateral, then two triangles of which one is clockwise. Tags have gaps."""
    return Mesh({50: (0, 0, 0), 7: (1, 0, 0), 31: (2, 0, 0), 12: (2, 1, 0), 9: (1, 1, 0),
                 8: (0, 1, 0), 99: (5, 5, 5)},
                [(40, 3, (1, 2), [50, 7, 9, 8]), (3, 2, (1,), [7, 31, 12]),
                 (17, 2, (1,), [7, 9, 12]), (5, 1, (1,), [50, 8]), (6, 15, (4,), [50])],
                {(2, 1): 'body', (0, 4): 'pin', (1, 9): 'unused'})


class Gmsh:
    """`order` is None for ASCII, or '<' or '>'; `size` is the code of a size_t."""

    def __init__(self, order=None, size='Q', parametric=False):
        self.order, self.size, self.parametric = order, size, parametric

    def row(self, codes, *values):
        if self.order:
            return struct.pack(self.order + codes.replace('S', self.size), *values)
        return ' '.join(map(repr, values)).encode() + b'\n'

    def section(self, name, *rows):
        return b'$%s\n%s%s$End%s\n' % (name, b''.join(rows), b'\n' if self.order else b'', name)

    def head(self, version, mesh):
        width = struct.calcsize('=' + self.size)
        names = ''.join(f'{d} {n} "{name}"\n' for (d, n), name in mesh.names.items())
        return (self.section(b'MeshFormat', b'%s %d %d\n' % (version, bool(self.order), width),
                             self.row('i', 1) if self.order else b'')
                + self.section(b'PhysicalNames', f'{len(mesh.names)}\n{names}'.encode()))

    def version2(self, mesh):
        place = (2, 1, 0.25, 0.5) if self.parametric else ()
        nodes = [self.row('iddd' + 'iidd' * self.parametric, tag, *at, *place)
                 for tag, at in mesh.nodes.items()]
        cells = [self.row('i' * (6 + len(tags)), *((kind, 1, 2, tag) if self.order
                                                   else (tag, kind, 2)), group, 1, *tags)
                 for tag, kind, groups, tags in mesh.cells for group in groups or (0,)]
        return (self.head(b'2.2', mesh)
                + self.section(b'ParametricNodes' if self.parametric else b'Nodes',
                               b'%d\n' % len(nodes), *nodes)
                + self.section(b'Elements', b'%d\n' % len(cells), *cells))

    def entities(self, blocks):
        rows = [self.row('SSSS', *(sum(DIMENSION[kind] == d for kind, _ in blocks)
                                   for d in range(4)))]
        for entity, (kind, groups) in enumerate(blocks, 1):
            box, borders = ([0.0] * 6, [0]) if DIMENSION[kind] else ([0.0] * 3, [])
            rows.append(self.row('i' + 'd' * len(box) + 'S' + 'i' * len(groups) + 'S' * len(borders),
                                 entity, *box, len(groups), *groups, *borders))
        return self.section(b'Entities', *rows)

    def version4(self, mesh):
        blocks = sorted({cell[1:3] for cell in mesh.cells}, key=lambda b: (DIMENSION[b[0]], b))
        count, place = len(mesh.nodes), (0.25, 0.5) if self.parametric else ()
        nodes = [self.row('SSSS', 1, count, min(mesh.nodes), max(mesh.nodes)),
                 self.row('iiiS', 2, 1, int(self.parametric), count),
                 *(self.row('S', tag) for tag in mesh.nodes),
                 *(self.row('d' * (3 + len(place)), *at, *place) for at in mesh.nodes.values())]
        cells = [self.row('SSSS', len(blocks), len(mesh.cells), 1, 1)]
        for entity, block in enumerate(blocks, 1):
            own = [cell for cell in mesh.cells if cell[1:3] == block]
            cells.append(self.row('iiiS', DIMENSION[block[0]], entity, block[0], len(own)))
            cells += [self.row('S' * (1 + len(tags)), tag, *tags) for tag, _, _, tags in own]
        return (self.head(b'4.1', mesh) + self.entities(blocks)
                + self.section(b'Nodes', *nodes) + self.section(b'Elements', *cells))


GMSH_FORMATS = {'2.2 ASCII': Gmsh().version2, '2.2 binary': Gmsh('<').version2,
                '4.1 ASCII': Gmsh().version4, '4.1 binary': Gmsh('<').version4}


def abaqus(mesh):
    """As Abaqus has it: surfaces are sets of elements, and edges and points are sets of nodes."""
    lines = ['*Node', *(f'{tag}, {x!r}, {y!r}' for tag, (x, y, _) in mesh.nodes.items())]
    for kind, name in ABAQUS_TYPE.items():
        lines.append(f'*Element, type={name}')
        lines += [', '.join(map(str, [tag, *tags])) for tag, k, _, tags in mesh.cells if k == kind]
    for (dimension, number), name in mesh.names.items():
        lines.append(f'*Elset, elset={name}' if dimension == 2 else f'*Nset, nset={name}')
        lines += [', '.join(map(str, [tag] if dimension == 2 else tags))
                  for tag, kind, groups, tags in mesh.cells
                  if DIMENSION[kind] == dimension and number in groups]
    return '\n'.join(lines).encode() + b'\n'
