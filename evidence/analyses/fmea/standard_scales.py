"""The scales of Kim and Han 2023, tables 3 to 6, from level 1 upward."""

from evidence.ledger.words import tr

SEVERITY = (
    tr("No effect"),
    tr("A flaw of finish or noise that only a keen user notices"),
    tr("A flaw of finish or noise that an ordinary user notices"),
    tr("A flaw of finish or noise that most users notice"),
    tr("It works; a lost convenience bothers some users"),
    tr("It works; a lost convenience hinders its users"),
    tr("It works, with less performance"),
    tr("Its main function is lost"),
    tr("Safety, the environment or the law is affected, with warning"),
    tr("Safety, the environment or the law is affected, without warning"),
)
# The highest rate of each level, in FPMH. The paper prints 0.003 for level 3, below level 2; its
# scale is the two-sided normal tail per thousand in steps of half a sigma, which gives 0.063.
RATES = (0.00058, 0.0068, 0.063, 0.46, 2.7, 12.4, 46.0, 134.0, 316.0, None)
OCCURRENCE = (
    tr("Unlikely"),
    tr("Rare"),
    tr("Rare"),
    tr("Occasional"),
    tr("Occasional"),
    tr("Occasional"),
    tr("Repeated"),
    tr("Repeated"),
    tr("Almost certain"),
    tr("Almost certain"),
)
MECHANICAL = (
    tr("By eye, in place"),
    tr("By dye or microscope, in place"),
    tr("By eye, taken apart"),
    tr("By dye or microscope, taken apart"),
    tr("By eddy current, taken apart"),
    tr("By thermal image, taken apart"),
    tr("By magnetic particles, taken apart"),
    tr("By ultrasound, taken apart"),
    tr("Only by destroying the part"),
    tr("Not at all"),
)
ELECTRONIC = (
    tr("By eye"),
    tr("With a multimeter"),
    tr("By microscope"),
    tr("By X-ray"),
    tr("By another test that leaves it whole"),
    tr("Cut open, by eye"),
    tr("Cut open, by microscope"),
    tr("Cut open, by X-ray"),
    tr("Cut open, by electron microscope"),
    tr("Not at all"),
)
