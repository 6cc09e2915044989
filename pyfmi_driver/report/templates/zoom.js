// Redraws the figures that carry data, so that a reader can zoom in time. Without this script they stay pictures.
// Names come from users, so they reach the page only through textContent.
"use strict";

const SVG = "http://www.w3.org/2000/svg";
const WIDTH = 1100;
const RIGHT = 24;
const PANEL_HEIGHT = 170;
const LANE_HEIGHT = 24;
const TITLE_HEIGHT = 26;
const AXIS_HEIGHT = 44;
const LONGEST_LANE_LABEL = 44;
const KEYS = { best: "Best run", worst: "Worst run", run: "Runs", limit: "End-of-life limit" };

function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Float64Array(bytes.buffer);
}

function addShape(parent, tag, attributes, text = "") {
  const shape = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}

function addElement(parent, tag, className, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function ticks(low, high, most) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = decade * [1, 2, 5, 10].find((multiple) => (high - low) / (decade * multiple) <= most);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

// The points of a line between two times, with the points at which it crosses them.
function pointsBetween(line, from, to) {
  const { time, values } = line;
  const points = [];
  for (let row = 0; row < time.length; row++) {
    for (const edge of [from, to]) {
      if (row > 0 && time[row - 1] < edge && edge < time[row]) {
        const share = (edge - time[row - 1]) / (time[row] - time[row - 1]);
        points.push([edge, values[row - 1] + share * (values[row] - values[row - 1])]);
      }
    }
    if (from <= time[row] && time[row] <= to) points.push([time[row], values[row]]);
  }
  return points;
}

function pathThrough(points, x, y) {
  let path = "";
  let command = "M";
  for (const [time, value] of points) {
    if (Number.isFinite(value)) path += `${command}${x(time).toFixed(1)} ${y(value).toFixed(1)}`;
    command = Number.isFinite(value) ? "L" : "M";
  }
  return path;
}

function rangeOf(values) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const low = finite.reduce((a, b) => Math.min(a, b));
  const high = finite.reduce((a, b) => Math.max(a, b));
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-9 * size ? 0.06 * (high - low) : 0.01 * size || 0.5;
  return [low - margin, high + margin];
}

// The span of time on show, which figures can share.
class Span {
  constructor(start, stop) {
    this.start = this.from = start;
    this.stop = this.to = stop > start ? stop : start + 1;
    this.views = [];
  }

  static of(lines) {
    return new Span(Math.min(...lines.map((line) => line.time[0])), Math.max(...lines.map((line) => line.time.at(-1))));
  }

  get length() {
    return this.stop - this.start;
  }

  get isWhole() {
    return this.from === this.start && this.to === this.stop;
  }

  show(from, to) {
    const narrowest = 1e-9 * Math.max(Math.abs(this.start), Math.abs(this.stop));
    const width = Math.max(to - from, narrowest);
    const isTooWide = width >= this.stop - this.start;
    this.from = isTooWide ? this.start : Math.min(Math.max(from, this.start), this.stop - width);
    this.to = isTooWide ? this.stop : this.from + width;
    for (const view of this.views) view.draw();
  }

  // Both ends move, by these shares of the width.
  move(fromShare, toShare) {
    const width = this.to - this.from;
    this.show(this.from + fromShare * width, this.to + toShare * width);
  }

  reset() {
    this.show(this.start, this.stop);
  }
}

class View {
  constructor(figure, data, span, left) {
    Object.assign(this, { data, span, left });
    this.height = data.panels.length * (TITLE_HEIGHT + PANEL_HEIGHT) + data.lanes.length * LANE_HEIGHT;
    const box = document.createElement("div");
    box.className = "zoom";
    figure.prepend(box);
    this.addControls(addElement(box, "div", "controls"));
    const label = figure.querySelector("img").alt;
    const viewBox = `0 0 ${WIDTH} ${this.height + AXIS_HEIGHT}`;
    this.svg = addShape(box, "svg", { viewBox, role: "img", "aria-label": label });
    if (linesOf(data).some((line) => line.thinned)) {
      addElement(box, "p", "caption", "Of long runs, the page holds only the extremes of each stretch. The .mat files hold every row.");
    }
    this.followPointer();
    this.draw();
    figure.classList.add("zoomable");
  }

  addControls(controls) {
    const actions = {
      "Zoom in": () => this.span.move(0.25, -0.25),
      "Zoom out": () => this.span.move(-0.5, 0.5),
      Earlier: () => this.span.move(-0.5, -0.5),
      Later: () => this.span.move(0.5, 0.5),
      "Show all": () => this.span.reset(),
    };
    for (const [name, action] of Object.entries(actions)) {
      addElement(controls, "button", "", name).addEventListener("click", action);
    }
    addElement(controls, "span", "", "Or drag across the plot.");
    const kinds = new Set(linesOf(this.data).map((line) => line.kind));
    if (this.data.panels.some((panel) => panel.limits.length > 0)) kinds.add("limit");
    for (const [kind, name] of Object.entries(KEYS)) {
      if (kinds.has(kind)) addElement(controls, "span", `key ${kind}`, name);
    }
  }

