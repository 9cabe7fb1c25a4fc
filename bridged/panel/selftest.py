"""Passes a marked test message through the NAVTEX decoder, the store and the alerts of the running watch."""

import asyncio

from bridged._core import sitor_encode
from bridged.formats.navtex import framed
from bridged.formats.reader import Source
from bridged.model.audio import Pcm
from bridged.model.change import AlertChanged, Announced
from bridged.model.message import SELF_TEST, Reception
from bridged.model.status import Check
from bridged.pipeline import Pipeline
from bridged.radio.navtex import NavtexAudioReader
from bridged.store.store import Store

_CODE = "ZA00"  # Serial 00 passes every filter, however often it comes.
_TEXT = "SELF-TEST OF BRIDGED. THIS IS NOT A WARNING.\n0123456789"
_RATE_HZ = 12_000


def _through_the_air() -> list[Reception]:
    reader = NavtexAudioReader(Source(SELF_TEST), Pcm(_RATE_HZ, floats=True))
    audio = sitor_encode(framed(_CODE, _TEXT), _RATE_HZ, centre_hz=1100, phasing_s=3, ebn0_db=12)
    return [found for found in reader.feed(audio, 0) + reader.finish(0) if isinstance(found, Reception)]


async def self_test(pipeline: Pipeline, store: Store) -> list[Check]:
    heard = await asyncio.to_thread(_through_the_air)
    changes = await pipeline.take(heard)
    message = next((change.message for change in changes if isinstance(change, Announced)), None)
    stored = await store.read(lambda base: base.find(message.id)) if message else None
    raised = (change.alert for change in changes if isinstance(change, AlertChanged))
    alert = next((alert for alert in raised if message and message.id in alert.message_ids), None)
    read_rightly = [reception.text for reception in heard] == [_TEXT]
    return [
        Check(
            part="decoder",
            passed=read_rightly,
            said=f"{'read' if read_rightly else 'misread'} NAVTEX audio in noise",
        ),
        Check(
            part="store",
            passed=stored is not None,
            said=f"message {stored.number}" if stored else store.error or "not found",
        ),
        Check(
            part="alert",
            passed=alert is not None,
            said=f"{alert.label} {alert.title}" if alert else "none raised",
        ),
    ]
