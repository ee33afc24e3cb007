analyses:
  tree:
    kind: fault_tree
    flight_time: 2 h
    gates: {top: {and: [a, b]}}
    events: {a: {rate: 100 FPMH}, b: {probability: 0.01}}
