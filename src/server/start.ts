// Starts the demo and its API, and stops the API when the demo stops. Any arguments are passed to
// `ng serve`.
import { fork } from 'node:child_process';
import { createApi } from './api.ts';

const api = createApi();
await api.start();

const app = fork('node_modules/@angular/cli/bin/ng.js', ['serve', ...process.argv.slice(2)], {
  env: { ...process.env, DEMO_API: api.info.uri },
});
app.on('exit', (code) => {
  process.exitCode = code ?? 0;
  void api.stop({ timeout: 100 });
});
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => app.kill(signal));
