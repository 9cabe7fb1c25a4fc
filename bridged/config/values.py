"""The kinds of value that several tables have."""

import os
import re
from pathlib import Path
from typing import Annotated

from pydantic import (
    AfterValidator,
    ValidationInfo,
)


def matching(pattern: str, cure: str) -> AfterValidator:
    def check(value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise ValueError(f"{value!r} will not do: {cure}")
        return value

    return AfterValidator(check)


def folder(info: ValidationInfo) -> Path:
    return Path(info.context or ".")


def _beside_the_file(path: Path, info: ValidationInfo) -> Path:
    return folder(info) / Path(os.path.expandvars(path)).expanduser()


FilePath = Annotated[Path, AfterValidator(_beside_the_file)]
Name = Annotated[str, matching(r"[\w.-][\w .-]{0,39}", "use up to 40 letters, digits, dots and dashes")]
