# One aircraft's safety case, with every kind of analysis.
# The aircraft, all its data and all its requirements are illustrative.
format: 1

document:
  number: EX-UAV-001
  title: Safety case of a 50 kg unmanned aircraft
  product: Fixed-wing survey aircraft (illustrative)
  marking: Illustrative data. Not for certification.
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: First issue.}
  introduction: >
    This report sets a 50 kg unmanned aircraft against the target level of safety of STANAG 4703.
    Coupons give the strength of the wing, flight logs the life of the elevator actuators, and
    tolerances the behaviour of the landing gear's fuse pin. Fault trees join these, and the safety
    budget adds them up.


    The aircraft, its data and its requirements are constructed for illustration. The texts of the
    requirements are not those of the standard.
  assumptions:
    - The design load case of the wing occurs once in each flight.
    - Either elevator actuator alone can control the aircraft in pitch.
    - A failure of the wing, or of all pitch control, is catastrophic. No credit is taken for a parachute.
    - The gears of an actuator are taken to fail at a constant rate, one over their demonstrated mean life.

parameters:
  mass: {value: 50 kg, label: Maximum take-off mass, symbol: m_TO, source: Illustrative}
  flight_time: {value: 2 h, symbol: t, source: Illustrative}

analyses:
  target:
    kind: safety_target
    title: Target level of safety
    basis: STANAG 4703
    mtow: =mass
    assurance: {catastrophic: B, hazardous: C, major: D}  # illustrative; not from the standard

include: [structure.yaml, actuator.yaml, landing-gear.yaml, safety.yaml]

prose: overview.md

requirements:
  - {file: requirements.csv}

verification:
  OPS-1: {evidence: documents/maintenance-plan.txt}
