from datetime import UTC, datetime

import pytest

from bridged.reading.warning import read_warning


@pytest.fixture
def read():
    """Reads a text as heard on 10 March 2031. A `|` in it ends a line."""
    return lambda text, **more: read_warning(
        text.replace("|", "\n"), datetime(2031, 3, 10, tzinfo=UTC), **more
    )
