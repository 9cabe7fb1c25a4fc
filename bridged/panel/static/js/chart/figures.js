// Shapes on a Mercator world that is 1 wide, where an edge is a rhumb line. Longitudes run on past 180,
// so nothing is torn there: a figure is drawn once for each turn of the world that is in view.

import { destination, RADIANS, wrapped } from "../geodesy.js";

const LIMIT_DEG = 89.9;
const RING_POINTS = 72;
const CAP_POINTS = 12;

export function project([lon, lat]) {
  const northing = Math.atanh(Math.sin(Math.max(-LIMIT_DEG, Math.min(LIMIT_DEG, lat)) * RADIANS));
  return { x: 0.5 + lon / 360, y: 0.5 - northing / (2 * Math.PI) };
}

export const unproject = ({ x, y }) => [(x - 0.5) * 360, Math.asin(Math.tanh((0.5 - y) * 2 * Math.PI)) / RADIANS];

export function boundsOf(points) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

/** `rings` are outlined and filled, `bands` only filled, and `lines` only drawn. With just a `spot` it is a symbol. */
export function figure({ rings = [], bands = [], lines = [], spot }) {
  const [ringPoints, bandPoints, linePoints] =
    [rings, bands, lines].map((paths) => paths.map((path) => path.map(project)));
  const box = boundsOf([...ringPoints, ...bandPoints, ...linePoints, spot ? [project(spot)] : []].flat());
  const centre = spot ? project(spot) : { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
  return { rings: ringPoints, bands: bandPoints, lines: linePoints, box, centre,
    size: Math.max(box.right - box.left, box.bottom - box.top) };
}

/** Each edge takes the short way round. */
export function unwrapped(coords) {
  let before = coords[0][0];
  return coords.map(([lon, lat]) => [(before += wrapped(lon - before)), lat]);
}

/** A ring that goes round a pole is closed over it. */
function ring(coords) {
  const points = unwrapped([...coords, coords[0]]);
  const [[start], [end]] = [points[0], points.at(-1)];
  if (Math.abs(end - start) < 180) return points;
  const pole = 90 * Math.sign(coords.reduce((sum, [, lat]) => sum + lat, 0));
  return [...points, [end, pole], [start, pole]];
}

function circle(centre, radiusNm) {
  const points = Array.from({ length: RING_POINTS }, (_, at) =>
    destination(centre, (360 * at) / RING_POINTS, radiusNm));
  return figure({ rings: [ring(points)], spot: centre });
}

/** A round-ended band for each leg. They all turn the same way, so that filled together they are one. */
export function corridor(line, halfWidthNm) {
  return line.slice(1).map((to, at) => {
    const [start, end] = [project(line[at]), project(to)];
    const course = Math.atan2(end.x - start.x, start.y - end.y) / RADIANS;
    const cap = (centre, from) =>
      Array.from({ length: CAP_POINTS + 1 }, (_, step) =>
        destination(centre, from + (180 * step) / CAP_POINTS, halfWidthNm));
    return [...cap(to, course - 90), ...cap(line[at], course + 90)];
  });
}

export function ofShape({ type, coords, radius_nm: radiusNm, half_width_nm: halfWidthNm }) {
  if (type === "circle" && radiusNm) return circle(coords[0], radiusNm);
  if (coords.length === 1) return figure({ spot: coords[0] });
  if (type === "polygon") return figure({ rings: [ring(coords)] });
  const line = unwrapped(coords);
  return figure({ lines: [line], bands: halfWidthNm ? corridor(line, halfWidthNm) : [] });
}

function rectangle(west, south, eastDeg, northDeg) {
  const [east, north] = [west + eastDeg, south + northDeg];
  return figure({ rings: [[[west, south], [west, north], [east, north], [east, south]]] });
}

/** Where a message was sent to. An EGC rectangle starts from its south-west corner, a DSC one from its north-west. */
export function addressedArea({ egc, dsc }, navareas) {
  if (dsc?.area) {
    return rectangle(dsc.area.lon, dsc.area.lat - dsc.area.south_deg, dsc.area.east_deg, dsc.area.south_deg);
  }
  const to = egc?.address;
  if (to?.type === "circle") return circle([to.lon, to.lat], to.radius_nm);
  if (to?.type === "rectangle") return rectangle(to.lon, to.lat, to.east_deg, to.north_deg);
  return to?.type === "navarea" ? navareas[to.number - 1]?.limits : null;
}
