# Random blocks (Bažant et al. 2007) in a bar under tension. The blocks grow with the bar, so a larger
# bar has the same number of random values, each the weakest of more RVEs. Units: N, mm, MPa.
sizes: [1, 2, 4]
fields:
  strength:
    distribution: weibull # of one RVE
    mean: 3
    cov: 0.1
    correlation: {type: blocks, size: [25, 20], rve_size: 15}
model:
  specimen: {type: bar, length: 200, width: 20, element_size: 5, fine_width: 200, force: 1000}
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: strength / 30000
      softening: {type: exponential, a: 0.99, b: 2000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 20
limit_state: peak - 2
