// Finding a way for each arrow that goes around the boxes, whatever the layout.
//
// Arrows run along a sparse grid of lanes beside the boxes. Each takes the cheapest way, where
// turning, crossing and above all sharing a lane cost extra. Arrows to one box may share.

/** @typedef {{ left: number, right: number, top: number, bottom: number }} Rectangle */
/** @typedef {{ box: Rectangle, y: number, lane: number }} Port Both sides of a box at one height, and the lane that leads there. */
/** @typedef {[x: number, y: number]} Point */

const LANES = 4;
const TURN = 5;
const CROSSING = 4;
const SHARING = 12;

export class Router {
  /**
   * @param {Rectangle[]} boxes
   * @param {Port[]} ports
   * @param {number} width
   * @param {number} gap The distance between lanes.
   */
  constructor(boxes, ports, width, gap) {
    this.gap = gap;
    const beside = boxes.flatMap((box) =>
      Array.from({ length: LANES }, (_, lane) => this.doors(box, lane)).flat(),
    );
    const between = boxes.flatMap(({ top, bottom }) => [top - gap, bottom + gap, bottom + 2 * gap]);
    this.xs = ascending(beside.filter((x) => x > 0 && x < width));
    this.ys = ascending([...between.map((y) => this.snap(y)), ...ports.map(({ y }) => y)]);
    this.size = this.xs.length * this.ys.length;
    /** For each point, whether a box is in the way to its right, and whether one is below it. */
    this.blocked = new Uint8Array(2 * this.size);
    boxes.forEach((box) => this.block(box));
    /** @type {Map<number, Port>} Where the arrow that uses a stretch of lane is going. */
    this.taken = new Map();
  }

  /** @param {number} coordinate */
  snap(coordinate) {
    return Math.round(coordinate / this.gap) * this.gap;
  }

  /**
   * Where a lane passes on the left of a box, and on its right.
   * @param {Rectangle} box
   * @param {number} lane
   */
  doors(box, lane) {
    const distance = (lane + 1.3) * this.gap;
    return [this.snap(box.left - distance), this.snap(box.right + distance)];
  }

  /**
   * Closes the stretches that touch a box: to the right of a point, and down from it.
   * @param {Rectangle} box
   */
  block(box) {
    const { xs, ys } = this;
    const margin = this.gap * 0.45;
    const [left, right] = [box.left - margin, box.right + margin];
    const [top, bottom] = [box.top - margin, box.bottom + margin];
    const first = (/** @type {number[]} */ lines, /** @type {number} */ edge) =>
      Math.max(
        lines.findLastIndex((line) => line <= edge),
        0,
      );
    for (let row = first(ys, top); ys[row] < bottom; row += 1) {
      for (let column = first(xs, left); xs[column] < right; column += 1) {
        const point = row * xs.length + column;
        if (ys[row] > top) this.blocked[2 * point] = 1;
        if (xs[column] > left) this.blocked[2 * point + 1] = 1;
      }
    }
  }

  /**
   * The corners of the way from one port to another, or none if there is no way.
   * @param {Port} from
   * @param {Port} to
   * @returns {Point[]}
   */
  route(from, to) {
    const way = this.search(from, to);
    way.slice(1).forEach((point, index) => this.taken.set(this.lane(way[index], point), to));
    const points = way.map((point) => this.place(point));
    if (points.length === 0) return [];
    const side = (/** @type {Port} */ { box, y }, /** @type {Point} */ [x]) =>
      /** @type {Point} */ ([x < box.left ? box.left : box.right, y]);
    const whole = [side(from, points[0]), ...points, side(to, points[points.length - 1])];
    return whole.filter((_, index) => isCorner(whole, index));
  }

