// A canvas over the map, a little larger than the view, and a pen for drawing figures on it. One canvas for
// thousands of shapes keeps a drag smooth: it is only moved, and is drawn again when the map comes to rest.

const MARGIN = 0.15;
const CLIPPED_FROM_PX = 4000; // Dashes along an edge that runs far off the sheet take very long.
const WIDE_PX = 20;
const FONT = getComputedStyle(document.body).fontFamily;

export class Pen {
  constructor(map, context = null) {
    const size = map.getSize();
    const corner = map.getPixelBounds().min;
    const style = getComputedStyle(document.documentElement);
    this.context = context;
    this.scale = map.options.crs.scale(map.getZoom());
    this.origin = corner.divideBy(this.scale);
    this.width = size.x;
    this.height = size.y;
    this.middleLat = map.getCenter().lat;
    this.reach = L.bounds(size.multiplyBy(-MARGIN).subtract([20, 20]), size.multiplyBy(1 + MARGIN).add([20, 20]));
    this.colour = (name) => style.getPropertyValue(`--${name}`);
    this.labels = [];
  }

  /** In pixels from the view's top left corner. */
  at({ x, y }, turn = 0) {
    return { x: (x + turn - this.origin.x) * this.scale, y: (y - this.origin.y) * this.scale };
  }

  /** The turns of the world at which a box is on the sheet. */
  turns({ left, top, right, bottom }) {
    const { origin, scale, reach: { min, max } } = this;
    const turns = [];
    if ((bottom - origin.y) * scale < min.y || (top - origin.y) * scale > max.y) return turns;
    const last = origin.x + max.x / scale - left;
    for (let turn = Math.ceil(origin.x + min.x / scale - right); turn <= last; turn++) turns.push(turn);
    return turns;
  }

  /** Adds paths of a figure to the one being built, less the points that could not be told apart. */
  trace(figure, paths, closed, path = this.context) {
    const isHuge = figure.size * this.scale > CLIPPED_FROM_PX;
    for (const turn of this.turns(figure.box)) {
      for (const points of paths) {
        let pixels = points.map((point) => this.at(point, turn));
        if (isHuge && !closed) {
          this.#traceClipped(pixels, path);
          continue;
        }
        if (isHuge) pixels = L.PolyUtil.clipPolygon(pixels, this.reach);
        let last = null;
        for (const pixel of pixels) {
          if (!last) path.moveTo(pixel.x, pixel.y);
          else if (Math.abs(pixel.x - last.x) + Math.abs(pixel.y - last.y) > 1) path.lineTo(pixel.x, pixel.y);
          else continue;
          last = pixel;
        }
        if (closed && last) path.lineTo(pixels[0].x, pixels[0].y);
      }
    }
  }

