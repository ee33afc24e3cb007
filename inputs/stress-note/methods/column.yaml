title: Flexural buckling of a steel column
source: AISC 360, E3; not read in the original
text: |
  A stocky column yields, and a slender one buckles elastically. The curve between the two allows
  for residual stress and crookedness. It does not cover local or torsional buckling.
inputs:
  area: {unit: mm^2, symbol: A_g, label: Gross area}
  radius: {unit: mm, symbol: r, label: Least radius of gyration}
  length: {unit: mm, symbol: L_c, label: Effective length}
  yield_strength: {unit: MPa, symbol: F_y}
  modulus: {unit: GPa, symbol: E, label: Elastic modulus}
  load: {unit: kN, symbol: P_u, label: Ultimate compression, valid: [0 kN, any]}
steps:
  slenderness: {value: =length / radius, symbol: λ}
  euler: {value: =pi**2 * modulus / slenderness**2, unit: MPa, symbol: F_e, label: Elastic buckling stress}
  ratio: {value: =yield_strength / euler, symbol: ρ, label: Yield strength over buckling stress}
  critical:
    value: =where(ratio <= 2.25, 0.658**ratio * yield_strength, 0.877 * euler)
    symbol: F_cr
    label: Critical stress
  strength: {value: =0.9 * critical * area, unit: kN, symbol: P_d, label: Design strength}
  margin: {value: =strength / load - 1, margin: true, symbol: MS, label: Margin of safety, mode: Buckling}
examples:
  - source: AISC design example E.1A (second-hand)
    given: {area: 38.8 in^2, radius: 3.76 in, length: 30 ft, yield_strength: 50 ksi, modulus: 29000 ksi, load: 840 kip}
    stated: {strength: 893 kip}
