title: Lug and pin in double shear
source: AFFDL-TR-69-42, chapter 9; not read in the original
text: |
  A lug sits between the two ears of a fork, and is pulled along its axis. The user reads its
  efficiency *K* off the manual's curve. The pin's bending strength is taken before the manual's
  redistribution of the load. The net section, the bush and the ears are not checked here.

  ![The lug between the ears of the fork](lug.svg)
inputs:
  load: {unit: kN, symbol: P, label: Ultimate load, valid: [0 kN, any]}
  hole: {unit: mm, symbol: D, label: Diameter of the hole}
  thickness: {unit: mm, symbol: t, label: Thickness of the lug}
  efficiency: {symbol: K, label: Efficiency in bearing}
  strength: {unit: MPa, symbol: F_tu, label: Tensile strength of the lug}
  pin: {unit: mm, symbol: d, label: Diameter of the pin}
  pin_shear: {unit: MPa, symbol: F_su, label: Shear strength of the pin}
  pin_strength: {unit: MPa, symbol: F_tp, label: Tensile strength of the pin}
  shape: {symbol: k_b, label: Plastic bending factor of the pin}
  ear: {unit: mm, symbol: t_1, label: Thickness of an ear}
  gap: {unit: mm, symbol: g, label: Gap beside the lug}
steps:
  bearing: {value: =efficiency * strength * hole * thickness, unit: kN, symbol: P_br, label: Bearing strength}
  shear: {value: =pi * pin**2 * pin_shear / 2, unit: kN, symbol: P_s, label: Shear strength}
  arm: {value: =ear / 2 + gap + thickness / 4, symbol: b, label: Arm of the pin}
  bending: {value: =pi * shape * pin**3 * pin_strength / (16 * arm), unit: kN, symbol: P_b, label: Bending strength}
  bearing_margin: {value: =bearing / load - 1, margin: true, symbol: MS_br, label: Margin in bearing, mode: Bearing}
  shear_margin: {value: =shear / load - 1, margin: true, symbol: MS_s, label: Margin in shear, mode: Pin shear}
  bending_margin: {value: =bending / load - 1, margin: true, symbol: MS_b, label: Margin in bending, mode: Pin bending}
examples:
  - source: AFFDL-TR-69-42, section 9.6 (second-hand)
    given:
      load: 30 kip # not of the example; no stated figure depends on it
      hole: 1 in
      thickness: 0.75 in
      efficiency: 1.33
      strength: 77 ksi
      pin: 0.75 in
      pin_shear: 82 ksi
      pin_strength: 125 ksi
      shape: 1.56
      ear: 0.5 in
      gap: 0.1 in
    stated: {bearing: 77000 lbf, shear: 72400 lbf, bending: 30100 lbf}
    tolerance: 0.3 % # the published figures are rounded
