// Finds the app's CSS rules of the form `input:focus + .tip`. An error message between the input
// and the tip would break such a rule. The rule has no visible effect until the input is focused,
// so we have to read it from the style sheets:
//
// 1. Split each selector at its `+` combinators.
// 2. Keep the selectors that depend on a state, such as `:focus` or `.ng-invalid`.
// 3. Remove the state, so that we can test which elements the rule is meant for.
//
// The browser does not let us read a cross-origin style sheet, so its rules are skipped.

import { NONE } from '../../common/collections';

/**
 * A CSS rule such as `input:focus + .tip`, split at the `+`. States such as `:focus` are removed
 * from both halves.
 */
export interface StateRule {
  /** The selector for the element before the `+`: `input` in `input:focus + .tip`. */
  readonly previous: string;
  /** The selector for the element right after the `+`: `.tip` in `input:focus + .tip`. */
  readonly next: string;
  /**
   * Whether the CSS rule shows or hides the element after the `+`, as
   * `input:checked + .panel { display: block }` does.
   */
  readonly togglesVisibility: boolean;
}

const STATE_PSEUDO_CLASSES = [
  'active',
  'autofill',
  'checked',
  'disabled',
  'enabled',
  'focus',
  'focus-visible',
  'focus-within',
  'hover',
  'in-range',
  'indeterminate',
  'invalid',
  'open',
  'out-of-range',
  'placeholder-shown',
  'user-invalid',
  'user-valid',
  'valid',
];

/**
 * Matches the part of a CSS selector that depends on an element's current state, such as `:focus`,
 * `.ng-invalid`, `[aria-expanded]` or `:not(:checked)`.
 */
const STATE = /* @__PURE__ */ (() => {
  const pseudoClass = `:(?:${STATE_PSEUDO_CLASSES.join('|')})(?![\\w-])`;
  const state = `(?:${pseudoClass}|\\.ng-[a-z]+(?![\\w-])|\\[aria-[^\\]]*\\])`;
  return new RegExp(`(?<!\\\\)(?::not\\(${state}\\)|${state})`, 'g');
})();

const VISIBILITY_PROPERTIES = ['display', 'visibility', 'height', 'max-height'];

const bySheet = /* @__PURE__ */ new WeakMap<
  CSSStyleSheet,
  { ruleCount: number; rules: StateRule[] }
>();

/**
 * Returns the page's CSS rules that combine a state such as `:focus` with the sibling combinator
 * `+`. An inserted message would break those rules. The result is cached for each style sheet.
 */
export function stateRulesOf(root: Partial<DocumentOrShadowRoot>): StateRule[] {
  const sheets = [...Array.from(root.styleSheets ?? NONE), ...(root.adoptedStyleSheets ?? NONE)];
  return sheets.flatMap(rulesInSheet);
}

/**
 * Whether a CSS rule such as `input:focus + .tip` is meant for these two siblings, regardless of
 * the current focus or other state.
 */
export function canApply(rule: StateRule, previous: Element, next: Element): boolean {
  try {
    return next.matches(rule.next) && previous.matches(rule.previous);
  } catch {
    // `matches()` throws for some selectors that are valid in a style sheet. Ignore such a rule.
    return false;
  }
}

function rulesInSheet(sheet: CSSStyleSheet): readonly StateRule[] {
  let cssRules: CSSRuleList;
  try {
    cssRules = sheet.cssRules;
  } catch {
    return NONE;
  }
  const cached = bySheet.get(sheet);
  if (cached?.ruleCount === cssRules.length) return cached.rules;
  const rules = rulesInList(cssRules, undefined);
  bySheet.set(sheet, { ruleCount: cssRules.length, rules });
  return rules;
}

/**
 * Collects the CSS rules that combine a state such as `:focus` with the sibling combinator `+`. It
 * also searches nested and imported rules.
 *
 * @param parentSelector In nested CSS, the selector of the enclosing rule, which replaces `&`.
 */
function rulesInList(list: CSSRuleList, parentSelector: string | undefined): StateRule[] {
  return Array.from(list).flatMap((cssRule) => {
    const { selectorText, style, cssRules, styleSheet } = cssRule as Partial<
      CSSStyleRule & CSSImportRule
    >;
    if (styleSheet) return rulesInSheet(styleSheet);

    const selector = parentSelector
      ? selectorText?.replace(/(?<!\\)&/g, () => `:is(${parentSelector})`)
      : selectorText;
    const own = style && selector?.includes('+') ? rulesInSelector(selector, style) : NONE;
    const nested = cssRules?.length ? rulesInList(cssRules, selector ?? parentSelector) : NONE;
    return [...own, ...nested];
  });
}

function rulesInSelector(selectorList: string, style: CSSStyleDeclaration): StateRule[] {
  const togglesVisibility = VISIBILITY_PROPERTIES.some((name) => style.getPropertyValue(name));
  const rules: StateRule[] = [];
  for (const selector of splitOutsideBrackets(selectorList, ',')) {
    const parts = splitOutsideBrackets(selector, ' ');
    for (const [index, part] of parts.entries()) {
      // Skip a selector such as `* + .tip`. An inserted message cannot break it, because `*`
      // matches the message element too.
      if (part !== '+' || parts[index - 1] === '*') continue;
      const before = parts.slice(0, index).join(' ');
      const after = (parts[index + 1] ?? '*').replace(/::[\w-]+$/, '') || '*';
      const previous = before.replace(STATE, ':is(*)');
      const next = after.replace(STATE, ':is(*)');
      if (previous !== before || next !== after) rules.push({ previous, next, togglesVisibility });
    }
  }
  return rules;
}

/** Splits a selector at a character, except where that is escaped or inside `()` or `[]`. */
function splitOutsideBrackets(selector: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (let index = 0; index < selector.length; index++) {
    const character = selector[index];
    if (character === '\\') index++;
    else if (character === '(' || character === '[') depth++;
    else if (character === ')' || character === ']') depth--;
    else if (character === separator && depth === 0) {
      parts.push(selector.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, selector.slice(start)].filter(Boolean);
}
