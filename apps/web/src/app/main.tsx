import '@fontsource-variable/inter';
import '../ui/theme.css';
import { render } from 'preact';
import { theme } from '../ui/theme.ts';
import { App } from './app.tsx';

theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});
// Offline or after an upgrade of the server. The browser's own words would name a file and no remedy.
addEventListener('vite:preloadError', ({ payload }) => {
  payload.message = 'This part of Metes could not be fetched. Reload the page once the server is in reach.';
});
// Popovers are the newest thing that the page needs of a browser. Without them it would open, and fail at the first key.
const page = Object.hasOwn(HTMLElement.prototype, 'popover') ? (
  <App />
) : (
  <p role="alert">This browser is too old. Metes needs Chrome or Edge 114, Firefox 125, Safari 17, or a later one.</p>
);
render(page, document.getElementById('app') as HTMLElement);
