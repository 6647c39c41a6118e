import { type Box, bounds, boxesIntersect, growBox, unionOfAllBoxes } from '@metes/geometry';
import { effect } from '@preact/signals';
import Layer from 'ol/layer/Layer.js';
import type { FrameState } from 'ol/Map.js';
import ViewHint from 'ol/ViewHint.js';
import type { Mark } from '../workspace/camera.ts';
import { paintShape, type Surface } from './overlay-painter.ts';

const RING_PIXELS = 8;
/** How far a mark's ink can lie outside its geometry's bounds. */
const REACH_PIXELS = RING_PIXELS + 3;
/** Painted around the view, as a share of its size, so that a short pan shows no bare edge. */
const MARGIN = 0.1;
/** Past this many places, one box around them all is painted. */
const MOST_PATCHES = 16;

interface Placed {
  readonly mark: Mark;
  readonly box: Box;
}

/** What the canvas shows. */
interface Picture {
  readonly box: Box;
  readonly resolution: number;
  readonly pixelRatio: number;
}

function isSame(a: Mark | undefined, b: Mark | undefined): boolean {
  return a?.geometry === b?.geometry && a?.colour === b?.colour && a?.dashed === b?.dashed;
}

function holds(outer: Box, inner: readonly number[]): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
}

/**
 * Draws marks on a canvas that it keeps, and paints again only where one came or went. A vector layer would paint
 * them all for each change, so an edit would get slower with every unsaved edit in view.
 */
export class MarkLayer extends Layer {
  /** The lowest first. */
  readonly #levels: Map<unknown, Placed>[] = [];
  readonly #canvas = document.createElement('canvas');
  #picture: Picture | null = null;
  #stale: Box[] = [];

  constructor(zIndex: number) {
    super({ zIndex, render: (frame) => this.#render(frame) });
    this.#canvas.style.cssText = 'position:absolute;transform-origin:0 0;pointer-events:none';
  }

  /** Without a mark, it takes away the one under `key`. */
  place(level: number, key: unknown, mark?: Mark): void {
    const placed = this.#level(level);
    const old = placed.get(key);
    if (isSame(old?.mark, mark)) return;
    const box = mark && bounds(mark.geometry);
    if (box) placed.set(key, { mark, box });
    else placed.delete(key);
    this.#invalidate(old?.box);
    this.#invalidate(box);
  }

  /** Makes these the only marks of a level. */
  placeOnly(level: number, marks: ReadonlyMap<unknown, Mark | undefined>): void {
    for (const key of this.#level(level).keys()) if (!marks.has(key)) this.place(level, key);
    for (const [key, mark] of marks) this.place(level, key, mark);
  }

  #level(level: number): Map<unknown, Placed> {
    while (this.#levels.length <= level) this.#levels.push(new Map());
    return this.#levels[level];
  }

  #invalidate(box: Box | null | undefined): void {
    const picture = this.#picture;
    const reach = box && growBox(box, REACH_PIXELS * (picture?.resolution ?? 0));
    if (!reach || (picture && !boxesIntersect(reach, picture.box))) return;
    const isDue = this.#stale.length > 0;
    if (this.#stale.push(reach) > MOST_PATCHES) this.#stale = [unionOfAllBoxes(this.#stale) as Box];
    if (isDue) return;
    // A picture that is on the screen is patched without making the map draw its other layers.
    if (picture) requestAnimationFrame(() => this.#patch());
    else this.changed();
  }

  #render({ extent, viewState: { resolution }, viewHints, pixelRatio }: FrameState): HTMLElement {
    const canvas = this.#canvas;
    const view = extent as number[];
    const isMoving = viewHints[ViewHint.ANIMATING] + viewHints[ViewHint.INTERACTING] > 0;
    const old = this.#picture;
    const fits = old?.resolution === resolution && old.pixelRatio === pixelRatio && holds(old.box, view);
    if (!old || !(fits || isMoving)) this.#frame(view, resolution, pixelRatio);
    const picture = this.#picture;
    canvas.style.display = picture ? '' : 'none';
    if (!picture) return canvas;
    const x = (picture.box[0] - view[0]) / resolution;
    const y = (view[3] - picture.box[3]) / resolution;
    const scale = picture.resolution / resolution / picture.pixelRatio;
    canvas.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    return canvas;
  }

  /** Starts a new picture around the view, or none while there is nothing to show. */
  #frame([left, bottom, right, top]: readonly number[], resolution: number, pixelRatio: number): void {
    const canvas = this.#canvas;
    if (this.#levels.every((placed) => placed.size === 0)) {
      this.#picture = null;
      this.#stale = [];
      canvas.width = 0;
      return;
    }
    const dot = resolution / pixelRatio;
    const wide = Math.ceil((right - left) / dot);
    const high = Math.ceil((top - bottom) / dot);
    const margin = Math.round(Math.min(wide, high) * MARGIN);
    const width = wide + 2 * margin;
    const height = high + 2 * margin;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const x = left - margin * dot;
    const y = top + margin * dot;
    this.#picture = { box: [x, y - height * dot, x + width * dot, y], resolution, pixelRatio };
    this.#stale = [this.#picture.box];
    this.#patch();
  }

  #patch(): void {
    const picture = this.#picture;
    const stale = this.#stale.splice(0);
    if (picture) for (const box of stale) this.#paint(picture, box);
  }

  #paint({ box: [left, , , top], resolution, pixelRatio }: Picture, box: Box): void {
    const { width, height } = this.#canvas;
    const context = this.#canvas.getContext('2d') as CanvasRenderingContext2D;
    // On whole pixels, or the edge of the patch would show as a seam.
    const dot = resolution / pixelRatio;
    const x0 = Math.max(0, Math.floor((box[0] - left) / dot));
    const y0 = Math.max(0, Math.floor((top - box[3]) / dot));
    const x1 = Math.min(width, Math.ceil((box[2] - left) / dot));
    const y1 = Math.min(height, Math.ceil((top - box[1]) / dot));
    const patch = new Path2D();
    patch.rect(x0, y0, x1 - x0, y1 - y0);
    context.save();
    context.clip(patch);
    context.clearRect(0, 0, width, height);
    context.scale(pixelRatio, pixelRatio);
    const toPixel: Surface['toPixel'] = ([x, y]) => [(x - left) / resolution, (top - y) / resolution];
    const surface = { context, width: width / pixelRatio, height: height / pixelRatio, toPixel };
    const near = growBox(box, REACH_PIXELS * resolution);
    for (const placed of this.#levels) {
      for (const { mark, box: own } of placed.values()) {
        if (!boxesIntersect(own, near)) continue;
        const { colour, dashed, geometry } = mark;
        const look = {
          stroke: colour,
          pixels: 2.25,
          dash: dashed ? [5, 5] : [],
          fill: `${colour}${dashed ? '14' : '30'}`,
        };
        paintShape(surface, geometry, look, RING_PIXELS);
      }
    }
    context.restore();
  }
}

/** Keeps a level at whatever `marks` gives, following the signals that it reads. Returns a function that stops it. */
export function showMarks(layer: MarkLayer, level: number, marks: () => readonly Mark[]): () => void {
  return effect(() => layer.placeOnly(level, new Map(marks().map((mark) => [mark.geometry, mark]))));
}
