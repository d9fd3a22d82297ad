# The tie of Clément (1987), as given by Ghannoum (2017): 100 × 100 × 680, pulled by its one bar.
# A quarter of the section is modelled. Units: N, mm, MPa; the peak is the whole tie's force in kN.
# doc/solids.md says what is assumed.
parameters: {layers: 34, force: 15}
fields:
  strength: {distribution: normal, mean: 2.2, std: 0.2, correlation: {type: gaussian, scale_of_fluctuation: 500}}
model:
  mesh: section.inp
  extrude: {length: 680, layers: layers}
  materials:
    concrete:
      law: gradient-damage
      young: 30000
      poisson: 0.2
      kappa0: strength / 30000
      softening: {type: exponential}
      fracture_energy: 0.06
      equivalent_strain: {type: mazars}
      length: 25
    steel: {law: elastic, young: 2e5, poisson: 0.3}
    bond: {law: elastic, young: 230, poisson: 0.2} # passes on 95 % of the force within 278 mm
  supports:
    - {at: {x: 0}, fix: x}
    - {at: {y: 0}, fix: y}
    - {at: {x: [0, 4.431], y: [0, 4.431], z: 0}, fix: z}
  loads:
    - {at: {x: [0, 4.431], y: [0, 4.431], z: 680}, force: [0, 0, 250]}
limit_state: peak - force
