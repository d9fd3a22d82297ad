"""Bodies in three dimensions."""
import json
import math
import resource
import statistics

from solids import DAMAGING, ELASTIC, ELEMENTS, SOLIDS, cylinder, notched_beam, solid
from tool import EXAMPLES, ToolTest, arrays, run, unless_sanitized

CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
# The corners that each further node lies amid, in the order that Abaqus and VTK share.
AMID = {'tet10': [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)],
        'hex20': [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)],
        'wedge15': [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]}
AMID['hex27'] = AMID['hex20'] + [(0, 7), (1, 6), (0, 5), (3, 6), (0, 2), (4, 6), (0, 6)]
AMID['wedge18'] = AMID['wedge15'] + [(0, 4), (1, 5), (2, 3)]
VTK_TYPES = dict(zip(ELEMENTS, (10, 24, 12, 25, 29, 13, 26, 32)))


def between(points, pair):
    return [statistics.fmean(points[k][axis] for k in pair) for axis in range(3)]


def abaqus(kind, corners, amid=(), rest=''):
    """One element."""
    points = [CORNERS[k] for k in corners]
    points += [between(points, pair) for pair in amid]
    nodes = ''.join(f'{k + 1}, {x}, {y}, {z}\n' for k, (x, y, z) in enumerate(points))
    tags = [str(k + 1) for k in range(len(points))]
    lines = ',\n'.join(', '.join(tags[k:k + 15]) for k in range(0, len(tags), 15))
    return f'*Node\n{nodes}*Element, type={kind}, elset=concrete\n7, {lines}\n{rest}'


def prism(element='hex20', material=ELASTIC, **more):
    """400 × 100 × 50, pulled along x."""
    specimen = dict(type='bar', length=400, width=100, element_size=50, element=element, force=5000)
    return dict(model=dict(specimen=specimen, extrude=50, materials=dict(concrete=material),
                           path=dict(until=dict(gauge=0.1)), **more))


def bent_prism(element, ends):
    """Between platens, by a couple at those two nodes."""
    model = prism(element, dict(ELASTIC, poisson=0))['model']
    del model['specimen']['force'], model['path']
    model['platens'] = [dict(group='left', fix=['x', 'y', 'z', 'rotation']), dict(group='right', force=[0, 1e-12, 0])]
    model['loads'] = [dict(at=at, force=[sign, 0, 0]) for at, sign in zip(ends, (1, -1))]
    return model


