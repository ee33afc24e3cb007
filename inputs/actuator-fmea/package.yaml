# The thirteen parts, their ratings and the given rates are those of Kim and Han 2023.
# The motor's conditions, the environment, the actions and the requirements are illustrative.
format: 1

document:
  number: EX-EMA-001
  title: Blade pitch actuator FMEA
  product: Electro-mechanical actuator for an eVTOL aircraft (illustrative)
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: First issue.}
  introduction: >
    This report predicts the failure rates of an actuator that sets the pitch of one rotor blade,
    audits its FMEA worksheet, and names the critical items. The parts and their ratings are those
    of Kim and Han (2023).


    The paper does not publish the inputs of its predictions. The motor's conditions here are
    illustrative, and so its rate is not the paper's. The other rates are predicted where the
    handbook needs no inputs, and are otherwise the paper's. The environment, the actions and the
    requirements are illustrative too.
  assumptions:
    - The paper's rates for electronic parts are taken per operating hour, as it uses them. 217Plus gives calendar hours, so at a duty cycle below 100 % they would be higher.
    - The handbook has no resolver. It is taken as a magnetic rotary encoder, which gives the paper's rate.

analyses:
  rates:
    kind: failure_rates
    title: Failure rates of the parts
    parts:
      motor:
        model: nswc_motor
        label: Motor
        subsystem: &mechanical Mechanical actuator
        type: brushless_dc
        load: light_impact
        ambient: 50 °C
        altitude: 6000 ft
        shaft: 0.5 FPMH
        bearings: 4 FPMH
      resolver: {model: nswc_sensor, label: Resolver, subsystem: *mechanical, element: magnetic_encoder}
      lvdt: {model: nswc_sensor, label: LVDT, subsystem: *mechanical, element: lvdt}
      brake: {label: Brake, subsystem: *mechanical, rate: 5.00 FPMH, source: &paper Kim and Han 2023}
      housing: {label: Screw housing, subsystem: *mechanical, rate: 0.52 FPMH, source: *paper}
      bracket: {label: Connector bracket, subsystem: *mechanical, rate: 0.72 FPMH, source: *paper}
      screw: {label: Screw shaft, subsystem: *mechanical, rate: 0.70 FPMH, source: *paper}
      dsp: {label: DSP, subsystem: Controller, rate: 0.017 FPMH, source: *paper}
      rdc: {label: RDC, subsystem: Controller, rate: 0.022 FPMH, source: *paper}
      driver: {label: Motor driver, subsystem: Controller, rate: 0.014 FPMH, source: *paper}
      regulator: {label: Voltage regulator, subsystem: Controller, rate: 0.022 FPMH, source: *paper}
      converter: {label: Converter, subsystem: Controller, rate: 0.176 FPMH, source: *paper}
      shifter: {label: Level converter, subsystem: Controller, rate: 0.176 FPMH, source: *paper}

  fmea:
    kind: fmea
    title: Failure modes and effects
    name: Pitch actuator
    system: >
      A motor turns a roller screw, whose stroke sets the pitch of a blade. A controller with three
      boards supplies the power, drives the motor and reports the sensors' readings.
    views:
      operational: It sets the pitch of its blade in hover, transition and cruise.
      functional:
        - It follows the commanded pitch, and holds it when the power is lost.
        - It reports its position and state to the flight control.
      physical: It turns with the rotor hub, and a cable joins it to its controller.
    environment:
      - Up to 50 °C and 6,000 ft.
      - Vibration of the rotor, with light impacts.
    worksheet: fmea.xlsx

requirements:
  - id: REL-1
    text: No failure mode shall have an RPN above 500.
    source: &spec Illustrative actuator specification
    means: MC3
    criterion: fmea.max_rpn <= 500
  - id: REL-2
    text: After the planned actions, no failure mode shall have an RPN above 400.
    source: *spec
    means: MC3
    criterion: fmea.after_action.max_rpn <= 400
  - id: REL-3
    text: The predicted mean time between failures shall be at least 5,000 h.
    source: *spec
    means: MC3
    criterion: rates.mtbf >= 5000 h

# REL-2 is left open: at the occurrence that its rate calls for, the screw housing has an RPN of 450.
justifications:
  - finding: terms-omitted
    about: rates.resolver
    reason: &listed Its converter and its supply are listed as parts of their own, and the cable is not part of the actuator.
  - {finding: terms-omitted, about: rates.lvdt, reason: *listed}

claims:
  - {value: fmea.max_rpn, stated: 648, source: *paper}
  - {value: fmea.critical_item, stated: Motor, source: *paper}
  - {value: rates.lvdt.rate, stated: 7.50 FPMH, source: *paper}
