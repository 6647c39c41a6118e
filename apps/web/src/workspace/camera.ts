import { type Box, boundsOfAll, type Geometry } from '@metes/geometry';
import { signal } from '@preact/signals';

/** In the map CRS; `resolution` is map units per pixel. */
export interface View {
  readonly center: readonly [number, number];
  readonly resolution: number;
}

/** A shape that a panel lays over the map to point something out. Linear, in the map CRS. */
export interface Mark {
  readonly geometry: Geometry;
  readonly colour: string;
  readonly dashed?: boolean;
}

export function boxOfMarks(marks: readonly Mark[]): Box | null {
  return boundsOfAll(marks.map(({ geometry }) => geometry));
}

export interface Lens {
  goTo(view: View, animate: boolean): void;
  fit(box: Box, animate: boolean): void;
}

/** What the map looks at, for code that knows nothing of the map. */
export class Camera {
  /** Set by the map as it moves. */
  readonly view = signal<View | null>(null);
  /** By whoever set them. */
  readonly marks = signal<ReadonlyMap<object, readonly Mark[]>>(new Map());
  /** The peer whose view this one follows, until the user moves the map. */
  readonly following = signal<string | null>(null);
  lens: Lens | null = null;

  goTo(view: View, animate = true): void {
    this.lens?.goTo(view, animate);
  }

  fit(mapBox: Box, animate = true): void {
    this.stopFollowing();
    this.lens?.fit(mapBox, animate);
  }

  stopFollowing(): void {
    this.following.value = null;
  }

  zoomBy(factor: number): void {
    const view = this.view.peek();
    this.stopFollowing();
    if (view) this.goTo({ ...view, resolution: view.resolution / factor });
  }

  /** Returns a function that takes them off again. */
  mark(marks: readonly Mark[]): () => void {
    this.marks.value = new Map(this.marks.peek()).set(marks, marks);
    return () => {
      this.marks.value = new Map([...this.marks.peek()].filter(([key]) => key !== marks));
    };
  }
}
