import { afterNextRender } from '@angular/core';
import { remember } from '../common/collections';
import type { ControlField } from '../controls/control-field';
import { missingControls, mistakesIn } from '../schema/inspect/mistakes';
import type { Visit } from '../schema/visit';
import { currentInjector } from './current-injector';

/** Gives each field its visit from the last run, and looks only into those that were not reused. */
export function setVisits(field: ControlField, visit: Visit | undefined): void {
  const before = field.visit;
  if (before === visit) return;
  field.visit = visit;
  if (before?.required !== visit?.required || before?.label !== visit?.label) {
    field.state?.errors.own.notify();
  }
  for (let i = 0; i < field.children.length; i++) {
    const inner = visit?.children[i];
    if (!inner || inner !== before?.children[i]) setVisits(field.children[i], inner);
  }
  // Unlike `isDevMode()`, this flag lets a production build drop what it guards.
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && visit) warnOfMistakes(field, visit);
}

const warned = /* @__PURE__ */ new WeakMap<object, Set<string>>();
const waiting = /* @__PURE__ */ new WeakSet<ControlField>();

function warnOfMistakes(field: ControlField, visit: Visit): void {
  const said = remember(warned, field.tree, () => new Set<string>());
  const warn = (mistake: string): void => {
    if (!said.has(mistake)) console.warn(`ngx-joi: ${mistake}`);
    said.add(mistake);
  };
  mistakesIn(visit).forEach(warn);
  if (waiting.has(field) || missingControls(visit).every((mistake) => said.has(mistake))) return;
  waiting.add(field);
  const lookAgain = (): void => {
    waiting.delete(field);
    const latest = field.visit;
    if (latest) missingControls(latest).forEach(warn);
  };
  // A component may add controls until it is rendered, which on a route is in a later task.
  if (currentInjector()) afterNextRender(lookAgain);
  else queueMicrotask(lookAgain);
}
