"""A bar with a random field, small enough to be sampled in tests. Its peak is a stress."""


def random_bar(correlation=None, **field):
    material = {'law': 'gradient-damage', 'young': 30000, 'poisson': 0.2,
                'kappa0': 'strength / 30000', 'length': 20,
                'softening': {'type': 'exponential', 'a': 0.99, 'b': 2000},
                'equivalent_strain': {'type': 'modified-von-mises', 'ratio': 10}}
    return {
        'fields': {'strength': {'distribution': 'weibull', 'mean': 3, 'cov': 0.1, **field,
                                'correlation': correlation or {'type': 'gaussian', 'length': 60}}},
        'model': {'specimen': {'type': 'bar', 'length': 120, 'width': 10, 'element_size': 10,
                               'fine_width': 120, 'force': 100},
                  'plane': 'stress', 'thickness': 10, 'materials': {'concrete': material}},
        'limit_state': 'peak - 2.4'}
