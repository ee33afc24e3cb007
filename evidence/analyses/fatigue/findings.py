"""The findings of `fatigue`."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr
from evidence.methods.spectra import CUT_OFF, GROUND_MISSING, GROUND_TIME, NO_CYCLES

# fmt: off
FINDINGS = (
    Declared("beyond-tests", tr("Beyond the tests"), BLOCKS,
             "A cycle is above the stresses that the curve holds for. Or over 1 % of the damage is "
             "from cycles below them, or at stress ratios that were not tested.",
             tr("Use a curve whose tests cover these stresses.")),
    Declared("above-ultimate", tr("Above the ultimate strength"), BLOCKS,
             "The stress reaches the ultimate strength, so the part may break at once.",
             tr("Check the units of the stress, or lower it.")),
    Declared("mean-ignored", tr("Mean stress ignored"), BLOCKS,
             "The cycles may have more tension than the tests of the curve, and nothing corrects "
             "for it. It does not block if the package says `mean_stress: none`, unless the tests "
             "were in compression.",
             tr("Give ‘mean_stress’. Write none if the curve already allows for the mean.")),
    Declared("mostly-compressive", tr("Mostly compressive"), BLOCKS,
             "The stress is mostly compressive, and the opposite sign would give a shorter life. "
             "Many sensors count the lifting direction as negative.",
             tr("Check the sign of ‘stress_per_load’. Tension is positive.")),
    Declared("near-fatigue-limit", tr("Near the fatigue limit"), BLOCKS,
             "The life rests on cycles just below the fatigue limit. A factor on life does not "
             "cover the scatter of that limit.",
             tr("Use a curve that goes on below the knee, such as ‘below_knee: haibach’.")),
    Declared("scatter-not-applied", tr("Scatter not allowed for"), BLOCKS,
             "A criterion uses a life without its scatter factor, or a best-fit curve has a factor "
             "below 2. It does not block a criterion on the damage.",
             tr("Compare ‘safe_life’ or ‘safe_flights’, with the factor that your rules ask for.")),
    Declared("no-damage", tr("No damage"), NO_VALUE,
             "No cycle does damage, so the curve sets no limit to the life.",
             tr("Set the criterion on ‘limit_factor’, the margin of stress to the fatigue limit.")),
    Declared("notch-twice", tr("Notch counted twice"), ADVICE,
             "A concentration factor is applied to a curve that seems to be for notched specimens. "
             "That is on the safe side.",
             "Give the nominal stress, with no factor."),
    Declared("hard-usage", tr("Hard usage of one airframe"), ADVICE,
             "At the usage of one airframe, the safe life is below the required life. `safe_life` "
             "is for the usage of all flights together.",
             "Follow the life that each airframe has used, or compare `shortest_safe_life`."),
    CUT_OFF,
    GROUND_MISSING,
    GROUND_TIME,
    NO_CYCLES,
)
# fmt: on
