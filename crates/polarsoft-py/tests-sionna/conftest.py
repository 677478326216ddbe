"""The tests that need PyTorch and Sionna. `.ci/sionna` installs both and runs them."""

import pytest
import sionna.phy
import torch


@pytest.fixture(autouse=True)
def _repeatable():
    sionna.phy.config.seed = 1
    torch.manual_seed(1)
    torch.set_num_threads(1)