  followPointer() {
    let anchor = null;
    this.svg.addEventListener("pointerdown", (event) => {
      anchor = this.placeOf(event);
      this.svg.setPointerCapture(event.pointerId);
    });
    this.svg.addEventListener("pointermove", (event) => {
      if (anchor !== null) this.select(anchor, this.placeOf(event));
    });
    this.svg.addEventListener("pointerup", (event) => {
      if (anchor === null) return;
      const [first, last] = [anchor, this.placeOf(event)].sort((a, b) => a - b);
      anchor = null;
      this.select(0, 0);
      if (last - first > 4) this.span.show(this.timeAt(first), this.timeAt(last));
    });
    this.svg.addEventListener("pointercancel", () => {
      anchor = null;
      this.select(0, 0);
    });
    this.svg.addEventListener("dblclick", () => this.span.reset());
  }

  select(one, other) {
    this.selection.setAttribute("x", Math.min(one, other));
    this.selection.setAttribute("width", Math.abs(other - one));
  }

  placeOf(event) {
    const box = this.svg.getBoundingClientRect();
    const place = ((event.clientX - box.left) / box.width) * WIDTH;
    return Math.min(Math.max(place, this.left), WIDTH - RIGHT);
  }

  timeAt(place) {
    const share = (place - this.left) / (WIDTH - RIGHT - this.left);
    return this.span.from + share * (this.span.to - this.span.from);
  }

  x = (time) => {
    const share = (time - this.span.from) / (this.span.to - this.span.from);
    return this.left + share * (WIDTH - RIGHT - this.left);
  };

  draw() {
    this.svg.replaceChildren();
    this.drawTimeAxis();
    this.data.panels.forEach((panel, index) => this.drawPanel(panel, index * (TITLE_HEIGHT + PANEL_HEIGHT)));
    this.data.lanes.forEach((lane, index) => this.drawLane(lane, index * LANE_HEIGHT));
    this.selection = addShape(this.svg, "rect", { class: "selection", height: this.height, width: 0 });
  }

  drawTimeAxis() {
    const centred = { "text-anchor": "middle" };
    for (const time of ticks(this.span.from, this.span.to, 10)) {
      addShape(this.svg, "path", { class: "grid", d: `M${this.x(time)} 0V${this.height + 4}` });
      addShape(this.svg, "text", { class: "time", x: this.x(time), y: this.height + 18, ...centred }, time);
    }
    const middle = (this.left + WIDTH - RIGHT) / 2;
    addShape(this.svg, "text", { x: middle, y: this.height + 38, ...centred }, this.data.time);
  }

  drawPanel(panel, top) {
    const shown = panel.lines.map((line) => pointsBetween(line, this.span.from, this.span.to));
    const values = shown.flat().map(([, value]) => value);
    // A far limit would flatten what the reader has zoomed in on.
    const [low, high] = rangeOf(this.span.isWhole ? values.concat(panel.limits) : values);
    const y = (value) => top + TITLE_HEIGHT + (PANEL_HEIGHT * (high - value)) / (high - low);
    const across = (value) => `M${this.left} ${y(value)}H${WIDTH - RIGHT}`;
    addShape(this.svg, "text", { x: this.left + 4, y: top + 20, "font-weight": 600 }, panel.label);
    for (const value of ticks(low, high, 6)) {
      addShape(this.svg, "path", { class: "grid", d: across(value) });
      addShape(this.svg, "text", { x: this.left - 8, y: y(value) + 4, "text-anchor": "end" }, value);
    }
    panel.lines.forEach((line, index) => {
      addShape(this.svg, "path", { class: line.kind, d: pathThrough(shown[index], this.x, y) });
    });
    for (const limit of panel.limits.filter((each) => low <= each && each <= high)) {
      addShape(this.svg, "path", { class: "limit", d: across(limit) });
    }
  }

  drawLane(lane, top) {
    const y = (height) => top + LANE_HEIGHT - 2 - height * (LANE_HEIGHT - 6);
    const isLong = lane.label.length > LONGEST_LANE_LABEL;
    const label = isLong ? `...${lane.label.slice(3 - LONGEST_LANE_LABEL)}` : lane.label;
    addShape(this.svg, "text", { x: this.left - 8, y: y(0.25), "text-anchor": "end" }, label);
    const points = pointsBetween(lane.lines[0], this.span.from, this.span.to);
    if (points.length === 0) return;
    const outline = [[points[0][0], 0], ...points, [points.at(-1)[0], 0]];
    addShape(this.svg, "path", { class: "lane", d: `${pathThrough(outline, this.x, y)}Z` });
  }
}

function linesOf(data) {
  return [...data.panels, ...data.lanes].flatMap((each) => each.lines);
}

function start() {
  const holders = [...document.querySelectorAll("script.zoom-data")];
  const contents = holders.map((holder) => JSON.parse(holder.textContent));
  const lines = contents.flatMap(linesOf);
  if (lines.length === 0) return;
  for (const line of lines) {
    line.time = unpack(line.time);
    line.values = unpack(line.values);
  }
  const shared = Span.of(lines);
  // All figures get the margin that the longest label needs, so that their times line up.
  const labels = contents.flatMap((data) => data.lanes).map((lane) => Math.min(lane.label.length, LONGEST_LANE_LABEL));
  const left = Math.max(90, 12 + 7 * Math.max(0, ...labels));
  holders.forEach((holder, index) => {
    // The timeline of a short life would be a sliver of the shared span.
    const own = Span.of(linesOf(contents[index]));
    const span = own.length < shared.length / 2 ? own : shared;
    span.views.push(new View(holder.parentElement, contents[index], span, left));
  });
}

start();
