"""The clock of an NMEA log: a line's TAG time, else the last RMC or ZDA."""

from datetime import datetime, timedelta

from bridged.formats.nmea.position import read_time
from bridged.formats.nmea.sentence import Sentence

_GPS_ERA = timedelta(weeks=1024)
_NEAR = timedelta(days=1)
_BELIEVABLE = timedelta(days=366)


class LogClock:
    def __init__(self) -> None:
        self.time: datetime | None = None
        self._void = False

    def read(self, sentence: Sentence) -> datetime | None:
        """The time that a sentence sets, if it sets one."""
        time = sentence.tag_time or self._gnss_time(sentence)
        self.time = time or self.time
        return time

    def _gnss_time(self, sentence: Sentence) -> datetime | None:
        if sentence.formatter == "RMC":
            self._void = sentence.fields(2)[1] != "A"
        # A receiver with no fix makes its ZDA up.
        if self._void or (time := read_time(sentence)) is None:
            return None
        if self.time is None:
            return time
        if eras := round((time - self.time) / _GPS_ERA):
            time -= eras * _GPS_ERA  # The week has wrapped, but the time of day is still good.
        return time if timedelta() <= time - self.time <= (_NEAR if eras else _BELIEVABLE) else None
