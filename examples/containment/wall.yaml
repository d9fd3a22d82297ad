# A quarter of the VeRCoRs containment's wall, as the plain concrete tube of Ghannoum (2017), section 4.4.2.
# Units: N, mm, MPa. The peak is the inner pressure in MPa. doc/solids.md says what is assumed.
parameters:
  h: 400 # the elements' size
  scatter: 0.1 # the CoV of the reduction
variables:
  pressure: {distribution: gumbel, mean: 0.1, cov: 0.1}
  reduction: {distribution: lognormal, mean: 0.64, cov: scatter} # of the splitting strengths; WL2A gives 3.06 / 4.78
fields:
  # In standard deviations; each lift has its own mean and scatter, below.
  u: {distribution: normal, mean: 0, std: 1, correlation: {type: gaussian, length: 400, regions: independent}}
model:
  specimen: {type: tube, radius: 7300, wall: 400, length: 20000, lifts: 15, lift_height: 1200,
             angle: 90, element_size: h, coarsest_size: h}
  materials:
    # Her Table 4.4, from the base up. The moduli are corrected to 20 °C by her Eq. 4.14.
    lift1: &lift
      law: gradient-damage
      young: 33060
      poisson: 0.2
      kappa0: reduction * (4.7 + 0.25 * u) / 33060
      softening: {type: mazars, a_t: 0.9, b_t: 1e4, a_c: 1.1, b_c: 1300}
      equivalent_strain: {type: mazars}
      length: 400
    lift2: {<<: *lift, young: 30240, kappa0: reduction * (3.7 + 0.10 * u) / 30240}
    lift3: {<<: *lift, young: 35890, kappa0: reduction * (3.7 + 0.17 * u) / 35890}
    lift4: {<<: *lift, young: 35960, kappa0: reduction * (4.9 + 0.21 * u) / 35960}
    lift5: {<<: *lift, young: 35460, kappa0: reduction * (5.0 + 0.21 * u) / 35460}
    lift6: {<<: *lift, young: 36210, kappa0: reduction * (4.0 + 0.23 * u) / 36210}
    lift7: {<<: *lift, young: 35160, kappa0: reduction * (4.2 + 0.10 * u) / 35160}
    lift8: {<<: *lift, young: 34660, kappa0: reduction * (4.8 + 0.20 * u) / 34660}
    lift9: {<<: *lift, young: 38220, kappa0: reduction * (4.3 + 0.15 * u) / 38220}
    lift10: {<<: *lift, young: 36640, kappa0: reduction * (3.9 + 0.42 * u) / 36640}
    lift11: {<<: *lift, young: 36290, kappa0: reduction * (4.3 + 0.35 * u) / 36290}
    lift12: {<<: *lift, young: 40370, kappa0: reduction * (4.3 + 0.43 * u) / 40370}
    lift13: {<<: *lift, young: 46850, kappa0: reduction * (4.5 + 0.15 * u) / 46850}
    lift14: {<<: *lift, young: 34360, kappa0: reduction * (4.1 + 0.15 * u) / 34360}
    lift15: {<<: *lift, young: 38040, kappa0: reduction * (3.6 + 0.21 * u) / 38040}
    concrete: {law: elastic, young: 37000, poisson: 0.2} # the top 2 m, for which there are no data
  supports:
    - {group: bottom, fix: [x, y, z]}
    - {group: start, fix: y}
    - {group: end, fix: x}
  loads:
    - {group: inner, pressure: 1}
limit_state: peak - pressure