  #traceClipped(pixels, path) {
    let last = null;
    for (let at = 1; at < pixels.length; at++) {
      const [from, to] = L.LineUtil.clipSegment(pixels[at - 1], pixels[at], this.reach) || [];
      if (from && from !== last) path.moveTo(from.x, from.y);
      if (to) path.lineTo(to.x, to.y);
      last = to;
    }
  }

  stroke(colour, width = 1, dashes = []) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
    this.context.setLineDash(dashes);
    this.context.stroke();
  }

  fill(colour, opacity = 1) {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity });
    this.context.fill();
    this.context.globalAlpha = 1;
  }

  draw(figure, { colour, width = 1, dashes = [], opacity = 0 }) {
    const { context } = this;
    if (opacity) {
      context.beginPath();
      this.trace(figure, [...figure.rings, ...figure.bands], true);
      this.fill(colour, figure.bands.length ? opacity * 1.5 : opacity);
    }
    context.beginPath();
    this.trace(figure, figure.rings, true);
    this.trace(figure, figure.lines, false);
    this.stroke(colour, width, dashes);
  }

  /** Where a point is on the sheet: nowhere, once, or more often on a view wider than the world. */
  spots(point) {
    return this.turns({ left: point.x, right: point.x, top: point.y, bottom: point.y })
      .map((turn) => this.at(point, turn));
  }

  ring({ x, y }, radius) {
    this.context.moveTo(x + radius, y);
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  write(words, { x, y }, colour, { align = "left", bold = false, size = 12 } = {}) {
    const { context } = this;
    context.setLineDash([]);
    Object.assign(context, {
      font: `${bold ? "bold " : ""}${size}px ${FONT}`, textAlign: align, textBaseline: "middle",
      fillStyle: colour, strokeStyle: this.colour("sea"), lineWidth: 3, lineJoin: "round",
    });
    context.strokeText(words, x, y);
    context.fillText(words, x, y);
  }

  /** Beside a thing that reaches `clear` pixels from its middle, on a side that is free. With none it is left out. */
  label(words, { x, y }, clear, colour, bold = false) {
    this.context.font = `${bold ? "bold " : ""}12px ${FONT}`;
    const { width } = this.context.measureText(words);
    const beside = [[x + clear.x + 6, y], [x - clear.x - 6 - width, y]];
    const [below, above] = [1, -1].map((side) => [x - width / 2, y + side * (clear.y + 12)]);
    const sides = clear.x > WIDE_PX ? [below, above, ...beside] : [beside[0], above, below, beside[1]];
    const boxes = sides.map(([left, middle]) => L.bounds([left, middle - 8], [left + width, middle + 8]));
    const view = L.bounds([0, 0], [this.width, this.height]);
    const free = boxes.find((box) => view.contains(box) && !this.labels.some((taken) => taken.overlaps(box)));
    if (!free) return;
    this.labels.push(free);
    this.write(words, { x: free.min.x, y: free.min.y + 8 }, colour, { bold });
  }

  keepClear({ x, y }, radius) {
    this.labels.push(L.bounds([x - radius, y - radius], [x + radius, y + radius]));
  }
}

/** Adds a sheet at a height among Leaflet's panes. Returns a function that has it drawn again. */
export function addSheet(map, name, zIndex, paint) {
  const pane = map.createPane(name);
  const canvas = L.DomUtil.create("canvas", "sheet leaflet-zoom-animated", pane);
  pane.style.zIndex = zIndex;
  let drawn = null;
  let frame = null;
  let zooming = false;

  function draw() {
    frame = null;
    const size = map.getSize();
    if (!size.x || !size.y || zooming) return;
    const margin = size.multiplyBy(MARGIN).round();
    const whole = size.add(margin.multiplyBy(2));
    const pixels = whole.multiplyBy(devicePixelRatio).round();
    if (canvas.width !== pixels.x || canvas.height !== pixels.y) {
      Object.assign(canvas, { width: pixels.x, height: pixels.y });
    }
    Object.assign(canvas.style, { width: `${whole.x}px`, height: `${whole.y}px` });
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint(margin.multiplyBy(-1)));
    drawn = { zoom: map.getZoom(), corner: map.getPixelBounds().min.subtract(margin) };
    const context = canvas.getContext("2d");
    context.resetTransform();
    context.clearRect(0, 0, pixels.x, pixels.y);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(margin.x, margin.y);
    paint(new Pen(map, context));
  }

  /** While the map zooms, what is already drawn is stretched to follow. */
  function stretch(centre, zoom) {
    if (!drawn) return;
    const scale = map.getZoomScale(zoom, drawn.zoom);
    const middle = map.containerPointToLayerPoint(map.getSize().divideBy(2));
    L.DomUtil.setTransform(canvas, drawn.corner.multiplyBy(scale).subtract(map.project(centre, zoom)).add(middle),
      scale);
  }

  const redraw = () => {
    frame ??= requestAnimationFrame(draw);
  };
  map.on({
    zoomstart: () => { zooming = true; },
    zoomend: () => { zooming = false; },
    zoom: () => stretch(map.getCenter(), map.getZoom()),
    moveend: redraw,
    resize: redraw,
  });
  return redraw;
}
