"""Table 3 of the paper, in hours, with its misprints mended."""

from typing import NamedTuple


class Row(NamedTuple):
    mean: float
    deviation: float  # printed under "Variance"
    shape: float
    scale: float
    location: float


#: By voltage threshold, in the order of the model's ``thresholds``.
TABLE_3 = {
    3.8: Row(6723, 2048, 2.7984, 5752, 1605),
    3.6: Row(9227, 2403, 2.8846, 6998, 2986),
    3.4: Row(11178, 2610, 3.4574, 8781, 3281),
    3.2: Row(12800, 2886, 2.936, 8650, 5089),
    3.0: Row(14246, 3012, 3.5257, 10225.6, 5037),  # the scale is printed as 102256
}
#: The threshold of Figures 7 to 9, and the only one that the calibration saw.
MAIN_THRESHOLD = 3.8
