// Vincenty's formulae on WGS 84, so that a range here agrees with the service's.

const EQUATOR_NM = 6378137 / 1852;
const FLATTENING = 1 / 298.257223563;
const POLAR_NM = EQUATOR_NM * (1 - FLATTENING);
const CLOSE_ENOUGH = 1e-10;
const MOST_ROUNDS = 50; // Near the antipode they never settle, and the last round will do.
const { atan, atan2, cos, hypot, sin, tan } = Math;

export const RADIANS = Math.PI / 180;
export const wrapped = (lon) => lon - 360 * Math.round(lon / 360);

function reduced(lat) {
  const angle = atan((1 - FLATTENING) * tan(lat * RADIANS));
  return [sin(angle), cos(angle)];
}

/** For an arc on the auxiliary sphere: its length per radian, and what the ellipsoid adds to it and to longitude. */
function corrections(sinAzimuth, arc, cosMiddle) {
  const cosSquared = 1 - sinAzimuth ** 2;
  const u = cosSquared * (EQUATOR_NM ** 2 / POLAR_NM ** 2 - 1);
  const b = (u / 1024) * (256 + u * (-128 + u * (74 - 47 * u)));
  const c = (FLATTENING / 16) * cosSquared * (4 + FLATTENING * (4 - 3 * cosSquared));
  const swing = cos(arc) * (2 * cosMiddle ** 2 - 1);
  return {
    scaleNm: POLAR_NM * (1 + (u / 16384) * (4096 + u * (-768 + u * (320 - 175 * u)))),
    ofArc: b * sin(arc) * (cosMiddle + (b / 4) * swing),
    ofLon: (1 - c) * FLATTENING * sinAzimuth * (arc + c * sin(arc) * (cosMiddle + c * swing)),
  };
}

/** The point so far along a geodesic, as [lon, lat]. Its longitude runs on past 180. */
export function destination([lon, lat], azimuthDeg, distanceNm) {
  const [sinU, cosU] = reduced(lat);
  const [east, north] = [sin(azimuthDeg * RADIANS), cos(azimuthDeg * RADIANS)];
  const fromEquator = atan2(sinU, cosU * north);
  let arc = distanceNm / POLAR_NM;
  let found;
  for (let round = 0, before = Infinity; round < MOST_ROUNDS && Math.abs(arc - before) > CLOSE_ENOUGH; round++) {
    found = corrections(cosU * east, arc, cos(2 * fromEquator + arc));
    before = arc;
    arc = distanceNm / found.scaleNm + found.ofArc;
  }
  const across = hypot(cosU * east, sinU * sin(arc) - cosU * cos(arc) * north);
  return [
    lon + (atan2(sin(arc) * east, cosU * cos(arc) - sinU * sin(arc) * north) - found.ofLon) / RADIANS,
    atan2(sinU * cos(arc) + cosU * sin(arc) * north, (1 - FLATTENING) * across) / RADIANS,
  ];
}

export function rangeBetween(from, to) {
  const [[sinU, cosU], [sinV, cosV]] = [reduced(from.lat), reduced(to.lat)];
  const apart = wrapped(to.lon - from.lon) * RADIANS;
  for (let round = 1, lon = apart; ; round++) {
    const [east, north] = [cosV * sin(lon), cosU * sinV - sinU * cosV * cos(lon)];
    const arc = atan2(hypot(east, north), sinU * sinV + cosU * cosV * cos(lon));
    if (arc === 0) return { range_nm: 0, bearing_deg: null };
    const sinAzimuth = (cosU * east) / sin(arc);
    const cosMiddle = sinAzimuth ** 2 < 1 ? cos(arc) - (2 * sinU * sinV) / (1 - sinAzimuth ** 2) : 0;
    const { scaleNm, ofArc, ofLon } = corrections(sinAzimuth, arc, cosMiddle);
    if (round === MOST_ROUNDS || Math.abs(apart + ofLon - lon) < CLOSE_ENOUGH) {
      return { range_nm: scaleNm * (arc - ofArc), bearing_deg: (atan2(east, north) / RADIANS + 360) % 360 };
    }
    lon = apart + ofLon;
  }
}
