import os

import pytest
import sage.all
from hypothesis import HealthCheck, settings

settings.register_profile(
    "project",
    max_examples=int(os.environ.get("FUZZ_CASES", 120)),
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("project")


@pytest.fixture(autouse=True)
def seeded():
    sage.all.set_random_seed(2023)
