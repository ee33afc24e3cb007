"""Rules as their publishers give them: EASA's eRules XML and the eCFR's XML."""
