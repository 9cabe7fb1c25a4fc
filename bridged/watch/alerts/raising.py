"""One alert for each situation: which messages and faults raise which instance."""

from collections.abc import Collection
from datetime import datetime
from itertools import count
from typing import Any

from bridged.model.alert import Alert, AlertSettings, AlertState, Cause
from bridged.model.change import Acknowledged, Change
from bridged.model.message import Acknowledgement, Message, Priority
from bridged.watch.alerts.board import Board
from bridged.watch.alerts.catalogue import CATALOGUE, MNEMONIC, RECEIVED
from bridged.watch.alerts.transitions import Trigger

MAX_RECEIVED_INSTANCES = 100
MAX_MESSAGES_PER_ALERT = 500
_HIGHEST_INSTANCE = 999_999
_FIRST_MAKER_IDENTIFIER = 10_000
_CAUSES = {Priority.DISTRESS: Cause.DISTRESS, Priority.URGENCY: Cause.URGENCY, Priority.SAFETY: Cause.SAFETY}

Situation = tuple[Cause, str | None]


class Raiser:
    def __init__(self, board: Board, settings: AlertSettings) -> None:
        self._board = board
        self._settings = settings

    def message(self, message: Message, now: datetime) -> list[Change]:
        """A distress or urgency message has an instance of its own. All safety messages share one."""
        if (cause := _CAUSES.get(message.priority)) is None:
            return []
        kin = [alert for alert in self._board if alert.cause == cause]
        instance = (message.number - 1) % _HIGHEST_INSTANCE + 1
        received = {alert.instance: alert for alert in self._board if alert.identifier == RECEIVED}
        if cause == Cause.SAFETY:
            alert = kin[0] if kin else self._blank(cause, 1, now)
        elif instance in received:
            alert = received[instance]
        elif kin and len(received) >= MAX_RECEIVED_INSTANCES:
            alert = max(kin, key=lambda alert: alert.raised_at)
        else:
            alert = self._blank(cause, instance, now)
        ids = (*(known for known in alert.message_ids if known != message.id), message.id)
        edits = _standing_for(cause, ids[-MAX_MESSAGES_PER_ALERT:], message.number)
        return (
            self._board.apply(alert, Trigger.RAISE, now, cause=cause, title=CATALOGUE[cause].title, **edits)
            or []
        )

    def read(self, alert: Alert, ids: Collection[str] | None, by: str, now: datetime) -> list[Change]:
        """A person has seen these messages of an alert, or all of them. With none left it is over."""
        seen = [known for known in alert.message_ids if ids is None or known in ids]
        left = tuple(known for known in alert.message_ids if known not in seen)
        changes: list[Change] = [Acknowledged(known, Acknowledgement(by=by, at=now)) for known in seen]
        if not left:
            for trigger in Trigger.ACKNOWLEDGE, Trigger.RECTIFY:
                changes += self._board.apply(alert, trigger, now, by) or []
        elif seen:
            changes += self._board.edit(alert, now, by, **_standing_for(alert.cause, left, None))
        return changes

    def situations(
        self, causes: Collection[Cause], lasting: set[Situation], due: set[Situation], now: datetime
    ) -> list[Change]:
        """Of these causes, raise what is `due`, and rectify what is no longer `lasting`."""
        alerts = {(alert.cause, alert.subject): alert for alert in self._board if alert.cause in causes}
        changes: list[Change] = []
        for situation, alert in alerts.items():
            if situation not in lasting:
                changes += self._board.apply(alert, Trigger.RECTIFY, now) or []
        for cause, subject in sorted(due):
            held = alerts.get((cause, subject))
            if held is None or held.state == AlertState.RECTIFIED:
                taken = {alert.key for alert in self._board}
                instance = next(free for free in count(1) if (CATALOGUE[cause].identifier, free) not in taken)
                alert = held or self._blank(cause, instance, now, subject)
                changes += self._board.apply(alert, Trigger.RAISE, now) or []
        return changes

    def _blank(self, cause: Cause, instance: int, now: datetime, subject: str | None = None) -> Alert:
        kind = CATALOGUE[cause]
        return Alert(
            identifier=kind.identifier,
            instance=instance,
            mnemonic=MNEMONIC if kind.identifier >= _FIRST_MAKER_IDENTIFIER else None,
            priority=kind.priority,
            category=self._settings.received_category if kind.identifier == RECEIVED else kind.category,
            state=AlertState.NORMAL,
            title=kind.title,
            description=kind.description.format(subject=subject),
            cause=cause,
            subject=subject,
            revision=0,
            raised_at=now,
            changed_at=now,
        )


def _standing_for(cause: Cause, ids: tuple[str, ...], latest_number: int | None) -> dict[str, Any]:
    if cause == Cause.SAFETY:
        more = "+" if len(ids) == MAX_MESSAGES_PER_ALERT else ""
        subject = f"{len(ids)}{more} new safety message{'s' * (len(ids) > 1)}"
    else:
        subject = f"{latest_number or ids[-1][:8]}" + (f" and {len(ids) - 1} more" if len(ids) > 1 else "")
    description = CATALOGUE[cause].description.format(subject=subject)
    return {"description": description, "message_id": ids[-1], "message_ids": ids}
