"""Cases in three dimensions. Units: N, mm, MPa."""
from structures import changed
from tool import SOURCE

SOLIDS = SOURCE / 'tests/reference/solids'
ELEMENTS = 'tet4', 'tet10', 'hex8', 'hex20', 'hex27', 'wedge6', 'wedge15', 'wedge18'
ELASTIC = dict(law='elastic', young=30000, poisson=0.2)
DAMAGING = dict(ELASTIC, law='gradient-damage', kappa0='strength / 30000', length=20,
                softening=dict(type='exponential', a=0.99, b=2000),
                equivalent_strain=dict(type='modified-von-mises', ratio=10))
FIELD = dict(distribution='weibull', mean=3, cov=0.15, correlation=dict(type='gaussian', length=40))


def solid(name, *changes):
    return changed((SOLIDS / f'{name}.yaml').read_text(), ('mesh: ', f'mesh: {SOLIDS}/'), *changes)


def notched_beam(material=DAMAGING, **extrude):
    """About 100 elements, with a random field."""
    specimen = dict(type='three-point-beam', span=250, depth='depth', notch=30, notch_width=10, element_size=18,
                    coarsest_size=45, force=5000)
    return dict(parameters=dict(depth=100, width=40), fields=dict(strength=FIELD), limit_state='peak - 0.55',
                model=dict(specimen=specimen, extrude=dict(dict(length='width', layers=2), **extrude),
                           materials=dict(concrete=material)))


def cylinder(material=DAMAGING, **specimen):
    """Its peak is about the stress."""
    return dict(fields=dict(strength=FIELD), limit_state='peak - 2', model=dict(
        specimen=dict(dict(type='cylinder', diameter=30, length=60, element_size=15, force='pi * 15^2'), **specimen),
        materials=dict(concrete=material)))
