"""--adapt for bodies that can break in many places, and for samples."""
import math

from tool import EXAMPLES, ToolTest, unless_sanitized

BEAMS = EXAMPLES / 'three-decades/beams.yaml'
BEAM = EXAMPLES / 'modes/beam.yaml'
STRENGTH = '--modes', '--target-beta', 3.8, '--solve', 'load'


class Ridges(ToolTest):
    @unless_sanitized
    def test_the_strength_s_slope_against_a_difference(self):
        below, here, above = (row['solved'] for row in
                              self.results('form', BEAM, '--adapt', '--sizes', '3,4.5,6.75', *STRENGTH))
        slope = here['slope']
        simpson = (below['slope']['total'] + 4 * slope['total'] + above['slope']['total']) / 6
        self.assert_near(simpson, math.log(above['value'] / below['value']) / math.log(6.75 / 3), 0.05)
        self.assert_near(slope['local'] + slope['weakest_link'], slope['total'], 1e-9)
        self.assertTrue(3 < here['weakest_link_size'] < 6.75)
        self.assertLess(below['slope']['local'], below['slope']['weakest_link'])
        self.assertGreater(above['slope']['local'], above['slope']['weakest_link'])

    def test_against_planes_on_a_fixed_mesh(self):
        """The two share only the model: one sums multinormal integrals, the other Rice's rate."""
        chosen, fixed = (self.result('form', BEAM, '--modes', '--sizes', 2, '--set', 'load=0.324', *more)
                         for more in (['--adapt'], []))
        self.assert_near(chosen['system']['beta'], fixed['system']['beta'], absolute=0.05)
        self.assertGreater(chosen['modes'][0]['places'], 2)

    def test_a_plate_in_even_tension(self):
        """Its corners, its loaded end and its free edges all count. A corner's β is not an edge's."""
        plate = (EXAMPLES / 'modes/bar.yaml').read_text().replace('1.25, force: 187.5', '100, force: 15000')
        options = '--adapt', '--set', 'lc=30', '--set', 'load=0.58', '--sizes', 1
        system = self.result('form', plate, *options, '--modes')['system']
        sample = self.result('sample', plate, *options, '--method', 'is', '--samples', 300)
        self.assert_near(system['pf'], sample['pf'], 3 * sample['pf_cov'])

    @unless_sanitized
    def test_two_notches_are_two_modes(self):
        got = self.result('form', EXAMPLES / 'modes/double-edge-notched.yaml', '--adapt', '--modes', '--sizes', 1.5)
        self.assertEqual(got['system']['modes'], 2)
        self.assert_near(got['system']['pf'], 2 * got['pf'], 0.03)


class OtherVerbs(ToolTest):
    def test_a_sample_of_a_scaled_body_has_the_converged_peak_as_its_mean(self):
        """With no field and next to no scatter, every sample is the body at its mean."""
        case = BEAMS.read_text().replace('fields:\n  threshold', 'variables:\n  threshold').replace(
            'shape: 24', 'shape: 5000').replace(', correlation: {type: gaussian, length: 40}', '')
        options = '--set', 'notch=2', '--sizes', 10
        peak = self.result('peak', case, *options)
        sample = self.result('sample', case, *options, '--samples', 4, '--method', 'lhs')
        self.assert_near(sample['peak']['mean'], peak['peak'], 0.002)
        self.assertLessEqual(sample['discretization']['peak_error'], 0.002)

    @unless_sanitized
    def test_importance_sampling_agrees_with_the_system(self):
        options = '--adapt', '--set', 'load=0.45', '--sizes', 1
        system = self.result('form', BEAM, *options, '--modes')['system']
        sample = self.result('sample', BEAM, *options, '--method', 'is', '--samples', 1000)
        self.assert_near(system['pf'], sample['pf'], 3 * sample['pf_cov'])  # the CoV is of the estimate
        self.assertLess(sample['pf_cov'], 0.1)

    def test_predict_reports_its_mesh(self):
        chosen, fixed = (self.result('predict', BEAM, '--sizes', 4, *more) for more in (['--adapt'], []))
        self.assertLessEqual(chosen['discretization']['peak_error'], 0.002)
        self.assert_near(chosen['strength'], fixed['strength'], 0.02)
