analyses:
  pin:
    kind: fuse_pin
    title: Fuse pin of the landing gear
    purpose: In a crash landing the pin shears, so that the leg folds away from the battery.
    variables:
      D: {label: Diameter of the pin, nominal: 3 mm, tolerance: ±0.02 mm, type: machining}
      a: {label: Arm of the wheel, nominal: 180 mm, tolerance: 3 mm, type: assembly}
      b: {label: Arm of the pin, nominal: 45 mm, tolerance: 2 mm, type: assembly}
      tau: {label: Shear strength, mean: 420 MPa, cv: 3 %}
    diameter: =D
    shear_planes: 2
    shear_strength: =tau
    normal_load: =1.25 kN * a / b
    crash_load: =1.65 kN * a / b
