# An unnotched beam in four-point bending, 20 to 160 deep. Units: N, mm, MPa; all numbers are assumed.
# At a load of 1 the elastic stress at the bottom is 5.4 MPa. No element is larger than half the
# material's length.
sizes: [1, 2, 4, 8]
parameters: {load: 0.5, lc: 40}
fields:
  threshold: {distribution: weibull, shape: 8, scale: 1.0e-4, correlation: {type: gaussian, length: lc}}
model:
  specimen: {type: four-point-beam, span: 60, depth: 20, load_span: 30, force: 2400,
             element_size: "min(2.5, 5 / s)"}
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: threshold
      softening: {type: exponential, a: 0.99, b: 3000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 10
limit_state: peak - load
# For `predict`. The RVE is about as large as the correlation length.
law: {type: type1-statistical, reference_size: 20, modulus: 8, rve_size: 40}
