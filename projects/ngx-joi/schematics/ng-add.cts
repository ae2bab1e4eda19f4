import { chain, noop, type Rule, type Tree } from '@angular-devkit/schematics';
import { addDependency, updateWorkspace, type TargetDefinition } from '@schematics/angular/utility';

const OPTION = 'allowedCommonJsDependencies';
/** Any other builder would refuse the option. */
const BUNDLERS = /:(application|browser|browser-esbuild)$/;

/** Joi's browser build is CommonJS, of which Angular warns in each build unless it is listed. */
export function ngAdd(): Rule {
  return (tree) => chain([hasJoi(tree) ? noop() : addDependency('joi', '^18.0.0'), allowJoi()]);
}

function hasJoi(tree: Tree): boolean {
  const manifest = tree.readJson('package.json') as Record<string, object | undefined>;
  return 'joi' in { ...manifest['dependencies'], ...manifest['devDependencies'] };
}

function allowJoi(): Rule {
  return (_tree, { logger }) =>
    updateWorkspace(({ projects }) => {
      const targets = [...projects.values()]
        .flatMap((project) => [...project.targets.values()])
        .filter(({ builder }) => BUNDLERS.test(builder));
      targets.forEach(allowIn);
      if (!targets.length) logger.warn(`Found no app to build. Add "joi" to ${OPTION} by hand.`);
    });
}

function allowIn(target: TargetDefinition): void {
  target.options ??= {};
  // A configuration's own list replaces the target's.
  const overrides = Object.values(target.configurations ?? {}).filter((each) => each?.[OPTION]);
  for (const options of [target.options, ...overrides]) {
    const allowed = [...((options?.[OPTION] ?? []) as string[])];
    if (options && !allowed.includes('joi')) options[OPTION] = [...allowed, 'joi'];
  }
}
