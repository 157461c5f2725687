import type { KeyView, Rectangle } from '../view.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Extent {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

function turned({ x, y }: Point, degrees: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return { x: x * Math.cos(angle) - y * Math.sin(angle), y: x * Math.sin(angle) + y * Math.cos(angle) };
}

/** From the key's own frame, whose origin is its centre, to the board's. */
function onBoard(key: KeyView, point: Point): Point {
  const { x, y } = turned(point, key.rotation);
  return { x: key.x + x, y: key.y + y };
}

function cornersOf({ x, y, width, height }: Rectangle): Point[] {
  const signs = [-1, 1, 1, -1];
  return signs.map((sign, corner) => ({
    x: x + (sign * width) / 2,
    y: y + (signs[(corner + 3) % 4] * height) / 2,
  }));
}

/** The polygons that make up a key on the board, each drawn in by `inset` on every side. */
export function outlinesOf(key: KeyView, inset = 0): Point[][] {
  const shrunk = ({ x, y, width, height }: Rectangle): Rectangle => ({
    x,
    y,
    width: Math.max(width - 2 * inset, width / 4),
    height: Math.max(height - 2 * inset, height / 4),
  });
  const body = shrunk({ ...key, x: 0, y: 0 });
  const parts = key.secondPart ? [body, shrunk(key.secondPart)] : [body];
  const polygons = key.shape === 'hexagon' ? [hexagonAbout(body)] : parts.map(cornersOf);
  return polygons.map((polygon) => polygon.map((point) => onBoard(key, point)));
}

function hexagonAbout({ width, height }: Rectangle): Point[] {
  const half = [
    { x: 0, y: (-2 * height) / 3 },
    { x: width / 2, y: -height / 3 },
    { x: width / 2, y: height / 3 },
  ];
  return [...half, ...half.map(({ x, y }) => ({ x: -x, y: -y }))];
}

export function extentOf(keys: readonly KeyView[]): Extent {
  const points = keys.flatMap((key) => outlinesOf(key).flat());
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/** Where a finger coming from `origin` meets the key: its centre, or the nearest such spot of a long bar. */
export function landingPoint(key: KeyView, origin: Point): Point {
  const { x } = turned({ x: origin.x - key.x, y: origin.y - key.y }, -key.rotation);
  const reach = Math.max(0, (key.width - 1) / 2);
  return onBoard(key, { x: Math.min(reach, Math.max(-reach, x)), y: 0 });
}
