"""The keys of the configuration file. Each has a default."""

import os
import re
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import SplitResult, unquote, urlsplit

from pydantic import (
    AfterValidator,
    Field,
    IPvAnyNetwork,
    PlainValidator,
    SecretStr,
    ValidationInfo,
    field_validator,
    model_validator,
)

from bridged.formats.characters import decode, known_encoding
from bridged.formats.nmea.tags import SFI
from bridged.formats.nmea.writer import DEFAULT_FAMILIES, Dialect, Family
from bridged.formats.reader import Source
from bridged.formats.typed import parse_position
from bridged.links.address import Address, Endpoint, endpoint, is_loopback
from bridged.model.alert import AlertSettings
from bridged.model.base import Model
from bridged.model.filters import Filters
from bridged.model.fix import OPERATOR
from bridged.model.message import Service
from bridged.model.settings import Settings, Ship, TrackSettings

InputKind = Literal["nmea", "text", "navtex", "stdc", "dsc-hf", "dsc-vhf"]
MqttCommand = Literal["acknowledge", "silence", "position"]
MQTT_OUTPUT = "mqtt"
_OUTPUT_SCHEMES = {
    "nmea": ("serial", "tcp", "tcp-listen", "file", "udp", "iec450"),
    "printer": ("serial", "tcp", "tcp-listen", "file"),
    "signalk": ("tcp", "tcp-listen", "udp"),
}


def _matching(pattern: str, cure: str) -> AfterValidator:
    def check(value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise ValueError(f"{value!r} will not do: {cure}")
        return value

    return AfterValidator(check)


def _folder(info: ValidationInfo) -> Path:
    return Path(info.context or ".")


def _beside_the_file(path: Path, info: ValidationInfo) -> Path:
    return _folder(info) / Path(os.path.expandvars(path)).expanduser()


def _anywhere(written: str) -> Endpoint:
    return endpoint(str(written), "127.0.0.1:8610")


def _loopback(written: str) -> Endpoint:
    host, port = _anywhere(written)
    if not is_loopback(host):
        raise ValueError(f"{host} is not loopback, and this listener has no password: use 127.0.0.1:{port}")
    return host, port


def _usual_store() -> Path:
    if under_systemd := os.environ.get("STATE_DIRECTORY"):
        return Path(under_systemd.split(":")[0], "bridged.db")
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "bridged", "bridged.db")


FilePath = Annotated[Path, AfterValidator(_beside_the_file)]
Listen = Annotated[Endpoint, PlainValidator(_loopback)]
Name = Annotated[str, _matching(r"[\w.-][\w .-]{0,39}", "use up to 40 letters, digits, dots and dashes")]
Talker = Annotated[str, _matching("[A-OQ-Z][A-Z0-9]", 'give two capitals, such as "CR"')]
Sfi = Annotated[str, _matching(SFI.pattern, 'give a talker and four digits, such as "CR0001"')]
Seconds = Annotated[float, Field(gt=0, le=30 * 86_400)]


class StoreConfig(Model):
    path: FilePath = Field(default_factory=_usual_store)
    max_mb: float = Field(default=2000, ge=1)


class _Linked(Model):
    name: Name
    require_checksum: bool = True
    peers: tuple[IPvAnyNetwork, ...] = ()


