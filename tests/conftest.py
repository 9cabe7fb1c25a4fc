import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The reference material, which is other people's and so not part of this repository."""
    folder = Path(os.environ.get("BRIDGED_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip(f"no reference data at {folder}: set BRIDGED_SHARED")
    return folder
