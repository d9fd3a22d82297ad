"""Each allocation of a small run fails in turn: see tests/faults/faults.c."""
import os
import subprocess

from mesh_files import Gmsh, abaqus, square
from solids import SOLIDS
from structures import changed
from tool import BUILD, EXAMPLES, ToolTest

FORMULA = '''variables:
  R: &R {distribution: lognormal, mean: 10, cov: 0.1}
  L: {<<: *R, mean: 7}
correlation: [[R, L, 0.2]]
limit_state: R - L * s
'''
TAIL = '''tail: {mean: 3, cov: 0.1, modulus: 24, graft_probability: 1e-3, probability: 1e-6,
  links: 10}'''
MODEL = '''fields:
  k: {distribution: lognormal, mean: 1e-4, cov: 0.1, correlation: {type: exponential, length: 9}}
model:
  mesh: mesh.msh
  plane: stress
  thickness: 1
  materials:
    body:
      law: gradient-damage
      young: 1e4
      poisson: 0.2
      kappa0: k
      softening: {type: exponential, a: 1, b: 300}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 3
  supports: [{group: 1, fix: [x]}, {group: pin, fix: [y]}]
  loads: [{group: 2, force: [0.9, 0]}]
'''
STRUCTURE = '''0]}, {group: 2, pressure: -0.1, constant: true}, {group: body, strain: 1e-6}]
  bars: [{from: [0, 0.3], to: [0.9, 0.4], area: 0.001, young: 2e5, yield: 500, prestress: 20}]'''


class Faults(ToolTest):
    def survives(self, verb, case, *options, saved=False):
        done = subprocess.run([BUILD / 'tests/faults/faults', verb, self.write(case),
                               self.folder / 'out' if saved else '', *options], text=True,
                              capture_output=True, env=os.environ | {'OPENBLAS_NUM_THREADS': '1'})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertGreater(int(done.stdout.split()[0]), 30)
        self.assertEqual(list(self.folder.glob('out/.*draft')), [])

    def test_meshes(self):
        self.survives('check', self.write(Gmsh('<').version4(square()), 'mesh.msh'))
        self.survives('check', self.write(abaqus(square()).decode().encode('utf-16'), 'mesh.inp'))

    def test_form_on_a_formula(self):
        self.survives('form', FORMULA, 'search', 'local', 'sorm', 'true', saved=True)

    def test_sample(self):
        self.survives('sample', FORMULA, 'method', 'is', 'search', 'local', 'samples', '100')

    def test_tail(self):
        self.survives('tail', TAIL)

    def test_predict(self):
        self.survives('predict', 'law: {type: mfsl, reference_size: 1, f_inf: 3, lch: 2}')

    def test_fit(self):
        self.survives('fit', EXAMPLES / 'gregoire/tests.csv', 'law', 'mfsl')

    def test_models(self):
        mesh = square()
        mesh.cells.append((8, 1, (2,), [31, 12]))
        self.write(Gmsh().version2(mesh), 'mesh.msh')
        self.survives('peak', MODEL, saved=True)
        self.survives('form', MODEL)
        self.survives('peak', MODEL.replace('0]}]', STRUCTURE), saved=True)

    def test_solids(self):
        self.survives('check', SOLIDS / 'prism.msh')
        mesh = square()
        mesh.cells.append((8, 1, (2,), [31, 12]))
        self.write(Gmsh().version2(mesh), 'mesh.msh')
        case = changed(MODEL, ('  plane: stress\n  thickness: 1', '  extrude: {length: 1, layers: 1}'),
                       ('[y]}', '[y]}, {group: front, fix: z}'), ('0.9, 0]', '0.9, 0, 0]'))
        self.survives('peak', case, saved=True)
