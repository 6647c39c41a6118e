import type { Overlay, Stores } from '@metes/editor';
import { effect, type ReadonlySignal } from '@preact/signals';
import type OlMap from 'ol/Map.js';
import type { FrameState } from 'ol/Map.js';
import { unByKey } from 'ol/Observable.js';
import { paintOverlays } from './overlay-painter.ts';

interface Sheet {
  /** After the map has drawn a frame. */
  follow(frame: FrameState): void;
  remove(): void;
}

function addSheet(map: OlMap, editor: Stores<'settings'>, overlays: ReadonlySignal<readonly Overlay[]>): Sheet {
  const canvas = document.createElement('canvas');
  canvas.style.cssText = 'position:absolute;inset:0;width:100%;height:100%;pointer-events:none';
  map.getOverlayContainer()?.before(canvas);
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  let view: { transform: number[]; size: number[]; ratio: number } | null = null;
  let request = 0;

  const paint = (): void => {
    cancelAnimationFrame(request);
    request = 0;
    // Even clearing a canvas makes the browser copy it to the screen again.
    const shown = overlays.peek();
    canvas.style.visibility = shown.length > 0 ? '' : 'hidden';
    if (!view || shown.length === 0) return;
    const {
      transform: t,
      size: [width, height],
      ratio,
    } = view;
    const wide = Math.round(width * ratio);
    const high = Math.round(height * ratio);
    if (canvas.width !== wide || canvas.height !== high) {
      canvas.width = wide;
      canvas.height = high;
    }
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, width, height);
    paintOverlays(shown, editor.settings.digitizing.peek(), {
      context,
      width,
      height,
      toPixel: (p) => [t[0] * p[0] + t[2] * p[1] + t[4], t[1] * p[0] + t[3] * p[1] + t[5]],
    });
  };
  const stop = effect(() => {
    void [overlays.value, editor.settings.digitizing.value];
    request ||= requestAnimationFrame(paint);
  });
  return {
    follow({ coordinateToPixelTransform, size, pixelRatio }) {
      const next = { transform: [...coordinateToPixelTransform], size: [...size], ratio: pixelRatio };
      if (JSON.stringify(next) === JSON.stringify(view)) return;
      view = next;
      paint();
    },
    remove() {
      stop();
      cancelAnimationFrame(request);
      canvas.remove();
    },
  };
}

/**
 * Draws what the editor shows. It has canvases of its own instead of a map layer, as a changed layer makes the map draw
 * every feature again, at each move of the pointer. Returns a function that takes them away.
 */
export function addOverlays(map: OlMap, editor: Stores<'display' | 'settings'>): () => void {
  const sheets = [editor.display.backdrop, editor.display.overlays].map((overlays) => addSheet(map, editor, overlays));
  const listener = map.on('postrender', ({ frameState }) => {
    if (frameState) for (const sheet of sheets) sheet.follow(frameState);
  });
  map.render();
  return () => {
    unByKey(listener);
    for (const sheet of sheets) sheet.remove();
  };
}
