// Inserting a message, even an empty one, changes what CSS selectors such as `input + p` and
// `:last-child` match. This file keeps the app's CSS working in three ways:
//
// 1. If a selector such as `input + p` styles a hint, `keepSiblingsTogether` puts the message after
//    the hint.
// 2. If a message between two rows would change their colours, as with `:nth-child` stripes, the
//    message goes inside its row.
// 3. Anywhere else, `lostStyles` finds the styles that the message's neighbours would lose.
//    `MessageInserter` then sets those styles inline.

import { NONE, remember } from '../../common/collections';
import { BOUND } from '../../workarounds/bound-elements';
import { footerOf, type MeasuredPlace } from './layout';
import { styleOf } from './measure';
import type { Styles } from './override-styles';
import { containsField, elementFrom, INSERTED } from './page-nodes';
import type { Place } from './place-of';
import { canApply, stateRulesOf, type StateRule } from './state-rules';

/**
 * The CSS layout properties that we preserve. If inserting a message would change one of them on an
 * adjacent element, we set the original value inline on that element.
 */
const COPIED = [
  'margin-top',
  'margin-right',
  'margin-bottom',
  'margin-left',
  'padding-top',
  'padding-right',
  'padding-bottom',
  'padding-left',
  'border-top',
  'border-right',
  'border-bottom',
  'border-left',
  'border-radius',
  'display',
  'position',
  'font-size',
  'flex',
  'justify-content',
  'text-align',
];

/**
 * CSS properties that a message can change on its neighbours, for example by shifting `:nth-child`
 * stripes. If one of these would change, we look for another position. We never set them inline,
 * because that would override the app's `:hover` rules.
 */
const NOT_COPIED = [
  'color',
  'background-color',
  'font-weight',
  'font-style',
  'opacity',
  'visibility',
];

/**
 * Elements that begin a new part of a form. We never treat them as a hint for the preceding field.
 */
const NOT_A_HINT = 'label,legend,button,hr,h1,h2,h3,h4,h5,h6';

/**
 * The maximum number of elements, such as hints, that may stand between a field and its message.
 */
const MAX_SKIPPED = 3;

/** A position where a message could be inserted, described by the app's elements around it. */
interface Gap {
  readonly parent: Element;
  readonly previous: Element | null;
  readonly next: Element | null;
}

/**
 * The styles that an inserted message would take away from its two neighbours, by stopping a CSS
 * rule such as `.row + .row` from matching.
 */
interface Changes {
  readonly previous: Styles;
  readonly next: Styles;
}

const NO_CHANGES: Changes = { previous: {}, next: {} };

export interface LostStyles {
  readonly element: Element;
  readonly styles: Styles;
}

/**
 * Where a message is inserted. `skipped` lists the elements, such as hints, that we left between
 * the field and the message.
 */
export type FinalPlace = MeasuredPlace & { readonly skipped?: readonly Element[] };

/**
 * Checks whether inserting a message at a position would break the app's CSS. Results are cached,
 * so create a new instance for each update.
 */
export class SiblingRules {
  private readonly changesByMarkup = new Map<string, Changes>();
  private stateRules: readonly StateRule[] | undefined;

  constructor(private readonly form: Element) {}

  /**
   * Moves a message further down if it would stop one of the app's CSS rules from matching. For
   * example, `input + .hint` needs the hint directly after the input, so the message goes after the
   * hint.
   */
  keepSiblingsTogether(place: MeasuredPlace, message: Element): FinalPlace {
    if (!place.after) return place;
    let after = place.after;
    const skipped: Element[] = [];
    while (skipped.length < MAX_SKIPPED) {
      const gap = gapAt({ after });
      if (!gap?.next || !this.mustStayClosed(gap, message)) break;
      after = gap.next;
      skipped.push(gap.next);
    }
    if (skipped.length) return { after, line: place.line, skipped };
    return this.placeInsideRow(place, message) ?? place;
  }

  /**
   * Returns the layout styles that a message at `place` would break. For example, a message between
   * two rows stops `.row + .row { margin-top: 8px }` from applying to the second row.
   */
  lostStyles(place: Place, message: Element): readonly LostStyles[] {
    const gap = gapAt(place);
    const changes = gap ? this.changesIn(gap, message) : NO_CHANGES;
    if (!gap || changes === NO_CHANGES) return NONE;
    return (['previous', 'next'] as const).flatMap((side) => {
      const element = gap[side];
      const copied = Object.entries(changes[side]).filter(([name]) => COPIED.includes(name));
      return element && copied.length ? { element, styles: Object.fromEntries(copied) } : NONE;
    });
  }

