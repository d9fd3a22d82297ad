# The half-notched 50 mm beam of Grégoire, Rojas-Solano and Pijaudier-Cabot (2013). Units: N, mm, MPa.
# Measured: the dimensions, E, nu and the splitting strength. Assumed: the notch's width.
# Calibrated, on the peak load: the fracture energy. The peak is in kN at s = 1.
parameters: {gf: 0.05}
model:
  specimen:
    type: three-point-beam
    length: 175
    span: 125
    depth: 50
    notch: 25
    notch_width: 2
    element_size: 2 / s
    force: 1000
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: crack-band
      young: 37000
      poisson: 0.21
      kappa0: 3.9 / 37000
      fracture_energy: gf
      softening: {type: exponential}
      equivalent_strain: {type: rankine}
  path: {drop: 0.5}
