analyses:
  wing:
    kind: fault_tree
    title: Fault tree for failure of a wing
    flight_time: =flight_time
    gates:
      wing_fails: {label: A wing fails, or: [spar_breaks, joint_fails]}
      joint_fails: {label: A wing joint fails, or: [left_bolt, right_bolt]}
    events:
      spar_breaks: {label: The spar breaks, probability: =spar.failure_probability}
      left_bolt: {label: The left bolt shears, probability: =joint.failure_probability}
      right_bolt: {label: The right bolt shears, probability: =joint.failure_probability}

  pitch:
    kind: fault_tree
    title: Fault tree for loss of pitch control
    flight_time: =flight_time
    gates:
      pitch_lost: {label: Pitch control is lost, or: [elevators_lost, attitude_lost, computer]}
      elevators_lost: {label: Both elevators are lost, and: [left_lost, right_lost]}
      left_lost: {label: The left elevator is lost, or: [left_parts, left_gears, power_lost]}
      right_lost: {label: The right elevator is lost, or: [right_parts, right_gears, power_lost]}
      power_lost: {label: All power is lost, and: [main_battery, standby_battery]}
      attitude_lost: {label: The attitude is lost, atleast: 2, of: [sensor_1, sensor_2, sensor_3]}
    events:
      left_parts: {label: A part of the left actuator fails, rate: =rates.total}
      right_parts: {label: A part of the right actuator fails, rate: =rates.total}
      left_gears: {label: The left gears wear out, rate: =1 / life.demonstrated_mttf}
      right_gears: {label: The right gears wear out, rate: =1 / life.demonstrated_mttf}
      main_battery: {label: The main battery fails, rate: 200 FPMH, source: Illustrative}
      standby_battery: {label: The standby battery has failed unseen, rate: 100 FPMH, exposure: 50 h, source: Illustrative}
      sensor_1: {label: Inertial sensor 1 fails, rate: 150 FPMH, source: Illustrative}
      sensor_2: {label: Inertial sensor 2 fails, rate: 150 FPMH, source: Illustrative}
      sensor_3: {label: Inertial sensor 3 fails, rate: 150 FPMH, source: Illustrative}
      computer: {label: The flight computer fails, rate: 12 FPMH, source: Illustrative}
    common_causes:
      sensors: {label: Inertial sensors, members: [sensor_1, sensor_2, sensor_3], model: beta, factors: [1 %], source: Illustrative}

  offset:
    kind: fault_tree
    title: Fault tree for an unnoticed offset of an elevator
    flight_time: =flight_time
    gates:
      unnoticed: {label: An elevator is offset unnoticed, and: [wrong_angle, monitor]}
      wrong_angle: {label: An angle is measured wrongly, or: [left_sensor, right_sensor]}
    events:
      left_sensor: {label: The left position sensor fails, rate: =rates.sensor.rate}
      right_sensor: {label: The right position sensor fails, rate: =rates.sensor.rate}
      monitor: {label: The monitor has failed unseen, rate: 4 FPMH, exposure: 200 h, source: Illustrative}

  fire:
    kind: fault_tree
    title: Fault tree for a fire on landing
    flight_time: =flight_time
    gates:
      battery_pierced: {label: The leg pierces the battery, and: [crash_landing, pin_holds]}
    events:
      crash_landing: {label: A crash landing, probability: 2e-3, source: Illustrative}
      pin_holds: {label: The fuse pin holds, probability: =pin.crash.failure_probability}

  budget:
    kind: safety_budget
    title: Safety budget of the aircraft
    target: target
    # STANAG 4703 has one figure, for catastrophic conditions. These two are illustrative.
    limits: {hazardous: 1e-4 1/h, major: 1e-3 1/h}
    conditions: data/hazards.csv
