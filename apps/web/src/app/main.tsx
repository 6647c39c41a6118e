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
render(<App />, document.getElementById('app') as HTMLElement);
