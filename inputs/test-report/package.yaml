# A test report: bench measurements against their limits, and the results of a test program.
# The actuator, the equipment and all results are illustrative.
format: 1

document:
  number: EX-TST-001
  title: Acceptance tests of a servo actuator
  product: Servo actuator (illustrative)
  marking: Illustrative data. Not for certification.
  type: Test report
  revision: A
  date: 2026-12-21
  introduction: >
    This report gives the bench tests of one actuator, and the unit tests of its firmware.
    All of it is constructed for illustration.

analyses:
  bench:
    kind: test_results
    title: Bench tests
    results: bench.csv
    article: Servo actuator, part number SA-40, serial number 0007, firmware 1.4.
    date: 2026-12-14
    place: Actuator bench
    setup: |
      The actuator drives a brake through a torque sensor. An encoder on the shaft gives its angle.
      The supply is 28 V, and the tests are at room temperature unless their names say otherwise.
    photographs: [{file: bench.svg, caption: The bench (a drawing stands in for a photograph)}]
    equipment:
      - {name: Torque sensor, serial: TS-114, calibrated: 2026-06-02, due: 2027-06-02}
      - {name: Encoder, serial: EN-031, calibrated: 2026-03-17, due: 2027-03-17}
      - {name: Thermocouple logger, serial: TC-208, calibrated: 2026-09-08, due: 2027-09-08}

  firmware:
    kind: test_results
    title: Firmware tests
    results: [junit/*.xml]

requirements:
  - {id: ACT-1, text: The actuator shall give its rated torque and speed., means: MC4, source: Illustrative}
  - {id: ACT-2, text: Its backlash shall be at most 0.5 deg., means: MC4, source: Illustrative}
  - {id: ACT-3, text: It shall draw little current at rest., means: MC4, source: Illustrative}
  - {id: ACT-4, text: Its case shall stay below 85 °C under rated load., means: MC4, source: Illustrative}
  - {id: ACT-5, text: It shall start within 2 s at −40 °C., means: MC4, source: Illustrative}
  - {id: SW-1, text: The firmware shall keep the command within the travel., means: MC4, source: Illustrative}
  - id: SW-2
    text: It shall go to its neutral position when commands stop.
    means: MC4
    source: Illustrative
    tests: ["tests.test_watchdog.*"]