class Values(ToolTest):
    def test_peaks_against_an_independent_implementation(self):
        self.assert_values(SOLIDS, lambda args: args[0] != 'form' and 'tie' not in args[1])

    @unless_sanitized
    def test_ties_and_beta_against_an_independent_implementation(self):
        self.assert_values(SOLIDS, lambda args: args[0] == 'form' or 'tie' in args[1])

    def test_each_element_stretches_a_prism_by_hookes_law(self):
        for element in ELEMENTS:
            with self.subTest(element):
                got = self.result('peak', prism(element), '--sizes', 2)
                self.assert_near(got['peak'], 0.1 * 30000 / 800, 1e-7)
                self.assert_near(got['dpeak_ds'], -got['peak'] / 2, 1e-6)

    def test_a_tube_under_pressure_has_lames_stress(self):
        material = dict(ELASTIC, law='crack-band', kappa0=1e-4, fracture_energy=0.05, softening=dict(type='linear'),
                        equivalent_strain=dict(type='rankine'))
        tube = dict(specimen=dict(type='tube', radius=100, wall=20, length=20, angle=90, element_size=7),
                    materials=dict(concrete=material), loads=[dict(group='inner', pressure=1)],
                    supports=[dict(group=group, fix=axis) for group, axis in zip(('end', 'start', 'bottom'), 'xyz')])
        law = dict(type='effective-volume', modulus=8, reference_strength=3, reference_volume=1e4)
        got = self.result('predict', dict(law=law, model=tube))
        self.assert_near(got['strength'] / got['load_factor'], (120**2 + 100**2) / (120**2 - 100**2), 2e-3)

    def test_a_body_held_in_plane_strain_has_the_plane_beta(self):
        case = notched_beam(layers=1)
        case['model']['supports'] = [dict(group=face, fix='z') for face in ('front', 'back')]
        got = self.result('form', case, '--sizes', 1.5)
        del case['model']['supports'], case['model']['extrude']
        case['model'].update(plane='strain', thickness='width')
        want = self.result('form', case, '--sizes', 1.5)
        self.assert_near(got['beta'], want['beta'], absolute=1e-4)
        for part in 'deterministic', 'probabilistic':
            self.assert_near(got['dbeta_ds'][part], want['dbeta_ds'][part], 1e-3)

    @unless_sanitized
    def test_the_rates_of_beta_are_its_differences(self):
        def beta(*options):
            return self.result('form', notched_beam(), *options)['beta']
        got = self.result('form', notched_beam(), '--sensitivities')
        self.assert_near(got['dbeta_ds']['total'], (beta('--sizes', 1.01) - beta('--sizes', 0.99)) / 0.02, 0.01)
        self.assert_near(got['sensitivities']['parameters']['width'],
                         (beta('--set', 'width=40.2') - beta('--set', 'width=39.8')) / 0.4, 0.02)

    @unless_sanitized
    def test_every_law_has_the_rate_of_its_peak(self):
        plain = dict(DAMAGING, kappa0=1e-4)
        band = dict(ELASTIC, law='crack-band', kappa0=1e-4, fracture_energy=0.05, softening=dict(type='exponential'))
        for material in (dict(plain, law='nonlocal-damage', length=50),
                         dict(plain, law='nonlocal-damage', length=50, weights='stress-based'),
                         dict(plain, crack_closure=True),
                         dict(plain, softening=dict(type='mazars', a_t=0.9, b_t=1e4, a_c=1.1, b_c=1300),
                              equivalent_strain=dict(type='mazars')),
                         dict(band, equivalent_strain=dict(type='rankine'))):
            with self.subTest(material):
                case = dict(model=notched_beam(material, layers=1)['model'], parameters=dict(depth=100, width=40))
                below, got, above = self.results('peak', case, '--sizes', '0.999,1,1.001')
                self.assert_near(got['dpeak_ds'], (above['peak'] - below['peak']) / 0.002, 0.02)

    @unless_sanitized
    def test_a_chosen_mesh_in_plane_strain_has_the_plane_limit(self):
        case = dict(model=notched_beam(dict(DAMAGING, kappa0=1e-4), layers=1)['model'],
                    parameters=dict(depth=100, width=10))
        case['model'].update(supports=[dict(group=face, fix='z') for face in ('front', 'back')],
                             accuracy=dict(peak=0.005))
        got = self.result('peak', case)
        del case['model']['supports'], case['model']['extrude']
        case['model'].update(plane='strain', thickness='width', accuracy=dict(peak=5e-4))
        self.assert_near(got['peak'], self.result('peak', case)['peak'], 1.3 * got['discretization']['peak_error'])

    @unless_sanitized
    def test_the_containment_has_the_peak_of_its_axisymmetric_model(self):
        wall = (EXAMPLES / 'containment/wall.yaml').read_text()
        heights = [*range(0, 18001, 1200), 20000]
        self.write('*Node\n' + ''.join(f'{k + 1}, {7300 + k % 2 * 400}, {heights[k // 2]}\n' for k in range(34)) +
                   ''.join(f'*Element, type=CAX4, elset={f"lift{k}" if k < 16 else "concrete"}\n'
                           f'{k}, {2 * k - 1}, {2 * k}, {2 * k + 2}, {2 * k + 1}\n' for k in range(1, 17)), 'ring.inp')
        ring = (wall[:wall.index('  specimen:')] + '  mesh: ring.inp\n  plane: axisymmetric\n' +
                wall[wall.index('  materials:'):wall.index('  supports:')] +
                '  supports: [{at: {y: 0}, fix: [x, y]}]\n  loads: [{at: {x: 7300}, pressure: 1}]\n')
        self.assert_near(self.result('peak', wall, '--set', 'h=1600')['peak'],
                         self.result('peak', ring, '--adapt')['peak'], 2e-3)

    def test_the_tie_has_the_volume_of_a_quarter(self):
        self.assert_near(self.result('check', EXAMPLES / 'clement/tie.yaml')['mesh']['volume'], 50 * 50 * 680, 1e-9)


