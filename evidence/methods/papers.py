"""The four papers whose methods the product implements."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr

KIM = Reference(
    "Kim, Lee and Kim 2017",
    tr(
        "S.-J. Kim, S.-G. Lee and T.-U. Kim, “Structural safety factor for "
        "small unmanned aircraft” (in Korean), 2017."
    ),
)
HUH = Reference(
    "Huh et al. 2016",
    tr(
        "S. H. Huh, B. H. Lee, J. W. Seol, J. H. Baek, M. S. Yang and J. Y. Kwon, "
        "“Accelerated life analysis and endurance verification of electro-mechanical actuator” "
        "(in Korean), 2016."
    ),
)
LEE = Reference(
    "Lee et al.",
    tr(
        "S.-W. Lee, S.-G. Lee, J.-W. Shin, T.-U. Kim, S.-C. Kim, I.-H. Hwang and J. Lee, "
        "“Method for failure probability assessment of aircraft safety pin” (in Korean)."
    ),
)
KIM_AND_HAN = Reference(
    "Kim and Han 2023",
    tr(
        "H.-G. Kim and C. Han, “Analysis of critical component of EMA for "
        "individual blade pitch control” (in Korean), 2023."
    ),
)
