import { roundingReach } from '@metes/edits/coincidence';
import { boxAround, distance, type Position, Tracer, vertexAt } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { computed, signal } from '@preact/signals-core';
import type { Sizes } from '../display/ground.ts';
import type { Editor } from '../editor.ts';
import { type IndexKey, inLayers } from '../features/outlines.ts';
import type { Settings } from '../settings/settings.ts';
import type { NumberOption, ToolOption } from '../settings/tool-option.ts';
import { flat, measuresOf, type Placed } from './placed.ts';
import type { Leg, Sketch } from './sketch.ts';
import { layerRules } from './snap-rules.ts';

/** How clicks become a path, in every tool that sketches one. */
export interface Technique {
  /** What each click gives, to follow the word "Click". */
  readonly steps: readonly string[];
  /** How many of the first clicks pick a straight segment instead of a point. */
  readonly segmentSteps?: number;
  /** It makes a whole closed figure. Otherwise it goes on from the sketch's last point, which is then `picks[0]`. */
  readonly whole?: boolean;
  /** The pointer leaves a point each time that it has moved this many pixels. */
  readonly streamPixels?: NumberOption;
  /** Its last click only chooses among results, so finishing takes the one that is shown. */
  readonly lastChooses?: boolean;
  readonly options?: readonly ToolOption[];
  /** The distance and angle of its third click count from the first, and not from the second. */
  readonly fromFirst?: boolean;
  /** The size of a figure that it drew, for the label at the pointer. */
  dimensions?(corners: readonly Position[], span: Sizes['span']): string;
  draw(picks: readonly Placed[], settings: Settings): Sketch | Refusal;
}

export const STRAIGHT: Technique = { steps: ['the next point'], draw: (points) => ({ points }) };

/** Keeps the search short enough to run at each move of the pointer. */
const MOST_VISITS = 20_000;

/** The way of drawing, which outlasts a sketch. */
export class Drawing {
  readonly technique = signal(STRAIGHT);
  readonly tracing = signal(false);
  readonly #editor: () => Editor;

  readonly #traceable = computed(() => {
    const editor = this.#editor();
    const layers = layerRules(editor).map(({ layer }) => layer);
    const filter = inLayers(layers, editor.settings.digitizing.value.snapToInvisible);
    return { layers, filter, tracers: new Map<string, Tracer<IndexKey>>() };
  });

  constructor(editor: () => Editor) {
    this.#editor = editor;
  }

  /** The shortest way along the layers that are snapped to. It is found in the CRS of `from`, so no bit is lost. */
  trace(from: Placed, to: Placed): Leg | Refusal | null {
    if (!this.tracing.value || !from.source || !to.source) return null;
    const { project, outlines, settings } = this.#editor();
    const { layers, filter, tracers } = this.#traceable.value;
    const { crs, position: start } = from.source;
    const index = outlines.index(layers, crs);
    const tracer = tracers.get(crs) ?? new Tracer(index, filter);
    tracers.set(crs, tracer);
    const toMap = project.transform(crs, project.mapCrs.value);
    const fromMap = project.transform(project.mapCrs.value, crs);
    // A place on a segment of another CRS lies a little beside that segment in this one.
    const slack =
      to.source.crs === crs ? 0 : distance(fromMap(to.map), fromMap([to.map[0] + project.pixels(0.5), to.map[1]]));
    // The grid pulls a point off the edge that it was snapped to.
    const cell = from.snap === 'grid' || to.snap === 'grid' ? (project.activeLayer.value?.precision ?? 0) : 0;
    const tolerance = roundingReach(project.crs(crs).geographic) + slack + cell * Math.SQRT1_2;
    const end = project.transform(to.source.crs, crs)(to.source.position);
    const line = tracer.trace(start, end, { tolerance, maxVisits: MOST_VISITS });
    if (isRefusal(line)) return line.code === 'too_far' ? line : null;
    const [{ points, arcs }] = line.parts[0].paths;
    const between = points.slice(1, -1).map(
      (p): Placed => ({
        map: toMap(flat(p)),
        source: this.#storedAt(p, crs),
        traced: true,
        ...measuresOf(p, line.layout),
      }),
    );
    return { points: [from, ...between, to], arcs, offset: settings.snapping.value.traceOffset };
  }

  /** A vertex that came from a layer in another CRS goes back to its own bits. */
  #storedAt(position: Position, crs: string): Placed['source'] {
    const { project, outlines } = this.#editor();
    const { layers, filter } = this.#traceable.value;
    const wanted = project.activeLayer.value?.crs;
    if (!wanted || wanted === crs) return { crs, position: flat(position) };
    const isWanted = (key: IndexKey): boolean => filter(key) && project.layer(key.layerId)?.crs === wanted;
    const [hit] = outlines.index(layers, crs).verticesIn(boxAround(position, 0), isWanted);
    const stored = hit?.key.feature.geometry && vertexAt(hit.key.feature.geometry, hit.index);
    return stored ? { crs: wanted, position: flat(stored) } : { crs, position: flat(position) };
  }
}
