import gc
import os

import pytest
import sage.all
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "project",
    max_examples=int(os.environ.get("FUZZ_CASES", 120)),
    database=None,
    phases=[Phase.generate],  # shrinking takes minutes, and the cases are small already
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("project")


@pytest.fixture(autouse=True)
def seeded():
    sage.all.set_random_seed(2023)


@pytest.fixture
def with_threads():
    """For a test that starts threads, which must not collect the garbage of other tests."""
    gc.collect()
    gc.disable()
    yield
    gc.enable()
