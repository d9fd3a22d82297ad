# Rossi's own law for his cylinders. It is for strengths in MPa.
sizes: [1, 2, 5]
parameters: {fc: [35, 55.8]}
law: {type: rossi, reference_size: 30, slenderness: 2, aggregate_size: 20, compressive_strength: fc}
