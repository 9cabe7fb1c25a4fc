"""Every alert that bridged can raise."""

from dataclasses import dataclass

from bridged.model.alert import AlertPriority, Category, Cause

MNEMONIC = "BRG"  # Identifiers from 10000 on are a maker's own, and carry its three letters.
RECEIVED = 3122

_WARNING, _CAUTION = AlertPriority.WARNING, AlertPriority.CAUTION


@dataclass(frozen=True)
class Kind:
    identifier: int
    priority: AlertPriority
    category: Category
    title: str
    """At most 16 characters."""
    description: str
    """What to do. An ALF sentence has room for some 40 characters."""


CATALOGUE = {
    Cause.DISTRESS: Kind(RECEIVED, _WARNING, "A", "Distress RX", "Read message {subject} now"),
    Cause.URGENCY: Kind(RECEIVED, _WARNING, "A", "Urgency RX", "Read message {subject} now"),
    Cause.ON_TRACK: Kind(10004, _CAUTION, "B", "Warning ahead", "Read {subject}"),
    Cause.DSC_CALL: Kind(3123, _CAUTION, "B", "DSC call", "Read the call"),
    Cause.SAFETY: Kind(3123, _CAUTION, "B", "Safety RX", "Read {subject}"),
    Cause.POSITION_LOST: Kind(3016, _CAUTION, "B", "Position lost", "Check the GNSS or enter a position"),
    Cause.POSITION_DOUBTFUL: Kind(
        3013, _CAUTION, "B", "Doubtful POS", "Manual position over 4 h old: renew it"
    ),
    Cause.INPUT_DOWN: Kind(3116, _CAUTION, "B", "Input down", "Check cable and power: {subject}"),
    Cause.INPUT_SILENT: Kind(3116, _CAUTION, "B", "Input silent", "Check the receiver: {subject}"),
    Cause.SYNC_LOST: Kind(3116, _CAUTION, "B", "No satellite", "Check antenna and tuning: {subject}"),
    Cause.POOR_LINK: Kind(3116, _CAUTION, "B", "Poor EGC link", "Check the antenna's view: {subject}"),
    Cause.PRINTER_FAILED: Kind(3079, _CAUTION, "B", "Printer error", "Check paper and cable: {subject}"),
    Cause.BROKER_DOWN: Kind(10001, _CAUTION, "B", "MQTT broker down", "Check the broker and network"),
    Cause.STORE_FAILED: Kind(10002, _WARNING, "B", "Store failed", "Free disk space or check the disk"),
    Cause.OUTPUT_DOWN: Kind(10003, _CAUTION, "B", "Output down", "Check the link: {subject}"),
}

# Only these can have several instances at once, and so a header.
HEADER_TITLES = {
    RECEIVED: "Messages RX",
    3123: "Safety and calls",
    3116: "Impaired radio",
    3079: "Printer errors",
    10003: "Outputs down",
    10004: "Warnings ahead",
}
