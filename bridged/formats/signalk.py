"""Signal K deltas, one to a line."""

import json
from datetime import datetime

from bridged.formats.presentation import title
from bridged.model.alert import Alert, AlertPriority, AlertState, Cause
from bridged.model.base import iso
from bridged.model.message import Message

_STATES_BY_CAUSE = {Cause.DISTRESS: "emergency", Cause.URGENCY: "alarm"}
_OF_A_MESSAGE = {"id", "number", "priority", "text", "complete", "error_rate", "received_at"}


def _delta(path: str, value: object, at: datetime) -> bytes:
    update = {
        "source": {"label": "bridged"},
        "timestamp": iso(at),
        "values": [{"path": path, "value": value}],
    }
    return json.dumps({"context": "vessels.self", "updates": [update]}).encode() + b"\r\n"


def notification(alert: Alert) -> bytes:
    usual = "alert" if alert.priority == AlertPriority.CAUTION else "warn"
    value = {
        "state": _STATES_BY_CAUSE.get(alert.cause, usual),
        "method": ["visual", "sound"] if alert.state == AlertState.UNACKNOWLEDGED else ["visual"],
        "message": f"{alert.title}: {alert.description}",
    }
    path = f"notifications.bridged.alert{alert.identifier}.instance{alert.instance}"
    return _delta(path, None if alert.state == AlertState.NORMAL else value, alert.changed_at)


def message_delta(message: Message, most_chars: int | None = None) -> bytes:
    value = message.model_dump(mode="json", include=_OF_A_MESSAGE) | {"title": title(message)}
    if most_chars and len(message.text) > most_chars:
        value |= {"text": message.text[:most_chars], "complete": False}
    return _delta(f"communication.bridged.{message.service}", value, message.received_at)
