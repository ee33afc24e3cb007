parameters:
  test_torque: {value: 25 Nm, symbol: T_test, source: Illustrative}

analyses:
  loads:
    kind: load_spectrum
    title: Elevator loads in flight
    flights: [data/flights/*.csv]
    channels: {time: Time, altitude: Altitude, deflection: Elevator}
    load: {model: proportional, max_torque: 34 Nm, max_deflection: 25 deg}
    phases: auto

  gear_lives:
    kind: life_data
    title: Scatter of gear life
    purpose: These are lives on a test rig, and not in service. Only their Weibull shape is used, to plan the life test.
    data: data/gear-lives.csv

  life:
    kind: life_test
    title: Life test of the actuator
    spectrum: loads
    mttf: 20000 h
    confidence: 95 %
    shape: =gear_lives.shape
    specimens: 2
    heat_treatment: case_carburized
    test_torque: =test_torque
    frequency: 0.4 Hz
    amplitude: 20 deg
    gears: gears
    record: {allowed_backlash: 0.5 deg, specimens: data/life-test.csv}

  gears:
    kind: gear_train
    title: Output gears at the test torque
    output_torque: =test_torque
    output_speed: =4 * life.amplitude * life.frequency
    life: =life.rig_time
    loading: reversed
    oil_viscosity: 150 mm^2/s
    stages:
      output:
        module: 1 mm
        teeth: [18, 54]
        profile_shift: [0.3, -0.3]
        face_width: 8 mm
        efficiency: 98 %
        heat_treatment: case_carburized
        contact_limit: 1500 MPa
        root_limit: 430 MPa
        flank_roughness: 2.4 um
        root_roughness: 10 um
        factors: {K_A: 1, K_v: 1.05, K_Hbeta: 1.2, K_Halpha: 1.1}
        load_cycles: =life.rig_cycles

  rates:
    kind: failure_rates
    title: Failure rates of the actuator
    parts:
      motor:
        {model: nswc_motor, label: Motor, type: brushless_dc, load: light_impact, ambient: 45 °C,
         altitude: 5000 ft, shaft: 0.5 FPMH, bearings: 4 FPMH}
      sensor:
        {model: nswc_sensor, label: Position sensor, element: magnetic_encoder, line: 0.5 FPMH,
         processor: 0 FPMH, power: 0 FPMH}
      driver: {label: Motor driver, rate: 3 FPMH, source: Illustrative}
      connector: {label: Connector, rate: 1.5 FPMH, source: Illustrative}
      linkage: {label: Linkage, rate: 0.8 FPMH, source: Illustrative}

  fmea:
    kind: fmea
    title: Failure modes of the actuator
    name: Elevator actuator
    system: A motor turns one half of the elevator through spur gears. The aircraft has two such actuators.
    views:
      operational: It holds and changes the pitch attitude in every phase of flight.
      functional: It follows the commanded angle, and reports the angle that it has reached.
      physical: It lies in the tailplane, and one cable brings it power and commands.
    environment: Up to 45 °C and 5,000 ft, with light impacts on landing.
    worksheet: data/fmea.csv

  bench:
    kind: test_results
    title: Bench tests of the actuator
    article: Elevator actuator, serial number 0007.
    results: data/bench.csv

justifications:
  - finding: outside-range
    about: gears.output.Z_v
    reason: >
      The gears turn more slowly than the speed factor is given for. Its formula falls with the
      speed, and cannot go below 0.93 for this steel. The safety against pitting would stay above 1
      with a factor that is a third lower.
