parameters:
  spar_factor: {value: 1.45, label: Factor of safety of the spar, symbol: SF_d, source: Illustrative}

analyses:
  coupons:
    kind: allowables
    title: Spar material
    data: data/coupons.csv

  spar:
    kind: safety_factor
    title: Wing spar
    purpose: The spar is sized to the B-basis of its coupons. Its failure probability counts the strengths below that value too.
    factor: =spar_factor
    stress_cv: 10 %
    strength_cv: =coupons.cv
    allowable_ratio: =coupons.b_basis / coupons.mean

  joint:
    kind: limit_state
    title: Wing joint
    purpose: Each wing is held by one bolt in double shear.
    variables:
      S: {label: Shear strength of the bolt, distribution: lognormal, mean: 600 MPa, cv: 5 %}
      d: {label: Diameter of the bolt, nominal: 6 mm, tolerance: 0.06 mm, type: machining}
      F: {label: Largest load in a flight, distribution: gumbel, mean: 13.5 kN, cv: 12 %}
    g: S * 2 * pi * d**2 / 4 - F

  ribs:
    kind: calculation
    title: Rib attachments
    rows:
      file: data/ribs.csv
      columns: {name: [Rib, Case], material: Material, load: Limit load, area: Net area}
    lookups:
      ultimate:
        - {key: Sheet A, value: 420 MPa}
        - {key: Plate B, value: 510 MPa}
    steps:
      factor: {value: =target.factor_of_safety, label: Factor of safety, symbol: j}
      fitting_factor: {value: 1.15, symbol: k, source: Illustrative}
      stress: {value: =factor * fitting_factor * load / area, label: Ultimate stress, symbol: σ}
      margin: {value: =ultimate(material) / stress - 1, margin: true, label: Margin of safety, symbol: MS, mode: Net section}
      holds: =margin >= 0
