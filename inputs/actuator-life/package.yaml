# The method and the claimed figures are those of Huh et al. 2016.
# The flights, gears, lives, test record and requirements are illustrative.
format: 1

document:
  number: EX-ACT-001
  title: Elevator actuator life test
  product: Electro-mechanical actuator (illustrative)
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: First issue.}
  introduction: >
    The elevator actuator drives its surface through five stages of spur gears, and must last
    20,000 hours on average. This report finds its loads from flight logs, plans an accelerated
    test, checks that the gears can carry the test torque, and judges the record of the test.
    The method is that of Huh et al. (2016).


    The flights, the gears, the gear lives, the test record and the requirements are all
    illustrative. The last two analyses reproduce the test times of the paper, from a spectrum
    constructed to give its acceleration factors, since it does not publish its own.
  assumptions:
    - The three flights stand for all of service.
    - The gears are the parts that limit the life of the actuator.

parameters:
  test_torque: {value: 25 Nm, symbol: T_test, source: Illustrative}
  rig_frequency: {value: 0.4 Hz, symbol: f, source: Huh et al. 2016}
  rig_amplitude: {value: 20 deg, symbol: θ_max, source: Illustrative}

analyses:
  loads:
    kind: load_spectrum
    title: Loads in flight
    flights: [flights/*.csv]
    channels: {time: Time, altitude: Altitude, deflection: Elevator}
    load: {model: proportional, max_torque: 34 Nm, max_deflection: 25 deg}
    phases: auto

  gear_lives:
    kind: life_data
    title: Scatter of gear life
    purpose: The life test needs a Weibull shape. It is taken from illustrative rig tests of gears.
    data: gear-lives.csv

  test:
    kind: life_test
    title: Accelerated life test
    spectrum: loads
    mttf: 20000 h
    confidence: 95 %
    shape: =gear_lives.shape
    specimens: 2
    failures: 0
    heat_treatment: case_carburized
    test_torque: =test_torque
    frequency: =rig_frequency
    amplitude: =rig_amplitude
    gears: box
    record: {allowed_backlash: 0.5 deg, specimens: record.csv}

  box:
    kind: gear_train
    title: Gears at the test torque
    output_torque: =test_torque
    # The mean speed of the rig's swing: four amplitudes in each period.
    output_speed: =4 * rig_amplitude * rig_frequency
    life: =test.rig_time
    loading: reversed
    oil_viscosity: 150 mm^2/s
    stages:
      1: &stage
        module: 0.4 mm
        teeth: [18, 63]
        profile_shift: [0.3, -0.3]
        face_width: 3 mm
        efficiency: 98 %
        heat_treatment: case_carburized
        contact_limit: 1500 MPa
        root_limit: 430 MPa
        flank_roughness: 2.4 um
        root_roughness: 10 um
        factors: {K_A: 1, K_v: 1.05, K_Hbeta: 1.2, K_Halpha: 1.1}
      2: {<<: *stage, module: 0.5 mm, face_width: 4 mm}
      3: {<<: *stage, module: 0.6 mm, teeth: [18, 54], face_width: 5 mm}
      4: {<<: *stage, module: 0.8 mm, teeth: [18, 54], face_width: 6 mm}
      5:
        <<: *stage
        module: 1 mm
        teeth: [18, 54]
        face_width: 8 mm
        # These gears swing through less than a turn, so the same teeth are loaded in every period.
        load_cycles: =test.rig_cycles

  paper_loads:
    kind: load_spectrum
    title: A spectrum with the paper's acceleration factors
    table: paper-spectrum.csv
    duration: 20000 h
    bins: 5

  paper_test:
    kind: life_test
    title: The paper's test
    spectrum: paper_loads
    mttf: 20000 h
    confidence: 95 %
    shape: 2.5
    heat_treatment: case_carburized
    test_torque: =test_torque
    frequency: =rig_frequency
    counting: applications

requirements:
  - {id: ACT-1, text: The actuator shall last its life in service., source: &spec Illustrative actuator specification}
  - id: ACT-1.1
    parent: ACT-1
    text: A life test shall show a mean time to failure of 20,000 h at 95 % confidence.
    source: *spec
    means: MC4
    criterion: test.passed
  - id: ACT-1.2
    parent: ACT-1
    text: The test torque shall be no less than the largest load in flight.
    source: *spec
    means: MC2
    criterion: test.test_torque >= loads.max_load
  - id: ACT-2
    text: At the test torque, every gear shall have a safety factor of at least 1 against pitting.
    source: *spec
    means: MC2
    criterion: box.min_pitting_safety >= 1
  - id: ACT-3
    text: At the test torque, every gear shall have a safety factor of at least 1.2 against breakage.
    source: *spec
    means: MC2
    criterion: box.min_bending_safety >= 1.2
  - id: ACT-4
    text: The motor and its electronics shall last the same life.
    source: *spec
    means: MC9

justifications:
  - finding: outside-range
    about: box
    reason: >
      The gears turn more slowly than the speed factor is given for. Its formula falls with the
      speed, and cannot go below 0.93 for this steel. The safety against pitting would stay above 1
      with a factor that is a third lower.

claims:
  - {value: paper_test.test_time, stated: 34961 h, source: &paper Huh et al. 2016}
  - {value: paper_test.pitting.acceleration_factor, stated: 690.8, source: *paper}
  - {value: paper_test.bending.acceleration_factor, stated: 873.9, source: *paper}
  - {value: paper_test.pitting.rig_time, stated: 368.8 h, source: *paper}
  - {value: paper_test.bending.rig_time, stated: 291.6 h, source: *paper}
