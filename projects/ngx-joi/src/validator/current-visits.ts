import { afterNextRender } from '@angular/core';
import { remember } from '../common/collections';
import type { ControlField } from '../controls/control-field';
import { missingControls, mistakesIn } from '../schema/inspect/mistakes';
import type { Visit } from '../schema/visit';
import { currentInjector } from './current-injector';

/**
 * Stores Joi's latest result on a control and on each of its descendants. Skips the descendants if
 * the control's result has not changed.
 */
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
  // Test `ngDevMode` instead of `isDevMode()`, so that a production build can remove the warnings
  // from the bundle.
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
  // Wait before warning of a missing control, because a component may add controls until it is
  // rendered.
  if (currentInjector()) afterNextRender(lookAgain);
  else queueMicrotask(lookAgain);
}
