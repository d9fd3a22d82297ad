# WL2A for the beams of tests.csv, from the second smallest, with Ghannoum's modulus and scale length.
# In mm and MPa.
sizes: [40, 93, 215, 500] # with no reference_size, these are the depths
law:
  type: wl2a
  loading: three-point # her Eq. 3.18 is nearer to "loading: pure-bending" with "origin: end"
  width: 40
  slenderness: 2.4
  modulus: 8.9
  scale_length: 100
  tested_size: 93
  reference_strength: 7.19
  reference_cov: 0.05
  modulus_cov: 0.3