  /**
   * A* over states, each a point of the grid and whether it was reached across (0) or down (1).
   * @param {Port} from
   * @param {Port} to
   */
  search(from, to) {
    const goals = this.entrances(to);
    const costs = new Float32Array(2 * this.size).fill(Infinity);
    const previous = new Int32Array(2 * this.size).fill(-1);
    const queue = new Queue();
    const offer = (/** @type {number} */ state, /** @type {number} */ cost, source = -1) => {
      if (Math.fround(cost) >= costs[state]) return;
      [costs[state], previous[state]] = [cost, source];
      queue.push(cost + Math.min(...goals.map((goal) => this.distance(state >> 1, goal))), state);
    };
    for (const start of this.entrances(from)) offer(2 * start, 0);
    for (let state = queue.pop(); state !== undefined; state = queue.pop()) {
      if (goals.includes(state >> 1)) return trail(previous, state);
      for (const [next, direction] of this.neighbours(state >> 1)) {
        const turn = direction === state % 2 ? 0 : TURN * this.gap;
        offer(2 * next + direction, costs[state] + turn + this.toll(state >> 1, next, to), state);
      }
    }
    return [];
  }

  /**
   * The open points of the grid beside a port.
   * @param {Port} port
   */
  entrances({ box, y, lane }) {
    const columns = this.doors(box, lane).map((x) => this.xs.indexOf(x));
    const points = columns.filter((column) => column >= 0);
    return points.map((column) => this.ys.indexOf(y) * this.xs.length + column);
  }

  /** @param {number} point */
  neighbours(point) {
    const width = this.xs.length;
    const column = point % width;
    const found = [];
    if (column + 1 < width && !this.blocked[2 * point]) found.push([point + 1, 0]);
    if (column > 0 && !this.blocked[2 * (point - 1)]) found.push([point - 1, 0]);
    if (point + width < this.size && !this.blocked[2 * point + 1]) found.push([point + width, 1]);
    if (point >= width && !this.blocked[2 * (point - width) + 1]) found.push([point - width, 1]);
    return found;
  }

  /**
   * @param {number} point
   * @param {number} next
   * @param {Port} to
   */
  toll(point, next, to) {
    const length = this.distance(point, next);
    const user = this.taken.get(this.lane(point, next));
    if (user) return user === to ? length : length * SHARING + TURN * this.gap;
    const across = Math.abs(next - point) === 1 ? this.xs.length : 1;
    const crossed = this.taken.get(this.lane(next, next + across));
    return length * 1.05 + (crossed && crossed !== to ? CROSSING * this.gap : 0);
  }

  /**
   * A number for the stretch between neighbours. Level lines too close to tell apart have the same.
   * @param {number} a
   * @param {number} b
   */
  lane(a, b) {
    const point = Math.min(a, b);
    if (Math.abs(a - b) !== 1) return -1 - point;
    return Math.round(this.place(point)[1] / this.gap) * this.xs.length + (point % this.xs.length);
  }

  /**
   * @param {number} point
   * @returns {Point}
   */
  place(point) {
    return [this.xs[point % this.xs.length], this.ys[Math.floor(point / this.xs.length)]];
  }

  /**
   * @param {number} a
   * @param {number} b
   */
  distance(a, b) {
    const [[ax, ay], [bx, by]] = [this.place(a), this.place(b)];
    return Math.abs(ax - bx) + Math.abs(ay - by);
  }
}

/** @param {number[]} numbers */
function ascending(numbers) {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/**
 * @param {Point[]} points
 * @param {number} index
 */
function isCorner(points, index) {
  const [before, after] = [points[index - 1], points[index + 1]];
  return !before || !after || (before[0] !== after[0] && before[1] !== after[1]);
}

/**
 * @param {Int32Array} previous
 * @param {number} last
 */
function trail(previous, last) {
  const points = [];
  for (let state = last; state >= 0; state = previous[state]) points.push(state >> 1);
  return points.reverse();
}

/** Gives back the value of least rank first. Ranks are close together, so each has a bucket. */
class Queue {
  /** @type {(number[] | undefined)[]} */
  buckets = [];
  least = Infinity;

  /**
   * @param {number} rank
   * @param {number} value
   */
  push(rank, value) {
    const bucket = Math.min(Math.round(rank), 1 << 17);
    (this.buckets[bucket] ??= []).push(value);
    this.least = Math.min(this.least, bucket);
  }

  pop() {
    while (this.least < this.buckets.length && !this.buckets[this.least]?.length) this.least += 1;
    return this.buckets[this.least]?.pop();
  }
}
