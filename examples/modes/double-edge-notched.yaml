# Two notches, two failure modes. Units: N, mm, MPa; all numbers are assumed.
fields:
  threshold:
    distribution: weibull
    shape: 4
    scale: 1.2e-4
    location: 1.0e-4
    correlation: {type: exponential, length: 20}
model:
  specimen: {type: double-edge-notched, length: 160, width: 100, notch: 15, element_size: 4, force: 8000}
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
      length: 8