class InputConfig(_Linked):
    kind: InputKind = "nmea"
    command: tuple[str, ...] | None = Field(default=None, min_length=1)
    rate: int | None = None
    channels: int | None = None
    channel: int | None = None
    iq: bool = False
    url: Address = Field(default=None, validate_default=True)
    service: Literal["navtex", "safetynet", "safetycast"] | None = None
    frequency_khz: Annotated[int | float, Field(ge=100, le=30_000)] | None = None
    hf_msi: bool = False
    encoding: Annotated[str, AfterValidator(known_encoding)] | None = None
    message_timeout_s: Seconds | None = None
    silent_after_s: Seconds | None = None
    max_messages_per_s: float = Field(default=50, gt=0)
    record: FilePath | None = None
    record_mb: float = Field(default=100, ge=0.01, le=8000)

    @field_validator("url", mode="plain")
    @classmethod
    def _address(cls, url: object, info: ValidationInfo) -> Address:
        given, kind = info.data, info.data.get("kind")
        options = {
            key: str(given[key]) for key in ("rate", "channels", "channel") if given.get(key) is not None
        }
        if given.get("iq"):
            options.setdefault("channels", "2")
        if given.get("command") and url is not None:
            raise ValueError("give url or command, not both")
        if given.get("command"):
            address = Address.of_command(given["command"], options)
        else:
            address = Address.of_url(str(url or "udp-listen://127.0.0.1:10110"), options, _folder(info))
        is_audio, from_file = "rate" in address.options, address.scheme == "file"
        if address.scheme == "udp":
            raise ValueError("udp:// only sends: write udp-listen:// for an input")
        if is_audio and kind in ("nmea", "text"):
            raise ValueError(
                f'this link carries audio, which kind "{kind}" does not read: set kind = "navtex"'
            )
        if kind in ("stdc", "dsc-hf", "dsc-vhf") and not (is_audio or from_file):
            raise ValueError("audio needs its sample rate: add rate = 48000")
        if address.scheme in ("iec450", "gpsd") and kind not in ("nmea", None):
            raise ValueError(f'{address.scheme}:// carries sentences: set kind = "nmea"')
        return address

    def source(self, name: str | None = None) -> Source:
        service = Service(self.service) if self.service else Service.NAVTEX if self.kind == "navtex" else None
        return Source(
            name or self.name,
            service,
            self.frequency_khz,
            self.hf_msi,
            self.require_checksum,
            self.message_timeout_s,
            self.encoding,
            self.iq,
        )


class OutputConfig(_Linked):
    kind: Literal["nmea", "printer", "signalk"] = "nmea"
    url: Address = Field(default=None, validate_default=True)
    talker: Talker | None = None
    sentences: tuple[Family, ...] = DEFAULT_FAMILIES
    nrx_layout: Literal["iec", "furuno"] = "iec"
    sfi: Sfi = "CR0001"
    send_only: bool = False
    columns: int = Field(default=40, ge=40, le=250)

    @field_validator("url", mode="plain")
    @classmethod
    def _address(cls, url: object, info: ValidationInfo) -> Address:
        address = Address.of_url(str(url or "tcp-listen://127.0.0.1:10110"), {}, _folder(info))
        allowed = _OUTPUT_SCHEMES[info.data.get("kind", "nmea")]
        if address.scheme not in allowed:
            raise ValueError(f"this output cannot use {address.scheme}://: use {'://, '.join(allowed)}://")
        return address

    @property
    def dialect(self) -> Dialect:
        return Dialect(self.sentences, self.talker, self.nrx_layout)


class MqttConfig(Model):
    url: SecretStr | None = None
    listen: Listen = ("127.0.0.1", 1883)
    prefix: Annotated[
        str,
        _matching(r"[^\s$#+/\0]+(/[^\s#+/\0]+)*", 'give a topic without wildcards, such as "fleet/aurora"'),
    ] = "bridged"
    username: str | None = None
    password: SecretStr | None = None
    password_file: FilePath | None = None
    ca_file: FilePath | None = None
    cert_file: FilePath | None = None
    key_file: FilePath | None = None
    commands: tuple[MqttCommand, ...] = ()
    displays: tuple[Name, ...] = ()

    @field_validator("url")
    @classmethod
    def _broker(cls, url: SecretStr) -> SecretStr:
        scheme, _, rest = url.get_secret_value().partition("://")
        if scheme not in ("mqtt", "mqtts"):
            raise ValueError("begin it with mqtt://, or with mqtts:// for TLS")
        endpoint(rest, "mqtt://127.0.0.1:1883", usual_port=1883)
        return url

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.ca_file or self.cert_file) and not self.tls:
            raise ValueError("certificates are given, but url is not TLS: begin it with mqtts://")
        if (self.password or self.password_file) and not (self.username or self._url_parts.username):
            raise ValueError("a password needs a name: add username")
        return self

    @property
    def tls(self) -> bool:
        return self.url is not None and self.url.get_secret_value().startswith("mqtts:")

    @property
    def broker(self) -> Endpoint:
        if self.url is None:
            return self.listen
        return endpoint(self.url.get_secret_value().partition("://")[2], "", 8883 if self.tls else 1883)

    @property
    def _url_parts(self) -> SplitResult:
        return urlsplit(self.url.get_secret_value() if self.url else "")

    def credentials(self) -> tuple[str | None, str | None]:
        url = self._url_parts
        password = (
            self.password.get_secret_value() if self.password else url.password and unquote(url.password)
        )
        if self.password_file:
            password = decode(self.password_file.read_bytes()).rstrip("\r\n")
        return self.username or (url.username and unquote(url.username)), password


