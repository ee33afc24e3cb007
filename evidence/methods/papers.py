"""The four papers whose methods the product implements, as citations start."""

KIM = "Kim, Lee and Kim 2017"
HUH = "Huh et al. 2016"
LEE = "Lee et al."
KIM_AND_HAN = "Kim and Han 2023"
