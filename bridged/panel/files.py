"""The page and its chart. All of it comes from this PC."""

import asyncio
import sqlite3
from contextlib import closing
from importlib.resources import files
from pathlib import Path
from typing import Any

from aiohttp import web

from bridged.config.servers import PanelConfig
from bridged.panel.access import ROLE

_PAGE = Path(__file__).with_name("static")
_TILE_TYPES = {"png": "image/png", "jpg": "image/jpeg", "jpeg": "image/jpeg", "webp": "image/webp"}
_LASTING = {"Cache-Control": "private, max-age=86400"}


class Tiles:
    """An MBTiles file of raster tiles."""

    def __init__(self, path: Path) -> None:
        self._uri = f"{path.absolute().as_uri()}?mode=ro"
        try:
            about = dict(self._ask("SELECT name, value FROM metadata"))
            ((least, most),) = self._ask(
                "SELECT (SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles)"
            )
        except sqlite3.Error as why:
            raise OSError(f"{path}: {why}: set panel.mbtiles to an MBTiles file") from None
        if (form := about.get("format", "png")) not in _TILE_TYPES:
            raise OSError(
                f"{path}: its tiles are {form}: set panel.mbtiles to one of PNG, JPEG or WebP tiles"
            )
        self.content_type = _TILE_TYPES[form]
        self.facts = {"min_zoom": least, "max_zoom": most, "attribution": about.get("attribution")}

    def tile(self, zoom: int, x: int, y: int) -> bytes | None:
        query = "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?"
        rows = self._ask(query, zoom, x, 2**zoom - 1 - y)  # Its rows count from the south.
        return bytes(rows[0][0]) if rows else None

    def _ask(self, query: str, *values: int) -> list[Any]:
        with closing(sqlite3.connect(self._uri, uri=True)) as file:
            return file.execute(query, values).fetchall()


class FileRoutes:
    def __init__(self, config: PanelConfig) -> None:
        self._banner = config.banner
        self._tiles = Tiles(config.mbtiles) if config.mbtiles else None

    def routes(self) -> list[web.RouteDef | web.StaticDef]:
        return [
            web.get("/", self._get_page),
            web.static("/static", _PAGE),
            web.static("/leaflet", str(files("xstatic.pkg.leaflet") / "data")),
            web.get("/geo/{name:land|navareas}.geojson", self._get_map),
            web.get(r"/tiles/{zoom:\d{1,2}}/{x:\d{1,9}}/{y:\d{1,9}}", self._get_tile),
            web.get("/api/panel", self._get_facts),
        ]

    async def _get_page(self, _request: web.Request) -> web.FileResponse:
        return web.FileResponse(_PAGE / "index.html")

    async def _get_map(self, request: web.Request) -> web.FileResponse:
        file = str(files("bridged.geo") / f"{request.match_info['name']}.geojson")
        return web.FileResponse(file, headers={"Content-Type": "application/geo+json"})

    async def _get_tile(self, request: web.Request) -> web.Response:
        zoom, x, y = (int(request.match_info[name]) for name in ("zoom", "x", "y"))
        tiles = self._tiles if zoom <= 30 else None
        if tiles is None or (tile := await asyncio.to_thread(tiles.tile, zoom, x, y)) is None:
            return web.Response(status=204)
        return web.Response(body=tile, content_type=tiles.content_type, headers=_LASTING)

    async def _get_facts(self, request: web.Request) -> web.Response:
        tiles = self._tiles.facts if self._tiles else None
        return web.json_response(
            {"banner": self._banner, "read_only": request[ROLE] != "officer", "tiles": tiles}
        )
