# The three four-point beams of Koide et al. (2000): section 100 x 100, shear spans 200, and a
# bending span of 200, 400 or 600. Units: N, mm, MPa. The force makes `peak` the flexural strength.
# The field is Ghannoum's (2017) for these tests. Assumed here: the elastic constants, the softening
# and the internal length. Nothing was fitted to the measured strengths.
parameters: {bending_span: [200, 400, 600], fluctuation: 500}
fields:
  strength:
    distribution: lognormal
    mean: 2.9
    cov: 0.14
    correlation: {type: gaussian, scale_of_fluctuation: fluctuation}
model:
  specimen:
    type: four-point-beam
    span: bending_span + 400
    load_span: bending_span
    depth: 100
    element_size: 10
    fine_width: bending_span + 120
    force: 10000 / 6
  plane: stress
  thickness: 100
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: strength / 30000
      softening: {type: exponential, a: 0.99, b: 2000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 20
limit_state: peak - 3.5
