"""Coarse meshes and cases of the bodies on which --adapt is tried. Units: N, mm, MPa."""
import math

FIELD = """fields:
  threshold: {distribution: weibull, shape: 4, scale: 1.2e-4, location: 1.0e-4,
              correlation: {type: exponential, length: 30}}
"""
DAMAGE = ('young: 18000, poisson: 0.2, kappa0: threshold, softening: {type: exponential, a: 0.99, b: 1000}, '
          'equivalent_strain: {type: modified-von-mises, ratio: 10}')
GRADIENT = f'{{law: gradient-damage, length: 4, {DAMAGE}}}'
INTEGRAL = f'{{law: nonlocal-damage, length: 11.3, {DAMAGE}}}'
PLATENS = '  platens: [{group: bottom, fix: [x, y]}, {group: top, fix: [x], force: [0, 5500]}]\n'
GROUPS = ('bottom', 'top', 'concrete', 'other')
GMSH_TYPE = {(1, 2): 1, (1, 3): 8, (2, 3): 2, (2, 4): 3, (2, 6): 9, (2, 8): 16}


class Builder:
    """Collects cells by the places of their nodes. A third coordinate tells the faces of a cut apart."""

    def __init__(self):
        self.nodes, self.cells = {}, []

    def add(self, dimension, group, places):
        tags = [self.nodes.setdefault(tuple(round(x, 9) + 0.0 for x in place), len(self.nodes) + 1)
                for place in places]
        self.cells.append((GMSH_TYPE[dimension, len(tags)], GROUPS.index(group) + 1, tags))

    def text(self):
        used = sorted({cell[1] for cell in self.cells})
        names = [f'{1 if k < 3 else 2} {k} "{GROUPS[k - 1]}"' for k in used]
        nodes = [f'{tag} {place[0]} {place[1]} 0' for place, tag in self.nodes.items()]
        cells = [f'{k + 1} {kind} 2 {group} {group} {" ".join(map(str, tags))}'
                 for k, (kind, group, tags) in enumerate(self.cells)]
        sections = [f'${name}\n{len(rows)}\n' + '\n'.join(rows) + f'\n$End{name}\n'
                    for name, rows in (('PhysicalNames', names), ('Nodes', nodes), ('Elements', cells))]
        return '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n' + ''.join(sections)


def grid(region, cut=0, triangles=lambda x, y: False, angle=0.0):
    """Linear elements of 12.5 on 0 ≤ x ≤ 100, −100 ≤ y ≤ 100, in the group that region(x, y) names, if any.
    The cut runs along y = 0 up to x = cut. The whole is turned by the angle."""
    mesh = Builder()

    def place(x, y, side):
        return (x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle),
                side if y == 0 and x < cut else 0)

    for x, y in ((12.5 * i, 12.5 * j) for i in range(8) for j in range(-8, 8)):
        group = region(x + 6.25, y + 6.25)
        a, b, c, d = (place(x + dx, y + dy, y >= 0) for dx, dy in ((0, 0), (12.5, 0), (12.5, 12.5), (0, 12.5)))
        for corners in () if not group else ((a, b, c), (a, c, d)) if triangles(x, y) else ((a, b, c, d),):
            mesh.add(2, group, corners)
        if group and y in (-100, 87.5):
            mesh.add(1, 'bottom' if y < 0 else 'top', (a, b) if y < 0 else (d, c))
    return mesh.text()


def ring():
    """Eight-node elements from a hole of radius 15 to a square of 100."""
    mesh = Builder()

    def place(turn, out):
        angle = math.pi * (turn / 16 + 1 / 4)
        cos, sin = math.cos(angle), math.sin(angle)
        edge = 50 / max(abs(cos), abs(sin))
        radius = 15 + (edge - 15) * out / 6
        return (radius * cos, radius * sin)

    for t, r in ((2 * t, 2 * r) for t in range(16) for r in range(3)):
        steps = ((0, 0), (0, 2), (2, 2), (2, 0), (0, 1), (1, 2), (2, 1), (1, 0))
        mesh.add(2, 'concrete', [place(t + dt, r + dr) for dt, dr in steps])
        if r == 4 and t // 8 % 2 == 0:
            mesh.add(1, 'top' if t < 8 else 'bottom', [place(t + dt, 6) for dt in (0, 2, 1)])
    return mesh.text()


def case(shape, materials=f'concrete: {GRADIENT}', boundaries=PLATENS, accuracy=''):
    return (f'parameters: {{load: 1}}\n{FIELD}model:\n  {shape}\n  plane: stress\n  thickness: 50\n'
            f'  materials:\n    {materials}\n{boundaries}{accuracy}limit_state: peak - load\n')


def concrete(x, y):
    return 'concrete'


BEAM = 'type: three-point-beam, span: 250, depth: 50, force: 1000'
STEEL = 'other: {law: elastic, young: 200000, poisson: 0.3}'

# name: the mesh, if it has one, and the arguments of case().
BODIES = {
    'sharp cut': (grid(concrete, cut=25), {}),
    'sharp cut, triangles': (grid(concrete, cut=25, triangles=lambda x, y: True), {}),
    'sharp cut, integral law': (grid(concrete, cut=25), {'materials': f'concrete: {INTEGRAL}'}),
    'blunt notch': (None, {'shape': f'specimen: {{{BEAM}, notch: 15, notch_width: 2}}', 'boundaries': ''}),
    're-entrant corner': (grid(lambda x, y: 'concrete' if x < 50 or y < 0 else None), {}),
    'hole': (ring(), {}),
    'two materials': (grid(lambda x, y: 'other' if x < 25 and y > 0 else 'concrete',
                           triangles=lambda x, y: x >= 37.5),
                      {'materials': f'concrete: {GRADIENT}\n    {STEEL}'}),
    'no notch, bent': (None, {'shape': f'specimen: {{{BEAM}}}', 'boundaries': ''}),
    'no notch, dog-bone': (None, {'shape': 'specimen: {type: dog-bone, width: 50, force: 5000}', 'boundaries': ''})}


def write_body(folder, name, **more):
    mesh, arguments = BODIES[name]
    if mesh:
        (folder / 'body.msh').write_text(mesh)
    path = folder / 'body.yaml'
    path.write_text(case(**{'shape': 'mesh: body.msh', **arguments, **more}))
    return path
