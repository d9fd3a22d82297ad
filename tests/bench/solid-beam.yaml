# A notched beam in three-point bending, 100 deep and 50 thick. Units: N, mm, MPa.
parameters:
  h: 5.2       # the elements at the notch; this gives 100,000 unknowns
  layers: 9
  load: 0.55
fields:
  strength:
    distribution: weibull
    mean: 3
    cov: 0.15
    correlation: {type: gaussian, length: 30}
model:
  specimen: {type: three-point-beam, span: 400, depth: 100, notch: 30, notch_width: 5, bearing: 20,
             element_size: h, coarsest_size: 2.5 * h, force: 2500}
  extrude: {length: 50, layers: layers}
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: strength / 30000
      softening: {type: exponential, a: 0.99, b: 1000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 8
limit_state: peak - load
