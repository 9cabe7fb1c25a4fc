"""Logs go to stderr, since stdout carries data: in colour for a terminal, with priorities for journald."""

import logging
import os
import sys

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

_SYSLOG_LEVELS = {"critical": 2, "error": 3, "warning": 4, "info": 6, "debug": 7}
_logfmt = structlog.processors.LogfmtRenderer(key_order=["event"], bool_as_flag=False)


def _goes_to_journal() -> bool:
    """The variable is inherited, so it must name the very stream that stderr is."""
    stream = os.fstat(2)
    return os.environ.get("JOURNAL_STREAM") == f"{stream.st_dev}:{stream.st_ino}"


def _for_journal(logger: WrappedLogger, method: str, event: EventDict) -> str:
    return f"<{_SYSLOG_LEVELS.get(event.pop('level'), 6)}>{_logfmt(logger, method, event)}"


def _without_nulls(_logger: WrappedLogger, _method: str, event: EventDict) -> EventDict:
    return {key: value for key, value in event.items() if value is not None}


def configure(level: int = logging.INFO) -> None:
    rendering: list[Processor] = [structlog.processors.format_exc_info, _for_journal]
    if not _goes_to_journal():
        rendering = [
            structlog.processors.TimeStamper("%Y-%m-%dT%H:%M:%SZ"),
            structlog.dev.ConsoleRenderer(
                colors=sys.stderr.isatty(), sort_keys=False, exception_formatter=structlog.dev.plain_traceback
            ),
        ]
    processors = [structlog.processors.add_log_level, _without_nulls, *rendering]
    structlog.configure(
        processors,
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=structlog.PrintLoggerFactory(sys.stderr),
    )
    # What libraries log comes out in the same form.
    handler = logging.StreamHandler()
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            processors=[structlog.stdlib.ProcessorFormatter.remove_processors_meta, *rendering],
            foreign_pre_chain=[structlog.processors.add_log_level],
        )
    )
    logging.basicConfig(handlers=[handler], level=logging.ERROR, force=True)
