"""The literature and standards that a report may cite. It lists those that it does."""

from evidence.ledger.words import tr

# How a citation starts: the entry in the list of references
REFERENCES = {
    "Kim, Lee and Kim 2017": tr(
        "S.-J. Kim, S.-G. Lee and T.-U. Kim, “Structural safety factor for "
        "small unmanned aircraft” (in Korean), 2017."
    ),
    "Huh et al. 2016": tr(
        "S. H. Huh, B. H. Lee, J. W. Seol, J. H. Baek, M. S. Yang and J. Y. Kwon, "
        "“Accelerated life analysis and endurance verification of electro-mechanical actuator” "
        "(in Korean), 2016."
    ),
    "Lee et al.": tr(
        "S.-W. Lee, S.-G. Lee, J.-W. Shin, T.-U. Kim, S.-C. Kim, I.-H. Hwang and J. Lee, "
        "“Method for failure probability assessment of aircraft safety pin” (in Korean)."
    ),
    "Kim and Han 2023": tr(
        "H.-G. Kim and C. Han, “Analysis of critical component of EMA for "
        "individual blade pitch control” (in Korean), 2023."
    ),
    "NSWC-11": tr(
        "Naval Surface Warfare Center, Handbook of reliability prediction procedures for "
        "mechanical equipment, NSWC-11, 2011. Not read in the original; the formulas and constants "
        "are "
        "from one public transcription."
    ),
    "217Plus": tr(
        "Reliability Information Analysis Center, Handbook of 217Plus reliability "
        "prediction models, 2006. Not read in the original; the model is as given by Kim and Han "
        "2023, and its "
        "factors are from a public study."
    ),
    "MIL-STD-1629A": tr(
        "MIL-STD-1629A, Procedures for performing a failure mode, effects and "
        "criticality analysis, 1980. Not read in the original."
    ),
    "ISO 6336": tr(
        "ISO 6336:2006, Calculation of load capacity of spur and helical gears, parts 1 "
        "to 3. Not read in the original; the formulas are from public transcriptions."
    ),
    "ASTM E1049": tr(
        "ASTM E1049, Standard practices for cycle counting in fatigue analysis. Not read "
        "in the original; the count agrees with the rainflow package for Python."
    ),
    "STANAG 4703": tr(
        "NATO STANAG 4703, Light unmanned aircraft system airworthiness requirements. "
        "Not read in the original; the target is as given by Kim, Lee and Kim 2017."
    ),
    "STANAG 4671": tr(
        "NATO STANAG 4671, Unmanned aerial vehicles airworthiness requirements, "
        "edition 1. Not read in the original; later editions may differ."
    ),
    "AC 23.1309": tr(
        "FAA AC 23.1309-1E, System safety analysis and assessment for Part 23 "
        "airplanes, 2011. Not read in the original."
    ),
    "AC/AMC 25.1309": tr("FAA AC 25.1309 and EASA AMC 25.1309. Not read in the original."),
    "14 CFR": tr("Code of Federal Regulations, title 14, parts 23 and 25."),
    "MOC VTOL": tr(
        "EASA means of compliance with the special condition for VTOL aircraft, "
        "MOC VTOL.2510. Not read in the original."
    ),
    "SC-VTOL": tr("EASA special condition for VTOL aircraft. Not read in the original."),
    "JSSG-2006": tr(
        "JSSG-2006, Joint service specification guide, Aircraft structures. Not read in "
        "the original; the factors are as given by Kim, Lee and Kim 2017."
    ),
    "CMH-17": tr(
        "CMH-17, Composite Materials Handbook, volume 1. Not read in the original; its "
        "methods are as documented by the cmstatr package for R."
    ),
}


def reference_for(citation: str) -> str | None:
    return next((start for start in REFERENCES if citation.startswith(start)), None)
