analyses:
  spar_loads:
    kind: load_spectrum
    title: Spar loads in flight
    purpose: >
      A strain gauge bridge at the wing root measured the bending moment, in the flights that give the elevator loads.
      These test flights last 10 to 15 minutes, so each hour has more landings than an hour of survey.
    flights:
      - {file: data/spar/flight-1.csv, airframe: Aircraft 1}
      - {file: data/spar/flight-2.csv, airframe: Aircraft 1}
      - {file: data/spar/flight-3.csv, airframe: Aircraft 2}
    channels: {time: Time, altitude: Altitude, load: Bending moment}

  spar_curve:
    kind: sn_curve
    title: Fatigue tests of the spar's root lug
    data: data/spar/fatigue-tests.csv
    ratio: 0.1

  spar_life:
    kind: fatigue
    title: Safe life of the spar
    purpose: The metal lug at the root of the lower cap sets the life. Its specimens have the same hole, so the stress is nominal.
    spectrum: spar_loads
    curve: spar_curve
    stress_per_load: 0.7 MPa/(N*m)
    mean_stress: walker
    walker_exponent: 0.6
    scatter_factor: 8
    scatter_source: Illustrative
    required_life: 2000 h

justifications:
  - finding: beyond-tests
    about: spar_life.damage
    reason: >
      The cycles below the tested stresses do 4 % of the damage on the extended line, and the run-outs
      suggest that the true curve is flatter there. If they did five times as much, the safe life would
      still be above 2000 h.
