# A package to start from. Its data and requirements are illustrative: put your own in.
#   evidence check .    prints the verdicts
#   evidence build .    writes the report to outputs/
# For completion in an editor, run `evidence schema > schema.json`, and make the next line the first:
# # yaml-language-server: $schema=schema.json
format: 1

document:
  number: DOC-001
  title: Spar material
  product: Your product (illustrative)
  revision: A
  date: YYYY-MM-DD
  language: en                  # or ko
  # organisation: Your company
  # logo: logo.png
  # marking: Company confidential

# Named values. Each quantity carries its unit, and = starts an expression.
parameters:
  limit_stress: {value: 480 MPa, source: Illustrative stress report}
  factor_of_safety: 1.5
  ultimate_stress: =factor_of_safety * limit_stress

# Each analysis is a chapter. Its results are named like coupons.b_basis;
# `evidence trace . coupons.b_basis` shows what one rests on.
analyses:
  coupons:
    kind: allowables
    title: Strength of the spar material
    data: coupons.csv           # or a workbook; the unit stands in the header

# A list, or a file from your own tool: - {file: requirements.xlsx}
requirements:
  - id: MAT-1
    text: The B-basis strength shall be at least the ultimate stress.
    means: MC4                  # laboratory test
    criterion: coupons.b_basis >= ultimate_stress
  - id: STR-1
    text: The wing shall carry ultimate load in a static test.
    means: MC5                  # ground test; it stays open until something shows it
    # evidence: static-test-report.pdf
