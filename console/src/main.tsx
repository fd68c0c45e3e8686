import { render } from 'preact';
import { App } from './app.js';
import { restoreTheme } from './shell/theme.js';

restoreTheme();
render(<App />, document.body);
