import { spawnSync } from 'node:child_process';
import { copyFileSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examplesIn } from '../examples.mjs';

const ROUTES = `[
  { path: '', pathMatch: 'full', loadComponent: () => import('./sign-up').then((m) => m.SignUp) },
  { path: 'team', loadChildren: () => import('./team').then((m) => m.TeamModule) },
  { path: 'order', loadComponent: () => import('./order').then((m) => m.OrderPage) },
]`;
const PROVIDER = `provideJoi({ messages: { 'any.required': 'Please fill in {#label}' } }),`;

/** Runs a command and returns all that it printed. */
export function run(command, cwd) {
  const env = { ...process.env, NG_CLI_ANALYTICS: 'false', NO_COLOR: '1' };
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    env,
    shell: true,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** Makes an app with the CLI of its own Angular version, and installs the package into it. */
export function newApp(folder, { angular, joi, flags }, source) {
  const name = `angular-${angular}`;
  const options = `--defaults --routing --skip-git --skip-install ${flags}`;
  run(`npx --yes --package @angular/cli@${angular} ng new ${name} ${options}`, folder);
  const app = join(folder, name);
  pinAngular(app, angular);
  run(
    `npm install --no-audit --no-fund --loglevel=error "${source}" ${joi ? `joi@${joi}` : ''}`,
    app,
  );
  return app;
}

/**
 * Pins the Angular packages to the newest version that is available for all of them. Their versions
 * must match, and a registry may not yet have the latest release of each.
 */
function pinAngular(app, major) {
  const file = join(app, 'package.json');
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  const { dependencies, devDependencies } = manifest;
  const names = Object.keys({ ...dependencies, ...devDependencies }).filter((name) =>
    name.startsWith('@angular'),
  );
  const isTooling = (name) => /\/(cli|build|build-angular|ssr)$/.test(name);
  for (const group of Object.values(Object.groupBy(names, isTooling))) {
    const version = group
      .map((name) => JSON.parse(run(`npm view ${name}@${major} version --json --loglevel=error`)))
      .reduce((common, versions) => common.filter((each) => versions.includes(each)))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .at(-1);
    for (const name of group)
      (name in dependencies ? dependencies : devDependencies)[name] = version;
  }
  writeFileSync(file, JSON.stringify(manifest, null, 2));
}

/** Puts the README's sign-up example and the pages in `app/` on lazy routes, with `provideJoi` at the root. */
export function addPages(app) {
  const edit = (pattern, change) => {
    const [file] = globSync(join(app, 'src/app', pattern));
    const before = readFileSync(file, 'utf8');
    if (change(before) === before) throw new Error(`${file} is not as this script expects.`);
    writeFileSync(file, change(before));
  };
  const signUp = examplesIn('README.md').find(({ file }) => file === 'sign-up.ts');
  if (!signUp) throw new Error('README.md has no example that starts with "// sign-up.ts".');
  writeFileSync(join(app, 'src/app', signUp.file), signUp.code);
  for (const file of ['team.ts', 'order.ts'])
    copyFileSync(join('scripts/install/app', file), join(app, 'src/app', file));
  for (const spec of globSync(join(app, 'src/app/*.spec.ts'))) rmSync(spec);
  edit('app*.html', () => '<router-outlet />');
  edit('app{.routes,-routing?module}.ts', (code) => code.replace('[]', ROUTES));
  edit('app{.config,?module}.ts', (code) =>
    code
      .replace('providers: [', `$&${PROVIDER}`)
      .replace('import', `import { provideJoi } from 'ngx-joi';\n$&`),
  );
}

/**
 * Copies the manual's tests into the app, along with a test for jsdom, which computes no layout.
 */
export function addTests(app) {
  for (const { file, code } of examplesIn('docs/testing.md')) {
    writeFileSync(join(app, 'src/app', file), code);
  }
  copyFileSync('scripts/install/app/in-sight.spec.ts', join(app, 'src/app/in-sight.spec.ts'));
}
