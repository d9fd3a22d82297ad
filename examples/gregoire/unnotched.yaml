# The unnotched beams of Grégoire, Rojas-Solano and Pijaudier-Cabot (2013), 50 to 400 mm deep, with
# the material of half-notched.yaml. Nothing is calibrated here. Units: N, mm, MPa.
# The force makes the peak the flexural strength, 3 F span/(2 thickness depth^2), in MPa.
sizes: [1, 2, 4, 8]
model:
  specimen:
    type: three-point-beam
    length: 175
    span: 125
    depth: 50
    element_size: 2 # an odd number under the load, so that one column is in the middle
    force: 2000 / 3
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: crack-band
      young: 37000
      poisson: 0.21
      kappa0: 3.9 / 37000
      fracture_energy: 0.05
      softening: {type: exponential}
      equivalent_strain: {type: rankine}