class PanelConfig(Model):
    listen: Annotated[Endpoint, PlainValidator(_anywhere)] = ("127.0.0.1", 8610)
    token_file: FilePath | None = None
    read_only_token_file: FilePath | None = None
    hosts: tuple[Annotated[str, AfterValidator(lambda name: name.lower())], ...] = ()
    mbtiles: FilePath | None = None
    banner: str = Field(default="", max_length=80)

    @model_validator(mode="after")
    def _guarded(self) -> Self:
        open_to_others = not is_loopback(self.listen[0]) or self.hosts or self.read_only_token_file
        if open_to_others and not self.token_file:
            raise ValueError("anything beyond loopback needs a token: add token_file, or listen on 127.0.0.1")
        return self

    @property
    def address(self) -> Endpoint:
        """Where a program on this PC finds it."""
        host, port = self.listen
        return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port

    def tokens(self) -> tuple[str | None, str | None]:
        """The officer's, and the one that may only read. Raises OSError."""
        return read_token(self.token_file), read_token(self.read_only_token_file)


def read_token(file: Path | None) -> str | None:
    if file is None:
        return None
    try:
        token = decode(file.read_bytes()).strip()
    except OSError as error:
        raise OSError(f"{file}: the token cannot be read: {error.strerror}") from None
    if not re.fullmatch(r"[\w.~+/=-]{16,200}", token, re.ASCII):
        raise OSError(f"{file}: a token is 16 to 200 letters and digits: try `openssl rand -hex 16`")
    return token


class FilterConfig(Filters):
    @field_validator("fixed_positions", mode="before")
    @classmethod
    def _as_typed(cls, places: object) -> object:
        if not isinstance(places, list):
            return places
        return [parse_position(place) if isinstance(place, str) else place for place in places]


_USUAL_LINKS = {
    "input": [
        {"name": "nmea-udp", "url": "udp-listen://127.0.0.1:10110"},
        {"name": "nmea-tcp", "url": "tcp-listen://127.0.0.1:10111"},
    ],
    "output": [{"name": "ecdis", "url": "tcp-listen://127.0.0.1:10110"}],
}


class Config(Model):
    ship: Ship = Ship()
    store: StoreConfig = Field(default_factory=StoreConfig)
    input: tuple[InputConfig, ...]
    output: tuple[OutputConfig, ...]
    filter: FilterConfig = FilterConfig()
    alerts: AlertSettings = AlertSettings()
    track: TrackSettings = TrackSettings()
    mqtt: MqttConfig = MqttConfig()
    panel: PanelConfig = PanelConfig()

    def for_watch(self) -> Settings:
        return Settings(
            self.ship, self.filter, self.alerts, self.track, tuple(link.name for link in self.input)
        )

    @model_validator(mode="before")
    @classmethod
    def _with_usual_links(cls, given: dict[str, Any]) -> dict[str, Any]:
        given = _USUAL_LINKS | given
        for table in _USUAL_LINKS:
            if isinstance(given[table], list):
                given[table] = [
                    {"name": f"{table}-{place}"} | link if isinstance(link, dict) else link
                    for place, link in enumerate(given[table], 1)
                ]
        return given

    @field_validator("input", "output")
    @classmethod
    def _distinct(cls, links: tuple[_Linked, ...], info: ValidationInfo) -> tuple[_Linked, ...]:
        reserved = OPERATOR if info.field_name == "input" else MQTT_OUTPUT
        for name, count in Counter([reserved, *(link.name for link in links)]).items():
            if count > 1:
                raise ValueError(f"the name {name!r} is already in use: give each its own name")
        return links

    @field_validator("output")
    @classmethod
    def _ports_apart(
        cls, outputs: tuple[OutputConfig, ...], info: ValidationInfo
    ) -> tuple[OutputConfig, ...]:
        users: dict[tuple[object, ...], str] = {}
        for link in (*info.data.get("input", ()), *outputs):
            url = link.url
            place = url.scheme, url.host, url.port, url.path
            if url.scheme in ("serial", "tcp-listen", "udp-listen") and place in users:
                raise ValueError(
                    f"{link.name} and {users[place]} both use {url.written}: give each its own port"
                )
            users[place] = link.name
        return outputs
