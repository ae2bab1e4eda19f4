import { chain, noop, type Rule, type Tree } from '@angular-devkit/schematics';
import { addDependency, updateWorkspace, type TargetDefinition } from '@schematics/angular/utility';

const ALLOWED = 'allowedCommonJsDependencies';
const STYLES = 'ngx-joi/styles.css';
/** The builders that bundle an app. Only they accept the options that we add. */
const BUNDLERS = /:(application|browser|browser-esbuild)$/;

/**
 * Installs Joi, and adds ngx-joi's stylesheet to each app. Also adds `joi` to
 * `allowedCommonJsDependencies`, because Angular would otherwise warn about it in every build.
 */
export function ngAdd(): Rule {
  return (tree) =>
    chain([hasJoi(tree) ? noop() : addDependency('joi', '^18.0.0'), configureApps()]);
}

function hasJoi(tree: Tree): boolean {
  const manifest = tree.readJson('package.json') as Record<string, object | undefined>;
  return 'joi' in { ...manifest['dependencies'], ...manifest['devDependencies'] };
}

function configureApps(): Rule {
  return (_tree, { logger }) =>
    updateWorkspace(({ projects }) => {
      const targets = [...projects.values()]
        .flatMap((project) => [...project.targets.values()])
        .filter(({ builder }) => BUNDLERS.test(builder));
      for (const target of targets) {
        addTo(target, ALLOWED, 'joi');
        addTo(target, 'styles', STYLES);
      }
      if (targets.length) return;
      logger.warn(
        `Found no app to build. Add "joi" to ${ALLOWED} and "${STYLES}" to styles by hand.`,
      );
    });
}

/**
 * Adds an item at the start of a list in `angular.json`. Our stylesheet comes first, so that the
 * app's own styles override it.
 */
function addTo(target: TargetDefinition, option: string, item: string): void {
  target.options ??= {};
  // A configuration such as `production` may override the list, so add the item there too.
  const overrides = Object.values(target.configurations ?? {}).filter((each) => each?.[option]);
  for (const options of [target.options, ...overrides]) {
    const items = [...((options?.[option] ?? []) as string[])];
    if (options && !items.includes(item)) options[option] = [item, ...items];
  }
}
