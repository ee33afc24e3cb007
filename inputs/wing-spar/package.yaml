# The coupons and the claimed figures are those of Kim, Lee and Kim 2017.
# The aircraft, its requirements and its flight time are illustrative.
format: 1

document:
  number: EX-STR-001
  title: Wing spar factor of safety
  product: 50 kg unmanned aircraft (illustrative)
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: First issue.}
  introduction: >
    The wing of this aircraft carries its loads in tubular spars of carbon fibre composite, whose
    least margin is in compression along the fibres. Kim, Lee and Kim (2017) propose to size such
    a spar with a factor of safety of 1.3 in place of 1.5, to save weight. This report tests that
    proposal against the target level of safety, with the compression coupons of their paper.


    A factor can be applied to the mean strength, as in the paper's equation, or to the B-basis
    allowable, as is usual in design. Both readings are worked out. The coupon results are real;
    the aircraft, its requirements and its flight time are illustrative.
  assumptions:
    - The spars are cured in an autoclave. The oven-cured coupons are shown for comparison.
    - The coupons stand for the spar as built, in its service environment.
    - The design load case occurs once in each flight, and failure of a spar is catastrophic.

parameters:
  flight_time: {value: 1 h, symbol: t, source: Illustrative}
  design_factor:
    value: 1.3
    label: Proposed factor of safety
    symbol: SF_d
    source: Kim, Lee and Kim 2017
  stress_cv:
    value: 10 %
    label: Coefficient of variation of stress
    symbol: ν_σ
    source: Illustrative; the paper studies 5 % to 20 %

analyses:
  target:
    kind: safety_target
    title: Target level of safety
    basis: STANAG 4703
    mtow: 50 kg

  autoclave:
    kind: allowables
    title: Autoclave-cured coupons
    method: normal
    data: {file: coupons.csv, where: {Cure: autoclave}}

  oven:
    kind: allowables
    title: Oven-cured coupons
    method: normal
    data: {file: coupons.csv, where: {Cure: oven}}

  spar_on_mean:
    kind: safety_factor
    title: Spar sized on the mean strength
    factor: =design_factor
    stress_cv: =stress_cv
    strength_cv: =autoclave.cv
    target: =target.catastrophic * flight_time

  spar_on_basis:
    kind: safety_factor
    title: Spar sized on the B-basis allowable
    factor: =design_factor
    stress_cv: =stress_cv
    strength_cv: =autoclave.cv
    allowable_ratio: =autoclave.b_basis / autoclave.mean
    target: =target.catastrophic * flight_time

requirements:
  - id: STR-1
    text: Sized on the mean strength, the spar shall meet the target level of safety.
    source: Illustrative, after STANAG 4703
    means: MC2
    criterion: spar_on_mean.failure_probability / flight_time <= target.catastrophic
  - id: STR-2
    text: Sized on the B-basis allowable, the spar shall meet the target level of safety.
    source: Illustrative, after STANAG 4703
    means: MC2
    criterion: spar_on_basis.failure_probability / flight_time <= target.catastrophic
  - id: STR-3
    text: The factor of safety shall be the prescribed one or more, unless the authority agrees another.
    source: Illustrative, after STANAG 4703
    means: MC1
    criterion: design_factor >= target.factor_of_safety
  - id: STR-4
    text: The wing shall carry ultimate load in a static test.
    source: Illustrative wing specification
    means: MC5
  - id: MAT-1
    text: The spar material shall be fit for design.
    source: Illustrative wing specification
  - id: MAT-1.1
    parent: MAT-1
    text: The B-basis compression strength shall be at least 700 MPa.
    source: Illustrative wing specification
    means: MC4
    criterion: autoclave.b_basis >= 700 MPa
  - id: MAT-1.2
    parent: MAT-1
    text: The compression strength shall have a coefficient of variation of at most 8 %.
    source: Illustrative wing specification
    means: MC4
    criterion: autoclave.cv <= 8 %
  - id: WGT-1
    text: The wing shall be at least 5 % lighter than with the prescribed factor.
    source: Illustrative wing specification
    means: MC2
    criterion: spar_on_basis.weight_ratio <= 0.95
  - id: ENV-1
    text: The wing shall carry its loads with ice on the leading edge.
    source: Illustrative wing specification
    not_applicable: Flight in icing conditions is prohibited.

claims:
  - {value: target.catastrophic, stated: 3e-5 1/h, source: &paper "Kim, Lee and Kim 2017"}
  - {value: autoclave.mean, stated: 945.2 MPa, source: *paper}
  - {value: autoclave.std, stated: 64.4 MPa, source: *paper}
  - {value: autoclave.cv, stated: 6.82 %, source: *paper}
  - {value: autoclave.b_basis, stated: 751.4 MPa, source: *paper}
  # The paper prints these two as whole megapascals with a zero after the point.
  - {value: oven.mean, stated: 721.0 MPa, tolerance: 0.5 MPa, source: *paper}
  - {value: oven.b_basis, stated: 493.0 MPa, tolerance: 0.5 MPa, source: *paper}
  - {value: oven.std, stated: 67.1 MPa, source: *paper}
  - {value: oven.cv, stated: 9.30 %, source: *paper}
  - {value: spar_on_mean.weight_ratio, stated: 0.92, source: *paper}
