# A compliance checklist that cites four of the other examples. Its paragraphs are illustrative.
# Those packages lie outside this folder, so: evidence build inputs/programme --allow inputs
format: 1

document:
  number: EX-CCL-001
  title: Type certification of a small unmanned aircraft
  type: Compliance checklist
  product: Unmanned aircraft (illustrative)
  marking: Illustrative data. Not for certification.
  revision: A
  date: 2026-12-21
  columns: [Title, Amendment]     # of the checklist's further columns, those that the PDF prints

requirements:
  - {file: checklist.csv}

verification:
  P-10:
    statement: The spar was sized on its B-basis allowable. A static test confirms it.
    evidence:
      - {package: ../wing-spar, requirement: STR-2}
      - {document: EX-TST-002, title: Static test of the wing, revision: A, means: MC5}
  P-11:
    statement: The allowable comes from coupons of the production lay-up.
    evidence:
      - {package: ../wing-spar, requirement: MAT-1}
  P-12:
    evidence:
      - {package: ../stress-note, requirement: RIG-1}
  P-20:
    evidence:
      - {package: ../test-report, requirement: ACT-1}
  P-21:
    statement: A watchdog centres the actuator. Its design was reviewed, and it was tested.
    evidence:
      - {package: ../test-report, requirement: SW-2}
      - {file: watchdog.md, document: EX-DES-001, title: The actuator's watchdog, revision: B, section: 2, means: MC1}
  P-22:
    evidence:
      - {package: ../actuator-fmea, requirement: REL-3}
  P-40:
    not_applicable: The aircraft is a landplane.
