# WL2A for the dog-bones of tests.csv, from the smallest, with Ghannoum's modulus and scale length.
# As in her thesis, a dog-bone is taken as a bar with the section of its neck. In mm and MPa.
sizes: [1, 2, 4, 8, 16]
law:
  type: wl2a
  loading: tension
  reference_size: 60
  width: 100 # the thickness; any constant gives the same strengths
  slenderness: 2.5
  modulus: 7.5
  scale_length: 150
  tested_size: 60
  reference_strength: 2.97
  reference_cov: 0.064
  modulus_cov: 0.3
