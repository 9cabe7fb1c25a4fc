"""The command symbols of ITU-R M.493-16, table A1-3."""

from bridged.model.dsc import Category, End, Format

DISTRESS, ALL_SHIPS, INDIVIDUAL = 112, 116, 120
NO_INFORMATION = 126
POLLING, UNABLE, END_OF_CALL, ACKNOWLEDGEMENT, RELAY, TEST, POSITION = 103, 104, 105, 110, 112, 118, 121
ACS_LEFT = range(120, 126)

FORMATS: dict[int, Format] = {
    102: "area",
    112: "distress",
    114: "group",
    116: "all_ships",
    120: "individual",
    123: "automatic",
}
CATEGORIES: dict[int, Category] = {100: "routine", 106: "acs", 108: "safety", 110: "urgency", 112: "distress"}
ENDS: dict[int, End] = {117: "RQ", 122: "BQ", 127: "EOS"}
NATURES = {
    100: "fire",
    101: "flooding",
    102: "collision",
    103: "grounding",
    104: "listing",
    105: "sinking",
    106: "adrift",
    107: "undesignated",
    108: "abandoning",
    109: "piracy",
    110: "man_overboard",
    112: "epirb",
}
TELECOMMANDS = {
    100: "fm_telephony",
    101: "fm_duplex",
    103: "polling",
    104: "unable_to_comply",
    105: "end_of_call",
    106: "data",
    109: "ssb_telephony",
    110: "distress_acknowledgement",
    112: "distress_relay",
    113: "telex_fec",
    115: "telex_arq",
    118: "test",
    121: "position",
}
SECOND_TELECOMMANDS = {
    100: "no_reason_given",
    101: "congestion",
    102: "busy",
    103: "queued",
    104: "station_barred",
    105: "no_operator",
    106: "operator_away",
    107: "equipment_disabled",
    108: "cannot_use_channel",
    109: "cannot_use_mode",
    110: "neutral",
    111: "medical_transport",
    112: "pay_phone",
    113: "fax_or_data",
}
