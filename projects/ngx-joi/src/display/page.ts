import {
  DebugNode,
  DestroyRef,
  effect,
  signal,
  ElementRef,
  inject,
  Injectable,
  NgZone,
  untracked,
} from '@angular/core';
import { ControlContainer, NgControl } from '@angular/forms';
import { layoutChanged } from '../controls/layout';
import { PageField } from './page-field';

/** Angular keeps one of these classes on every element that a control is bound to. */
const BOUND = '.ng-untouched,.ng-touched';

/**
 * Finds the elements that controls are bound to. Angular offers no way from a control to its element,
 * and a query or a directive would miss those in child components, so this goes by the DOM.
 */
@Injectable({ providedIn: 'root' })
export class Page {
  private readonly known = new Map<Element, { field: PageField; unlisten: () => void }>();
  private readonly roots = new Set<ParentNode>();
  private unscanned: ParentNode[] = [];
  private users = 0;
  /** None on a server. */
  private readonly observer =
    typeof MutationObserver === 'function'
      ? inject(NgZone).runOutsideAngular(
          () => new MutationObserver((records) => this.read(records)),
        )
      : undefined;

  get isServer(): boolean {
    return !this.observer;
  }

  fields(): PageField[] {
    return Array.from(this.known.values(), ({ field }) => field);
  }

  /**
   * Keeps the fields up to date while the calling directive lives. Returns the function for it to call
   * after each check, so that they are known within the same round of change detection.
   */
  join(): () => void {
    const element = inject<ElementRef<Node>>(ElementRef).nativeElement;
    this.users++;
    inject(DestroyRef).onDestroy(() => {
      if (!--this.users) this.stop();
    });
    const wasChecked = signal(false);
    // Runs once the whole round is over, for the fields that are checked after the directive.
    effect(() => wasChecked() && untracked(() => this.look()));
    return () => {
      if (!wasChecked()) this.observeAround(element);
      wasChecked.set(true);
      this.look();
    };
  }

  private look(): void {
    if (!this.observer) this.unscanned = [...this.roots];
    const records = this.observer?.takeRecords() ?? [];
    if (records.length || this.unscanned.length) this.read(records);
  }

  private observeAround(node: Node): void {
    let top = node;
    while (top.parentNode) top = top.parentNode;
    // `top` is of interest if it is a shadow root. Otherwise it is the document, or not yet in it.
    for (const root of [
      node.ownerDocument,
      'host' in top && top.nodeType === 11 && top,
    ] as ParentNode[]) {
      if (!root || this.roots.has(root)) continue;
      this.roots.add(root);
      this.unscanned.push(root);
      const attributeFilter = ['class', 'aria-describedby'];
      this.observer?.observe(root, { subtree: true, childList: true, attributeFilter });
    }
  }

  private read(records: MutationRecord[]): void {
    const found = new Set(this.unscanned.splice(0).flatMap((root) => within(root, BOUND)));
    // A scan finds only what is new, whereas an element that was inserted may also have moved.
    let hasMoved = false;
    for (const { target, attributeName, addedNodes, removedNodes } of records) {
      const element = target as Element;
      if (attributeName === 'class') {
        if (!this.known.has(element) && element.matches(BOUND)) found.add(element);
      } else if (attributeName) this.known.get(element.closest(BOUND) ?? element)?.field.mend();
      for (const node of addedNodes) {
        for (const bound of within(node, BOUND)) hasMoved = !!found.add(bound);
      }
      // `joiForm` stands back for a <mat-error>, which is in the DOM only while it shows.
      hasMoved ||= [...addedNodes].some((node) => within(node, 'mat-error').length);
      // A projected field can leave the page without being destroyed.
      hasMoved ||= [...removedNodes].some((node) => within(node, `mat-error,${BOUND}`).length);
    }
    const count = this.known.size;
    untracked(() => found.forEach((element) => this.add(element)));
    if (hasMoved || this.known.size !== count) layoutChanged();
  }

  private add(element: Element): void {
    if (this.known.has(element)) return;
    const { injector } = new DebugNode(element);
    const self = { self: true, optional: true } as const;
    const directive =
      injector.get(NgControl, null, self) ?? injector.get(ControlContainer, null, self);
    if (!directive) return;
    const unlisten = injector.get(DestroyRef).onDestroy(() => {
      this.known.delete(element);
      layoutChanged();
    });
    this.known.set(element, { field: new PageField(element, directive, injector), unlisten });
  }

  private stop(): void {
    this.observer?.disconnect();
    this.roots.clear();
    for (const { field, unlisten } of this.known.values()) {
      field.destroy();
      unlisten();
    }
    this.known.clear();
  }
}

function within(node: Node, selector: string): Element[] {
  if (!('querySelectorAll' in node)) return [];
  const inside = Array.from((node as ParentNode).querySelectorAll(selector));
  return node.nodeType === 1 && (node as Element).matches(selector)
    ? [node as Element, ...inside]
    : inside;
}
