// Even an empty message changes what selectors such as `input + p` and `:last-child` match. To keep
// the app's CSS working:
//
// 1. `keepSiblingsTogether` moves the message past a hint or tip that is styled through its field.
// 2. If a message between two rows would change their colours, as with `:nth-child` stripes, it goes into its row.
// 3. Anywhere else, `lostStyles` finds the styles that the message's
//    neighbours would lose. `MessageInserter` then sets those inline.

import { NONE, remember } from '../../common/collections';
import { BOUND } from '../../workarounds/bound-elements';
import { footerOf, type MeasuredPlace } from './layout';
import { styleOf } from './measure';
import type { Styles } from './override-styles';
import { containsField, elementFrom, INSERTED } from './page-nodes';
import type { Place } from './place-of';
import { canApply, stateRulesOf, type StateRule } from './state-rules';

/** The properties that are set inline on a neighbour that would lose them. They affect the layout. */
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

/** These also reveal a broken rule. They are never set inline, where they would override `:hover` rules. */
const NOT_COPIED = [
  'color',
  'background-color',
  'font-weight',
  'font-style',
  'opacity',
  'visibility',
];

/** Elements that start the next part of a form, and so are no hint for the field before them. */
const NOT_A_HINT = 'label,legend,button,hr,h1,h2,h3,h4,h5,h6';

/** A message moves past this many siblings at most, so that it stays near its field. */
const MAX_SKIPPED = 3;

/** The app's elements on both sides of a place. */
interface Gap {
  readonly parent: Element;
  readonly previous: Element | null;
  readonly next: Element | null;
}

/** The computed values that a message in a gap would change, as they are without the message. */
interface Changes {
  readonly previous: Styles;
  readonly next: Styles;
}

const NO_CHANGES: Changes = { previous: {}, next: {} };

export interface LostStyles {
  readonly element: Element;
  readonly styles: Styles;
}

/** A place, with the siblings that the message was moved past. */
export type FinalPlace = MeasuredPlace & { readonly skipped?: readonly Element[] };

/** Tests places against the app's CSS. It caches its results, so use one instance for one update only. */
export class SiblingRules {
  private readonly changesByMarkup = new Map<string, Changes>();
  private stateRules: readonly StateRule[] | undefined;

  constructor(private readonly form: Element) {}

  /** Moves a place past the following siblings that a message must not separate from their predecessor. */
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

  /** The styles that the neighbours of a place would lose to a message there. */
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

  /** The footer of the row before a place, if a message after that row would change styles that are not copied. */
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

    // Going past other fields is a last resort, for a panel that could otherwise never open.
    if (containsField(next)) return rules.some((rule) => rule.togglesVisibility);
    // Going past a hidden element costs nothing, and a rule that we cannot read may show it later.
    if (rules.length || isHidden(next, gap.parent)) return true;
    return isHintFor(previous, next) && Object.keys(this.changesIn(gap, message).next).length > 0;
  }

  /** Tries a copy of the message in the gap. Gaps with the same markup, as in a list, are tried only once. */
  private changesIn(gap: Gap, message: Element): Changes {
    const { parent, previous, next } = gap;
    // Another message is in the gap already, so one more changes nothing.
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
