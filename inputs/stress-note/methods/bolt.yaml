title: Bolt in tension and shear
source: AISC 360, J3; not read in the original
text: Shear in a bolt lowers the tension that it can carry. The shear is also checked by itself.
inputs:
  diameter: {unit: mm, symbol: d, valid: [12 mm, 36 mm]} # an illustrative company limit
  tensile: {unit: MPa, symbol: F_nt, label: Nominal tensile stress}
  shearing: {unit: MPa, symbol: F_nv, label: Nominal shear stress}
  shear: {unit: kN, symbol: V, label: Ultimate shear, valid: [0 kN, any]}
  tension: {unit: kN, symbol: T, label: Ultimate tension, valid: [0 kN, any]}
steps:
  resistance: {value: 0.75, symbol: φ, label: Resistance factor}
  area: {value: =pi * diameter**2 / 4, symbol: A_b, label: Area of the shank}
  used: {value: =shear / (resistance * shearing * area), symbol: u, label: Share of the shear strength that is used}
  reduced:
    value: =min(1, 1.3 - used) * tensile
    symbol: F_r
    label: Tensile stress that the shear leaves
  strength: {value: =reduced * area, unit: kN, symbol: R_n, label: Nominal tensile strength}
  tension_margin:
    value: =resistance * strength / tension - 1
    margin: true
    symbol: MS_t
    label: Margin in tension
    mode: Tension with shear
  shear_margin: {value: =1 / used - 1, margin: true, symbol: MS_s, label: Margin in shear, mode: Shear}
examples:
  - source: AISC design example J.3 (second-hand)
    given: {diameter: 0.75 in, tensile: 90 ksi, shearing: 54 ksi, shear: 8 kip, tension: 23.4 kip}
    stated: {strength: 33.9 kip}
