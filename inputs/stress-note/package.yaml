# A stress note: hand calculations, a margin table, and three methods that a company writes once.
# The rig, its loads and its materials are illustrative. The methods' examples are published ones.
format: 1

document:
  number: EX-STR-002
  title: Stress note for a wing test rig
  product: Static test rig (illustrative)
  marking: Illustrative data. Not for certification.
  type: Stress report
  applicability: The rig with the 202 kN jack.
  conclusion: The rig is fit for the test. Its weakest part is the column, with a margin of {{ column.margin }}.
  revision: A
  date: 2026-12-21
  introduction: >
    A jack stands on a steel column and loads the wing through six lugs. Four bolts hold the column
    to the floor. This note shows that the rig is stronger than the test needs.


    The rig, its loads and its materials are constructed for illustration.

parameters:
  jack_load:
    {file: loads.xlsx, sheet: Summary, cell: B2, next_to: Jack, unit: kN, label: Limit load of the jack, symbol: P}
  side_load:
    {file: loads.xlsx, sheet: Summary, cell: B3, next_to: Side, unit: kN, label: Limit side load, symbol: H}
  rig_factor: {value: 2, label: Factor of safety of the rig, symbol: j, source: Illustrative}

analyses:
  base:
    kind: calculation
    title: Loads at the base
    steps:
      height:
        heading: Geometry
        text: |
          The side load acts at the top of the column, and tries to tip it over.

          ![The column, with its loads and its bolts](column.svg)
        value: 2.4 m
        label: Height of the column
        symbol: L
      spacing: {value: 420 mm, label: Distance between the rows of bolts, symbol: b}
      bolts: {value: 4, label: Number of bolts, symbol: n}
      moment:
        heading: Ultimate loads
        text: The limit loads are multiplied by {{ rig_factor }}. The jack's load presses the base down, and no credit is taken for that.
        value: =rig_factor * side_load * height
        label: Moment at the base
        symbol: M
      tension: {value: =moment / (spacing * bolts / 2), unit: kN, label: Tension in one bolt, symbol: T}
      shear: {value: =rig_factor * side_load / bolts, label: Shear in one bolt, symbol: V}
      compression: {value: =rig_factor * jack_load, label: Compression in the column, symbol: P_u}

  column:
    kind: calculation
    title: Column
    method: methods/column.yaml
    part: Column
    case: Ultimate jack load
    given:
      area: 3400 mm^2
      radius: 58 mm
      length: =2 * base.height
      yield_strength: 355 MPa
      modulus: 200 GPa
      load: =base.compression

  floor_bolts:
    kind: calculation
    title: Floor bolts
    method: methods/bolt.yaml
    part: Floor bolt
    case: Ultimate side load
    given: {diameter: 16 mm, tensile: 620 MPa, shearing: 372 MPa, shear: =base.shear, tension: =base.tension}

  jack_bolts:
    kind: calculation
    title: Bolts of the jack
    method: methods/bolt.yaml
    part: Jack bolt
    case: Jack pulled back
    given: {diameter: 0.5 in, tensile: 90 ksi, shearing: 54 ksi, shear: 3.5 kip, tension: 6 kip}

  lugs:
    kind: calculation
    title: Lugs
    method: methods/lug.yaml
    rows:
      file: lugs.csv
      columns:
        name: [Lug, Case]
        load: Ultimate load
        hole: Hole
        thickness: Thickness
        efficiency: K
        pin: Pin
        ear: Ear
    given: {strength: 480 MPa, pin_shear: 565 MPa, pin_strength: 860 MPa, shape: 1.56, gap: 1 mm}

requirements:
  - {id: RIG-1, text: The rig shall carry twice the loads of the test., source: Illustrative}
  - id: RIG-1.1
    parent: RIG-1
    text: The column shall not buckle.
    means: MC2
    criterion: column.margin >= 0
    source: Illustrative
  - id: RIG-1.2
    parent: RIG-1
    text: The bolts shall hold.
    means: MC2
    criterion: floor_bolts.lowest_margin >= 0 and jack_bolts.lowest_margin >= 0
    source: Illustrative
  - id: RIG-1.3
    parent: RIG-1
    text: Each lug and its pin shall hold in every load case.
    means: MC2
    criterion: lugs.lowest_margin >= 0
    source: Illustrative
