# The mean strength of a beam of any depth from three deterministic peaks, in mm, N and MPa.
# The material is made up: it starts to damage at 3 MPa.
sizes: [0.5, 1, 2, 5, 10, 50]
model:
  specimen: {type: three-point-beam, span: 400, depth: 100, element_size: 4, force: 1000}
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: 1e-4
      softening: {type: exponential, a: 0.99, b: 1000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 8
law:
  type: type1-statistical # f_inf, db, lp, r and ls are left out, so the model gives them
  reference_size: 100     # the depth at s = 1
  modulus: 24
  rve_size: 25            # the material's 3 MPa is the mean strength of a square of this side
