import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import './styles/tokens.css';
import './styles/base.css';
import './styles/forms.css';
import './styles/marks.css';

import { mount } from 'svelte';
import App from './app/App.svelte';
import { hear } from './app/events';
import { receive } from './app/receive';
import { askForPassword } from './password/asking';
import { Job } from './lib/job.svelte';
import { saver } from './archive/keeping.svelte';
import { setup } from './lib/setup.svelte';
import { call, listen } from './shell';

Job.askForPassword = askForPassword;
// Listening comes first: once `start` has answered, the shell keeps nothing waiting.
await listen(hear);
const start = await call('start', null);
setup.adopt(start);
saver.isPaused = start.isPaused;
receive(start.waiting);
mount(App, { target: document.body });
