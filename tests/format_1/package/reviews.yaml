# Written by `evidence review`. A person's last review of a requirement counts.
format: 1
reviews:
- id: TOP
  by: Illustrative reviewer
  when: '2026-12-21T10:02:26Z'
  decision: accept
  fingerprint:
    text: bff7d350cbc1a7fc
    criterion: 7e09e12aa56148fe
    children:
      MAT: ecf430b1579d4869
      DOC: 0b2f9206bf506d15
    tables:
      coupons.data: 87ca76dc8a76f5b8
    documents:
      test.txt: 460e9b3b3195287e
    values:
      coupons.b_basis: 704.8855981993806 MPa
      coupons.method: normal
      least: 700.0 MPa
    holds:
      MAT: 'true'
- id: MAT
  by: Illustrative reviewer
  when: '2026-12-21T10:02:26Z'
  decision: accept
  fingerprint:
    text: f67d67e530d3b291
    criterion: ad596efd4ca28405
    parents:
      TOP: bff7d350cbc1a7fc
    tables:
      coupons.data: 87ca76dc8a76f5b8
    values:
      coupons.b_basis: 704.8855981993806 MPa
      coupons.method: normal
      least: 700.0 MPa
    holds:
      MAT: 'true'
- id: DOC
  by: Illustrative reviewer
  when: '2026-12-21T10:02:26Z'
  decision: accept
  fingerprint:
    text: 054ef9f3ae77de22
    criterion: 7e09e12aa56148fe
    parents:
      TOP: bff7d350cbc1a7fc
    documents:
      test.txt: 460e9b3b3195287e
- id: LOAD
  by: Illustrative reviewer
  when: '2026-12-21T10:02:26Z'
  decision: accept
  fingerprint:
    text: cb595c1af31c239d
    criterion: 616458eca1e87078
    tables:
      loads.flights: 9727c32e41cc899f
    values:
      loads.max_load: 5.0 N*m
    holds:
      LOAD: 'true'
- id: TREE
  by: Illustrative reviewer
  when: '2026-12-21T10:02:26Z'
  decision: reject
  note: Illustrative.
  fingerprint:
    text: 751db85ace85b361
    criterion: 96967f5ba17fb6c7
    tables:
      tree.gates: dbebe82ea0f13123
    values:
      tree.events.a.rate: 0.0001 1/h
      tree.events.b.probability: '0.01'
      tree.flight_time: 2.0 h
      tree.rate: 9.999000066663335e-07 1/h
    holds:
      TREE: 'true'
