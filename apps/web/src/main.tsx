import '@fontsource-variable/inter';
import './ui/theme.css';
import { render } from 'preact';
import { App } from './app.tsx';
import { theme } from './ui/theme.ts';

theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});
render(<App />, document.getElementById('app') as HTMLElement);
