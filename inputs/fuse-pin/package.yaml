# The method, the nine variables, the 827 MPa and the claimed figures are those of Lee et al.
# The paper gives no dimensions or loads. These are illustrative, and chosen to come near its result.
format: 1

document:
  number: EX-LG-001
  title: Landing gear fuse pin
  product: Helicopter main landing gear (illustrative)
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: First issue.}
  introduction: >
    In a crash the fuse pin must shear, so that the gear folds away and absorbs energy. In service
    it must hold. This report finds how often the tolerances of the pin and its lever defeat either
    duty, by the method of Lee et al.


    The lever, its dimensions, the loads and the requirements are illustrative. They are chosen so
    that the pin holds in about as many crashes as the paper's, 1.85 %. The paper turns that into
    "at most 6.46 %" by adding a relative error to an absolute probability; the claims show the
    right bound beside it.
  assumptions:
    - The shear strength is a constant, as in the paper. Its scatter would widen both probabilities.
    - The loads on the wheel are known exactly.

parameters:
  shear_strength: {value: 827 MPa, source: Lee et al.}
  landing_load: {value: 20 kN, symbol: W_n, label: Wheel load in the hardest landing, source: Illustrative}
  crash_load: {value: 28.4 kN, symbol: W_c, label: Wheel load in a crash, source: Illustrative}

analyses:
  pin:
    kind: fuse_pin
    title: The fuse pin
    purpose: >
      The wheel load acts on a long arm, a1 + a2 + a3 + a4, and the pin reacts it through a roller on a
      short arm, b1 + b2 + b3 and the roller's radius.
    variables:
      D1: {label: Outer diameter of the pin, nominal: 10 mm, tolerance: ±0.03 mm, type: machining}
      D2: {label: Diameter of the roller, nominal: 40 mm, tolerance: ±0.1 mm, type: machining}
      a1: {label: Axle in the fork, nominal: 60 mm, tolerance: 1 mm, type: assembly}
      a2: {label: Fork on the leg, nominal: 150 mm, tolerance: 1.5 mm, type: assembly}
      a3: {label: Leg in the hinge, nominal: 70 mm, tolerance: 1 mm, type: assembly}
      a4: {label: Hinge on the frame, nominal: 20 mm, tolerance: 0.6 mm, type: assembly}
      b1: {label: Lever on the hinge, nominal: 45 mm, tolerance: 2.4 mm, type: assembly}
      b2: {label: Roller on the lever, nominal: 25 mm, tolerance: 2 mm, type: assembly}
      b3: {label: Pin in its lug, nominal: 10 mm, tolerance: 1.2 mm, type: assembly}
    diameter: =D1
    bore: 6 mm
    shear_planes: 2
    shear_strength: =shear_strength
    normal_load: =landing_load * (a1 + a2 + a3 + a4) / (b1 + b2 + b3 + D2 / 2)
    crash_load: =crash_load * (a1 + a2 + a3 + a4) / (b1 + b2 + b3 + D2 / 2)
    samples: 100000
    target: 1e-4

requirements:
  - {id: LG-1, text: The fuse pin shall shear in a crash and only then., source: &spec Illustrative gear specification}
  - id: LG-1.1
    parent: LG-1
    text: The pin shall shear in the hardest landing with a probability of no more than 1e-9.
    source: *spec
    means: MC2
    criterion: pin.normal.failure_probability <= 1e-9
  - id: LG-1.2
    parent: LG-1
    text: The pin shall shear in at least 97.5 % of crashes.
    source: *spec
    means: MC2
    criterion: pin.crash.failure_probability <= 2.5 %
  - id: LG-2
    text: The gear shall act as designed in all but one case in 10,000.
    source: *spec
    means: MC2
    criterion: pin.failure_probability <= pin.target
  - id: LG-3
    text: A test of the pin shall confirm its breaking load.
    source: *spec
    means: MC4

claims:
  - {value: pin.crash.failure_probability, stated: 1.85 %, tolerance: 10 %, source: &paper Lee et al.}
  - {value: pin.crash.upper_bound, stated: 6.46 %, source: *paper}
