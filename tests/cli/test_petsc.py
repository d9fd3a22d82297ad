"""`--solver petsc` gives the default solver's numbers, on any number of ranks."""
import json
import unittest

from solids import DAMAGING, ELASTIC, cylinder, notched_beam, solid
from structures import structure
from tool import BINARY, HAS_MPI, MPI_ENVIRONMENT, ToolTest, mpirun, run, unless_sanitized

HAS_PETSC = HAS_MPI and b'PetscInitializeNoArguments' in BINARY.with_name('betascale-mpi').read_bytes()


@unittest.skipUnless(HAS_PETSC, 'built without PETSc')
class Petsc(ToolTest):
    def by_petsc(self, ranks, verb, case, *options):
        done = mpirun('-n', ranks, BINARY, verb, self.write(case), '--solver', 'petsc', '--json', *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)['results'][0]

    def assert_same_peak(self, ranks, case):
        got, want = self.by_petsc(ranks, 'peak', case), self.result('peak', case)
        self.assert_near(got['peak'], want['peak'], 1e-5)
        self.assert_near(got['dpeak_ds'], want['dpeak_ds'], 1e-3, 1e-5)
        return got, want

    def test_one_two_and_three_ranks(self):
        for ranks in 1, 2, 3:
            with self.subTest(ranks):
                self.assert_same_peak(ranks, solid('beam'))

    @unless_sanitized
    def test_other_elements_laws_and_loads(self):
        band = dict(ELASTIC, law='crack-band', kappa0='strength / 30000', fracture_energy=0.05,
                    softening=dict(type='exponential'), equivalent_strain=dict(type='rankine'))
        platens = notched_beam()
        platens['model']['specimen'] = dict(type='single-edge-notched', length=100, width=50, notch=15,
                                            element_size=15, coarsest_size=25, force=2000)
        for name, case in dict(tetrahedra=solid('beam-tet'), bars=solid('tie-crack'), weight=solid('pier'),
                               platens=platens, band=notched_beam(band), plane=structure('beam-weight'),
                               integral=notched_beam(dict(DAMAGING, law='nonlocal-damage', length=50))).items():
            with self.subTest(name):
                self.assert_same_peak(2, case)

    @unless_sanitized
    def test_a_branching_path_is_seen(self):
        case = notched_beam(dict(DAMAGING, length=6), layers=1, length=10)
        case['model']['specimen'] = dict(type='double-edge-notched', length=200, width=100, notch=25,
                                         element_size=6, force=1250)
        got, want = self.assert_same_peak(2, case)
        self.assert_near(got['imperfect_peak'], want['imperfect_peak'], 1e-4)

    @unless_sanitized
    def test_beta_and_its_split(self):
        got, want = self.by_petsc(2, 'form', notched_beam()), self.result('form', notched_beam())
        self.assert_near(got['beta'], want['beta'], absolute=1e-4)
        for part in 'deterministic', 'probabilistic':
            self.assert_near(got['dbeta_ds'][part], want['dbeta_ds'][part], 1e-3)

    def test_samples_are_shared_saved_and_resumed(self):
        words = '--samples', 3, '-o', self.folder / 'out'
        first = self.by_petsc(2, 'sample', cylinder(), *words)
        self.assertEqual(self.by_petsc(3, 'sample', cylinder(), *words, '--resume')['peak'], first['peak'])
        self.assert_near(first['peak']['mean'], self.result('sample', cylinder(), '--samples', 3)['peak']['mean'], 1e-5)

    def test_it_needs_no_launcher(self):
        done = run('peak', self.write(solid('prism')), '--solver', 'petsc', '--sizes', 2, '--json', env=MPI_ENVIRONMENT)
        self.assert_near(json.loads(done.stdout)['results'][0]['peak'], 13 / 6, 1e-5)


@unittest.skipIf(HAS_PETSC, 'built with PETSc')
class WithoutPetsc(ToolTest):
    def test_the_message_says_how_to_get_it(self):
        self.assert_refused('peak', solid('prism'), './bootstrap petsc', options=('--solver', 'petsc'))
