"""`sample` and `form` on models with fields of every kind."""
import math
import statistics

from random_bar import random_bar
from tool import EXAMPLES, ToolTest


class SampleModel(ToolTest):
    def sample(self, case, *options, **more):
        return self.result('sample', case, '--threads', 1, *options, **more)

    def test_a_nearly_uniform_field_gives_the_peak_its_own_law(self):
        """The bar then breaks at its strength, so all is known in closed form."""
        case = random_bar({'type': 'gaussian', 'length': 3000}, distribution='normal')
        pf = math.erfc(math.sqrt(2)) / 2
        for method, samples in ('lhs', 100), ('is', 100), ('subset', 60):
            row = self.sample(case, '--method', method, '--samples', samples)
            peak = row['peak']
            self.assertEqual(row['failed_runs'], 0)
            self.assert_near(row['pf'], pf, absolute=4 * row['pf'] * row['pf_cov'])
            self.assert_near(peak['mean'], 3, absolute=4 * peak['mean_std_error'])
            self.assert_near(peak['std'], 0.3, relative=0.3)
            if method == 'lhs':
                self.assert_near(peak['std'], statistics.stdev(peak['values']), relative=1e-9)
                self.assert_near(peak['median'], statistics.median(peak['values']), relative=1e-9)
                self.assert_near(peak['q05'], 3 - 1.645 * 0.3, absolute=0.03)

    def test_the_crack_forms_in_the_weak_part(self):
        case = random_bar(cov=0.02)
        model = case['model']
        model['specimen']['weak_length'] = 20
        model['materials']['weak'] = {**model['materials']['concrete'],
                                      'kappa0': '0.7 * strength / 30000'}
        for realisation in 'cholesky', 'kl', 'grid':
            row = self.sample(case, '--samples', 4, '--realisation', realisation)
            self.assertLess(max(map(abs, row['crack']['x']['values'])), 10)
            self.assertLess(row['realisation']['correlation_error'], 0.01)

    def test_an_impossible_material_is_a_lost_run_not_a_failure(self):
        case = random_bar({'type': 'gaussian', 'length': 3000}, distribution='normal', cov=0.1)
        case['variables'] = {'nu': {'distribution': 'uniform', 'lower': 0, 'upper': 0.625}}
        case['model']['materials']['concrete']['poisson'] = 'nu'
        case['limit_state'] = 'peak - 1'
        row = self.sample(case, '--samples', 10, '--method', 'lhs')
        self.assertEqual((row['samples'], row['failed_runs'], row['failures']), (10, 2, 0))
        self.assertEqual(len(row['peak']['values']), 8)
        self.assertIn('poisson', ' '.join(row['warnings']))

    def test_a_lost_path_is_retried_and_then_counted(self):
        case = random_bar()
        case['variables'] = {'x': {'distribution': 'uniform', 'lower': 0, 'upper': 1}}
        case['model']['materials']['concrete']['kappa0'] = 'if(x < 0.25, 1e200, strength / 30000)'
        case['limit_state'] = 'peak - 100'
        row = self.sample(case, '--samples', 8, '--method', 'lhs')
        self.assertEqual((row['retried_runs'], row['failed_runs'], row['evaluations']), (2, 2, 10))
        self.assertEqual(row['pf_bounds'], {'lower': 0.75, 'upper': 1})

    def test_a_block_is_the_weakest_of_its_rves(self):
        case = random_bar({'type': 'blocks', 'size': [40, 10], 'rve_size': 10})
        case['fields']['strength'].update(shape=12, scale=3)
        del case['fields']['strength']['mean'], case['fields']['strength']['cov']
        for row in self.results('check', case, '--sizes', '1,3'):
            field, links = row['fields']['strength'], 4 * row['s'] ** 2
            self.assert_near(field['rves_per_block'], links, relative=1e-9)
            self.assert_near(field['mean'], 3 * math.gamma(13 / 12) * links ** (-1 / 12), relative=1e-9)
        self.assertEqual(self.sample(case, '--samples', 2)['realisation']['normals'], 3)

    def assert_size_rate(self, case):
        """On a notched specimen, whose failure has one place."""
        case['model']['specimen'] = {'type': 'single-edge-notched', 'length': 80, 'width': 40,
                                     'notch': 10, 'element_size': 8, 'force': 400}
        case['limit_state'] = f'peak - {0.8 * self.result("peak", case, "--sizes", 1.2)["peak"]}'
        before, at, after = self.results('form', case, '--sizes', '1.19,1.2,1.21', '--threads', 1)
        self.assert_near(at['dbeta_ds']['total'], (after['beta'] - before['beta']) / 0.02, relative=0.01)
        self.assertGreater(abs(at['dbeta_ds']['probabilistic']), 0.02 * abs(at['dbeta_ds']['total']))

    def test_the_size_rate_of_weibull_blocks(self):
        self.assert_size_rate(random_bar({'type': 'blocks', 'size': 20, 'rve_size': 10}, cov='0.1 * s'))

    def test_the_size_rate_of_grafted_blocks(self):
        self.assert_size_rate(random_bar({'type': 'blocks', 'size': 20, 'rve_size': 10},
                                         distribution='grafted', modulus=24, graft_probability=1e-3))

    def test_the_size_rate_of_anisotropic_cross_correlated_fields(self):
        case = random_bar({'type': 'exponential', 'scale_of_fluctuation': [30, '10 * sqrt(s)']})
        case['fields']['young'] = {**case['fields']['strength'], 'mean': 30000}
        case['model']['materials']['concrete']['young'] = 'young'
        case['correlation'] = [['strength', 'young', '0.5 / s']]
        self.assert_size_rate(case)

    def test_wl2a_lowers_the_mean_and_keeps_the_cov(self):
        """With a scale length far beyond the bar, the effective volume is its whole volume."""
        case = random_bar(reduction='wl2a')
        self.assert_refused('check', case, 'reduction', 'wl2a')
        case['law'] = {'type': 'wl2a', 'modulus': 10, 'scale_length': 1e6, 'reference_strength': 3,
                       'reference_volume': 1000}
        for row in self.results('check', case, '--sizes', '1,3'):
            field = row['fields']['strength']
            self.assert_near(field['mean'], 3 * (12 * row['s'] ** 2) ** -0.1, relative=1e-4)
            self.assert_near(field['std'], 0.1 * field['mean'], relative=1e-9)
        case['law']['scale_length'] = 30
        self.assert_size_rate(case)

    def test_the_scale_of_fluctuation_is_the_integral_of_the_kernel(self):
        for kernel, integral in ('exponential', 2), ('gaussian', math.pi ** 0.5), ('sinc', math.pi):
            row = self.result('check', random_bar({'type': kernel, 'scale_of_fluctuation': [50, 20]}))
            for got, want in zip(row['fields']['strength']['correlation_lengths'], (50, 20)):
                self.assert_near(got * integral, want, relative=1e-12)

    def test_regions_can_be_independent(self):
        """A field that is all but uniform has one mode in each region that is on its own."""
        for regions, modes in ('correlated', 1), ('independent', 2):
            case = random_bar({'type': 'gaussian', 'length': 1e5, 'regions': regions})
            case['model']['specimen']['weak_length'] = 40
            case['model']['materials']['weak'] = case['model']['materials']['concrete']
            row = self.sample(case, '--samples', 2, '--realisation', 'kl')
            self.assertEqual(row['realisation']['normals'], modes)

    def test_the_strength_of_koides_beams_falls_with_the_span(self):
        short, long = self.results('sample', EXAMPLES / 'koide/koide.yaml', '--method', 'lhs',
                                   '--samples', 6, '--set', 'bending_span=200,600')
        self.assertLess(long['peak']['mean'], short['peak']['mean'])

    def test_bad_fields_are_refused(self):
        for correlation, word in [
                ({'type': 'gaussian'}, 'length'),
                ({'type': 'gaussian', 'length': [1, 2, 3]}, 'each of the 2 axes'),
                ({'type': 'gaussian', 'length': []}, 'one length'),
                ({'type': 'gaussian', 'length': [1, -2]}, 'positive'),
                ({'type': 'gaussian', 'length': 1e-200}, 'too small'),
                ({'type': 'gaussian', 'length': 1, 'scale_of_fluctuation': 2}, 'not both'),
                ({'type': 'gaussian', 'length': 1, 'rve_size': 2}, 'rve_size'),
                ({'type': 'gaussian', 'length': 1, 'regions': 'apart'}, 'independent'),
                ({'type': 'blocks', 'size': 1e-9}, 'blocks along an axis'),
                ({'type': 'blocks', 'size': 20, 'rve_size': 50}, 'at least one RVE')]:
            self.assert_refused('check', random_bar(correlation), word, 'case.yaml:')
        self.assert_refused('check', random_bar({'type': 'blocks', 'size': 20, 'rve_size': 5},
                                                distribution='normal'), 'weibull or grafted')
        case = {**random_bar(), 'variables': {'x': {'distribution': 'normal', 'mean': 1, 'std': 1}},
                'correlation': [['x', 'strength', 0.3]]}
        self.assert_refused('check', case, 'cannot be paired with a field')
