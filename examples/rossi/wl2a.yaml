# WL2A for Rossi's cylinders of concrete 1 (concrete1.csv), from the smallest of them. In mm and MPa.
sizes: [1, 2, 5]
parameters: {fc: 35, smallest: 4.8, cov: 0.208} # concrete 2 has 55.8, 5.1 and 0.196
law:
  type: wl2a
  loading: tension
  reference_size: 30 # the diameter, since there is no width
  slenderness: 2
  compressive_strength: fc # gives the modulus, by Rossi's formula
  scale_length: 200
  tested_size: 30
  reference_strength: smallest
  reference_cov: cov
  modulus_cov: 0.3
