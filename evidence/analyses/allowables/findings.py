"""The findings of `allowables`."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("outlier", tr("Outlier"), BLOCKS,
             "A result is far from the others. It is still used. It blocks if it is over 1.5 "
             "times the median, because it may be a typing mistake.",
             tr("Check the result against the laboratory’s record.")),
    Declared("method-rejected", tr("Method rejected"), BLOCKS,
             "The method fails one of its own tests.",
             tr("Delete ‘method’ and let the tests choose, or test more specimens.")),
    Declared("modified-cv-unused", tr("Modified CV unused"), BLOCKS,
             "The package asks for the modified CV, and the method that was chosen has none.",
             tr("Delete ‘modified_cv’, or test more specimens.")),
    Declared("few-specimens", tr("Few specimens"), ADVICE,
             "There are fewer than 18 specimens, or fewer than 3 batches (5 for ANOVA). These "
             "numbers are second-hand.",
             "Test more specimens."),
    Declared("no-scatter", tr("No scatter"), NO_VALUE,
             "The results are too much alike to give a basis value.",
             tr("Give the results with all their digits.")),
    Declared("no-usable-basis", tr("No usable basis"), BLOCKS,
             "A basis value is not above zero.",
             tr("Test more specimens.")),
)
# fmt: on
