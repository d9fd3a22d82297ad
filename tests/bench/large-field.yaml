# The notched specimen with a field of over 100,000 elements: `form` must run in under 4 GB.
fields:
  threshold:
    distribution: weibull
    shape: 4
    scale: 1.2e-4
    location: 1.0e-4
    correlation: {type: exponential, length: 30}
model:
  specimen: {type: single-edge-notched, length: 200, width: 100, notch: 25, element_size: 0.385, fine_width: 100, coarsest_size: 0.53, force: 5500}
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: gradient-damage
      young: 18000
      poisson: 0.2
      kappa0: threshold
      softening: {type: exponential, a: 0.96, b: 350}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 4
limit_state: peak - 1
