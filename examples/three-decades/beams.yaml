# Beams in four-point bending, with and without a notch, from 10 mm to 10 m deep.
# Units: N, mm, MPa; all numbers are assumed. At a load of 1 the nominal bending stress is 5.4 MPa.
#   betascale form examples/three-decades/beams.yaml --modes --target-beta 3.8 --solve load
sizes: [1, 3, 10, 30, 100, 300, 1000]
parameters: {notch: [0, 2], load: 0.4}
fields:
  threshold: {distribution: weibull, shape: 24, scale: 1.0e-4, correlation: {type: gaussian, length: 40}}
model:
  specimen: {type: four-point-beam, span: 30, depth: 10, load_span: 15, force: 1200,
             notch: notch, notch_width: 0.002}
  accuracy: {beta: 0.02}
  plane: stress
  thickness: 50
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: threshold
      softening: {type: exponential, a: 1, b: 3000}
      equivalent_strain: {type: modified-von-mises, ratio: 10}
      length: 10
limit_state: peak - load
