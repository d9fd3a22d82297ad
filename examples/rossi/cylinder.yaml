# Rossi's cylinders of concrete 1 (concrete1.csv) as solids with a random field. Units: N, mm, MPa.
# The peak is the nominal strength. doc/solids.md says what is assumed.
sizes: [1, 2, 5]
parameters: {h: 16, mean: 5.7, cov: 0.23}
fields:
  strength: {distribution: weibull, mean: mean, cov: cov, correlation: {type: gaussian, length: 30}}
model:
  specimen: {type: cylinder, diameter: 30, length: 60, element_size: h / s, coarsest_size: h / s, force: pi * 15^2}
  materials:
    concrete:
      law: gradient-damage
      young: 35600
      poisson: 0.2
      kappa0: strength / 35600
      softening: {type: exponential, a: 0.99, b: 3000}
      equivalent_strain: {type: mazars}
      length: 20
limit_state: peak - 2