class Statistics(ToolTest):
    def test_effective_volumes_are_the_closed_forms(self):
        law = dict(type='effective-volume', modulus=8, reference_strength=3, reference_volume=1e4)
        got = self.result('predict', dict(law=law, sizes=[2], model=cylinder(ELASTIC, element_size=8)['model']))
        self.assert_near(got['volume'], math.pi * 30**2 * 120, 3e-3)
        for element in 'hex20', 'tet10', 'wedge15':
            for ends in ([200, 50, 0], [200, -50, 0]), ([200, 50, 0], [200, 50, 50]):
                with self.subTest(element=element, ends=ends):
                    got = self.result('predict', dict(law=law, model=bent_prism(element, ends)))
                    self.assert_near(got['volume'], 2e6 / 18, 1e-6)

    def test_the_other_volume_laws_in_pure_bending(self):
        model = bent_prism('tet10', ([200, 50, 0], [200, -50, 0]))
        for own, volume in ((dict(type='highly-stressed-volume', stress_share=0.6), 0.2 * 2e6),
                            (dict(type='wl2a', scale_length=80),
                             5000 / 18 * 80 * math.sqrt(2 * math.pi) * math.erf(200 / 80 / math.sqrt(2)))):
            law = dict(own, modulus=8, reference_strength=3, reference_volume=1e4)
            self.assert_near(self.result('predict', dict(law=law, model=model))['volume'], volume, 1e-3)

    @unless_sanitized
    def test_the_eight_steps_predict_a_peak_they_were_not_given(self):
        specimen = dict(type='three-point-beam', span=400, depth=100, element_size=8, force=1000)
        case = dict(sizes=[0.8], law=dict(type='type1-statistical', reference_size=100, modulus=24, rve_size=25),
                    model=dict(specimen=specimen, extrude=dict(length=16, layers=2),
                               materials=dict(concrete=dict(DAMAGING, kappa0=1e-4, length=8))))
        got = self.result('predict', case)
        calibration = got['calibration']
        self.assert_near(calibration['law']['ls'], 25 * calibration['weibull_integral']**(-1 / 3), 1e-6)
        self.assert_near(got['deterministic'] / calibration['stress_per_load'],
                         self.result('peak', case)['peak'], 0.004)

    def test_links_are_counted_in_the_volume(self):
        law = dict(type='nonlocal-weibull', modulus=24, rve_size=40, reference_strength=3)
        self.assert_near(self.result('predict', dict(prism(), law=law))['links'], 2e6 / 40**3, 1e-6)

    def test_a_resumed_sample_keeps_the_places_of_its_cracks(self):
        words = '--samples', 6, '-o', self.folder / 'out'
        first = self.result('sample', cylinder(), *words)
        self.assertEqual(self.result('sample', cylinder(), *words, '--resume'), first)
        self.assertTrue(0 < first['crack']['z']['mean'] < 60)

    @unless_sanitized
    def test_the_system_of_a_cylinder_against_sampling(self):
        system = self.result('form', cylinder(), '--modes')['system']
        self.assertGreater(system['modes'], 1)
        sampled = self.result('sample', cylinder(), '--method', 'is', '--samples', 200)
        self.assert_near(system['pf'], sampled['pf'], 0.5)  # first order; --sorm adds a third

    @unless_sanitized
    def test_samples_on_a_chosen_mesh_see_the_same_fields_when_it_is_halved(self):
        """Pilots that are not paired differ by the peak's whole scatter, and never settle."""
        got = self.result('sample', cylinder(length=30), '--adapt', '--samples', 4)
        self.assertLess(got['discretization']['peak_error'], 0.002)

    def test_a_law_on_a_solid_scales_three_dimensions(self):
        law = dict(type='type1-statistical', f_inf=3, db=1e-6, lp=1e-6, ls=1e-6, r=1, modulus=24)
        self.assert_near(self.result('predict', dict(prism(), law=law))['slope']['total'], -3 / 24, 1e-3)


