# Illustrative.
format: 1
document: {number: F-1, title: Stored in format 1, revision: A, date: 2026-12-21}
include: tree.yaml
parameters: {least: {value: 700 MPa, source: Illustrative}}
analyses:
  coupons: {kind: allowables, method: normal, data: coupons.csv}
  loads: {kind: load_spectrum, flights: flight.csv, channels: {load: Torque}, bins: 2}
requirements:
  - {id: TOP, text: The wing shall be fit to fly.}
  - {id: MAT, parent: TOP, text: It shall be strong., means: MC4, criterion: coupons.b_basis >= least}
  - {id: DOC, parent: TOP, text: It shall pass a static test., evidence: test.txt}
  - {id: LOAD, text: The load shall be low., criterion: loads.max_load < 9 Nm}
  - {id: TREE, text: It shall seldom fail., criterion: tree.rate < 1e-4 1/h}
claims: [{value: coupons.mean, stated: 815 MPa}]
