import numpy as np

from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.dataset import matrix_dataset
from bngc_dash.reading import matrix_from_frame
from bngc_dash.samples.overview import overview_of
from tests.made_up import modules


def test_quartiles_and_gaps_are_those_of_the_measured_values():
    frame = modules(n=70)[0]
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.05)
    gone = frame.index[3]
    overview = overview_of(
        matrix_dataset(matrix_from_frame(frame), Preparation(exclude=[gone]), "x")
    )
    frame = frame.drop(gone)
    assert overview.names == list(frame.index)
    np.testing.assert_allclose(overview.quartiles, np.nanquantile(frame, [0.25, 0.5, 0.75], axis=1))
    np.testing.assert_allclose(overview.missing, frame.isna().mean(axis=1))