class Files(ToolTest):
    def test_abaqus_elements_have_their_volumes(self):
        cube, wedge, corner = range(8), (0, 1, 3, 4, 5, 7), (0, 1, 3, 4)
        for kind, corners, amid, volume in (
                ('C3D8R', cube, (), 1), ('C3D20R', cube, AMID['hex20'], 1), ('C3D4', corner, (), 1 / 6),
                ('C3D10M', corner, AMID['tet10'], 1 / 6), ('C3D6', wedge, (), 0.5),
                ('C3D15', wedge, AMID['wedge15'], 0.5)):
            with self.subTest(kind):
                mesh = self.write(abaqus(kind, corners, amid), 'one.inp')
                self.assert_near(self.result('check', mesh)['mesh']['volume'], volume, 1e-12)

    def test_abaqus_faces_have_their_numbers(self):
        """Pressure on one face of a cube that rests on the opposite one."""
        for face, axis, side in (1, 2, 0), (2, 2, 1), (3, 1, 0), (4, 0, 1), (5, 1, 1), (6, 0, 0):
            self.write(abaqus('C3D8', range(8), rest=f'*Surface, name=face\n7, S{face}\n'), 'one.inp')
            ends = [[place * (k == axis) for k in range(3)] for place in (0, 1)]
            case = dict(model=dict(
                mesh='one.inp', materials=dict(concrete=dict(ELASTIC, poisson=0)),
                supports=[dict(at={'xyz'[axis]: 1 - side}, fix=['x', 'y', 'z'])],
                loads=[dict(group='face', pressure=-3)], path=dict(until=dict(gauge=1e-4)),
                gauge={'from': ends[0], 'to': ends[1], 'direction': 'xyz'[axis]}))
            self.assert_near(self.result('peak', case)['peak'], 1, 1e-8)

    def test_vtu_has_the_true_cells_in_vtks_order(self):
        for element in ELEMENTS:
            self.result('peak', prism(element), '-o', self.folder / element)
            data = arrays(self.folder / element / 'fields.vtu')
            with self.subTest(element):
                self.assertEqual(set(data['types']), {VTK_TYPES[element]})
                self.assert_near(min(data['stress_xx']), 7.5, 1e-5)
                cell = [data['Points'][3 * int(k):][:3] for k in data['connectivity'][:int(data['offsets'][0])]]
                for place, pair in zip(cell[::-1], AMID.get(element, [])[::-1]):
                    self.assertLess(math.dist(place, between(cell, pair)), 1e-3)

    def test_the_report_has_the_surface_and_a_cut(self):
        self.result('peak', solid('beam'), '-o', self.folder / 'out')
        for name in 'damage', 'damage-cut':
            self.assertGreater((self.folder / f'out/{name}.svg').read_text().count('<path'), 5)


class BadInput(ToolTest):
    def test_a_bad_element_is_named(self):
        for text, words in (
                (abaqus('C3D8', (4, 5, 6, 7, 0, 1, 2, 3)), ('element 7', 'inverted')),
                (abaqus('C3D8', (0, 1, 3, 2, 4, 5, 7, 6)), ('element 7',)),
                (abaqus('C3D4', (0, 1, 2, 3)), ('element 7',)),
                (abaqus('C3D5', (0, 1, 2, 3, 4)), ('one.inp:8', 'element 7', 'C3D5'))):
            with self.subTest(words):
                self.assert_refused('check', self.write(text, 'one.inp'), 'one.inp', *words)

    def test_what_belongs_to_a_plane_is_refused_with_its_line(self):
        for change, words in ((('  supports:', '  thickness: 5\n  supports:'), ('case.yaml:14', 'thickness')),
                              (('  supports:', '  plane: strain\n  supports:'), ('case.yaml:14', 'plane')),
                              (('  supports:', '  extrude: 5\n  supports:'), ('case.yaml:14', 'extrude')),
                              (('[0, -700, 0]', '[0, -700]'), ('case.yaml:19', 'three components'))):
            with self.subTest(words):
                self.assert_refused('peak', solid('beam', change), *words)

    def test_a_body_that_can_slide_along_z_is_a_mechanism(self):
        done = run('peak', self.write(solid('beam', ('    - {group: front, fix: [z]}\n', ''))))
        self.assertNotEqual(done.returncode, 0)
        self.assertIn('along z', done.stderr + done.stdout)

    def test_specimens_are_checked(self):
        tube = dict(type='tube', radius=100, wall=10, length=100, element_size=20, force=1)
        for specimen, word in ((dict(tube, angle=45), 'angle'), (dict(tube, lifts=2.5), 'lifts'),
                               (dict(tube, lifts=3, lift_height=40), 'lift_height'), (dict(tube, wall=0), 'wall')):
            self.assert_refused('check', dict(model=dict(specimen=specimen, materials=dict(all=ELASTIC))), word)

    @unless_sanitized
    def test_a_run_that_cannot_fit_is_refused_at_once(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        case = self.write(cylinder(element_size=3, coarsest_size=3))
        checked = json.loads(run('check', case, '--json', preexec_fn=limit).stdout)['results'][0]
        self.assertGreater(checked['memory_gb'], 1.1)
        done = run('peak', case, preexec_fn=limit)
        self.assertEqual(done.returncode, 1)
        for word in 'out of memory', 'coarser', '--solver petsc':
            self.assertIn(word, done.stderr)