  /**
   * Say the app colours its rows with `:nth-child` stripes. A message between two rows would shift
   * the stripes, so this returns a position inside the field's row instead. Returns `undefined` if
   * a message after the row changes no colours.
   */
  private placeInsideRow(place: MeasuredPlace, message: Element): MeasuredPlace | undefined {
    const row = place.after as Element;
    const isWholeLine = place.line?.nodes.length === 1;
    const gap =
      isWholeLine && row.querySelector?.(BOUND) && row.clientWidth ? gapAt(place) : undefined;
    if (!gap) return undefined;
    const { previous, next } = this.changesIn(gap, message);
    return NOT_COPIED.some((name) => name in previous || name in next) ? footerOf(row) : undefined;
  }

  private mustStayClosed(gap: Gap, message: Element): boolean {
    const { previous, next } = gap;
    if (!previous || !next) return false;
    this.stateRules ??= stateRulesOf(this.form.getRootNode() as Partial<DocumentOrShadowRoot>);
    const rules = this.stateRules.filter((rule) => canApply(rule, previous, next));

    // Do not push the message below other fields, where the user would link it to the wrong input.
    // But if CSS such as `input:checked + .panel` shows those fields, the message must not come in
    // between.
    if (containsField(next)) return rules.some((rule) => rule.togglesVisibility);
    // Do not put a message between an input and a tip that CSS such as `input:focus + .tip` shows.
    // If the next element is hidden, assume that it is such a tip, even if we have not found the
    // CSS.
    if (rules.length || isHidden(next, gap.parent)) return true;
    return isHintFor(previous, next) && Object.keys(this.changesIn(gap, message).next).length > 0;
  }

  /**
   * Finds out whether a message at this position would stop a CSS rule such as `.row + .row` from
   * matching. It briefly inserts a dummy message, and compares the neighbours' styles. Positions
   * with the same markup share the result.
   */
  private changesIn(gap: Gap, message: Element): Changes {
    const { parent, previous, next } = gap;
    // If a message already separates these siblings, selectors such as `a + b` are broken anyway,
    // and a second message changes nothing.
    const elementBeforeNext = next ? next.previousElementSibling : parent.lastElementChild;
    if (elementBeforeNext !== previous) return NO_CHANGES;

    const markup = [parent, previous, next, next && elementFrom(next.nextSibling, 'nextSibling')]
      .map((each) => each && `${each.localName} ${each.className} ${each.hasAttribute('hidden')}`)
      .join();
    return remember(this.changesByMarkup, markup, () => tryMessageIn(gap, message));
  }
}

function gapAt({ after, inside }: Place): Gap | undefined {
  const parent = inside ?? after.parentElement;
  if (!parent) return undefined;
  return {
    parent,
    previous: elementFrom(after ?? parent.lastChild, 'previousSibling'),
    next: elementFrom(after?.nextSibling ?? null, 'nextSibling'),
  };
}

function tryMessageIn({ parent, previous, next }: Gap, message: Element): Changes {
  const before = { previous: stylesOf(previous), next: stylesOf(next) };
  const copy = message.ownerDocument.createElement(message.localName);
  copy.className = message.className;
  copy.setAttribute(INSERTED, '');
  copy.style.position = 'absolute';

  parent.insertBefore(copy, next);
  const changes = {
    previous: changedStyles(previous, before.previous),
    next: changedStyles(next, before.next),
  };
  copy.remove();
  return Object.keys({ ...changes.previous, ...changes.next }).length ? changes : NO_CHANGES;
}

function stylesOf(element: Element | null): Styles {
  if (!element) return {};
  return Object.fromEntries(
    [...COPIED, ...NOT_COPIED].map((name) => [name, styleOf(element, name)]),
  );
}

function changedStyles(element: Element | null, before: Styles): Styles {
  const now = stylesOf(element);
  return Object.fromEntries(Object.entries(before).filter(([name, value]) => now[name] !== value));
}

function isHidden(element: Element, parent: Element): boolean {
  return (
    styleOf(element, 'display') === 'none' ||
    styleOf(element, 'opacity') === '0' ||
    (styleOf(element, 'visibility') === 'hidden' && styleOf(parent, 'visibility') !== 'hidden')
  );
}

function isHintFor(field: Element, element: Element): boolean {
  const labelled = (element as Partial<HTMLLabelElement>).control;
  if (labelled) return field.contains(labelled);
  return !element.matches(NOT_A_HINT) && !element.querySelector(NOT_A_HINT);
}
