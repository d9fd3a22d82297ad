# A tie cast in parts: the strength and the stiffness vary together, more slowly along the tie than
# across it, and the middle part is independent of the rest. Units: N, mm, MPa.
fields:
  strength:
    distribution: lognormal
    mean: 3
    cov: 0.12
    correlation: &within_a_lift {type: gaussian, length: [120, 40], regions: independent}
  stiffness:
    distribution: lognormal
    mean: 30000
    cov: 0.06
    correlation: *within_a_lift
correlation: [[strength, stiffness, 0.6]]
model:
  specimen: {type: bar, length: 300, width: 60, weak_length: 100, element_size: 10, fine_width: 300, force: 3000}
  plane: stress
  thickness: 50
  materials:
    concrete: &concrete
      law: gradient-damage
      young: stiffness
      poisson: 0.2
      kappa0: strength / stiffness
      softening: {type: exponential, a: 0.99, b: 2000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 20
    weak: *concrete
limit_state: peak - 2.3
