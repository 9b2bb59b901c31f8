import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real inputs behind the reference values."""
    folder = os.environ.get("CHANCEGRID_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("CHANCEGRID_REFERENCE_DATA does not name a folder")
    return Path(folder).resolve()
