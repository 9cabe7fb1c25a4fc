"""Talks to the running daemon."""

import json
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import quote

from bridged.cli.common import FAILED, fail, load_config
from bridged.model.alert import Alert
from bridged.model.message import Message

_TIMEOUT_S = 15


class Client:
    def __init__(self, config_file: Path | None) -> None:
        self._listen = load_config(config_file).panel.listen

    def call(self, path: str, method: str = "GET", body: object = None) -> str:
        """The answer's JSON. Anything else ends the command with its reason."""
        connection = HTTPConnection(*self._listen, timeout=_TIMEOUT_S)
        where = "{}:{}".format(*self._listen)
        try:
            data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
            connection.request(method, f"/api/{path}", data)
            response = connection.getresponse()
            answer = response.read().decode()
            fields = json.loads(answer)
        except OSError as error:
            cure = "Is it running, and was it given the same --config?"
            fail(f"no answer from bridged at {where} ({error.strerror or error}). {cure}", FAILED)
        except (HTTPException, ValueError):
            fail(f"what answers at {where} is not bridged", FAILED)
        finally:
            connection.close()
        if response.status >= 400:
            fail(fields["error"], 2 if response.status == 400 else FAILED)
        return answer

    def alerts(self, path: str = "alerts") -> list[Alert]:
        return [Alert.model_validate(alert) for alert in json.loads(self.call(path))]

    def message(self, reference: str) -> Message:
        return Message.model_validate_json(self.call(f"messages/{quote(reference, safe='')}"))

    def alerts_named(self, words: list[str]) -> list[Alert] | None:
        """`3122/17`, `3122 17` or `3122`; with no words, the most pressing. None if they name no alert."""
        active, reference = self.alerts(), "/".join(words)
        if not words:
            return active[:1]
        named = [alert for alert in active if reference in (alert.label, str(alert.identifier))]
        if not named and "/" in reference:
            fail(f"there is no active alert {reference}", FAILED)
        return named or None
