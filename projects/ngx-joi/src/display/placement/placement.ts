import type { InsertedMessage } from './inserted-message';
import type { Watch } from './layout-watcher';
import { neighbourOf } from './page-nodes';
import type { FinalPlace } from './sibling-rules';

/** What a message's place depends on, as far as that can be read without measuring the page. */
interface Conditions {
  readonly textVersion: number;
  readonly resizeCount: number;
  readonly hasEnteredViewport: boolean;
  readonly markupTarget: Node;
  readonly fieldParent: Node | null;
  /** False while the field is in a dialog, or its row is being dragged. */
  readonly isFieldInForm: boolean;
  /** The number of children of a shared line's container. One more cell in a grid shifts all later lines. */
  readonly cellCount: number;
}

/** The app's nodes around a message element. */
interface Surroundings {
  readonly parent: Node | null;
  readonly previous: Node | null;
  readonly next: Node | null;
}

/** What the `Placer` remembers about one message: its place, and the conditions under which that was chosen. */
export class Placement {
  place: FinalPlace;
  /** Exists while the message shows. */
  watch: Watch | undefined;
  /** Set when the app's CSS for the message's neighbours has to be read again. */
  needsStyleCheck = false;
  private conditions: Conditions | undefined;
  private surroundings: Surroundings | undefined;

  constructor(
    readonly message: InsertedMessage,
    private readonly page: {
      readonly form: Element;
      readonly resizeCount: number;
      readonly enteredViewport: WeakSet<Element>;
    },
  ) {
    this.place = message.markupPlace;
  }

  /** Messages with the same key are below the same line, and are aligned together. */
  get lineKey(): Node | undefined {
    const { line } = this.place;
    return line?.kind === 'footer' ? line.container : line?.nodes.at(-1);
  }

  get hasNewText(): boolean {
    return this.message.isShowing && this.message.textVersion !== this.conditions?.textVersion;
  }

  get hasNewNeighbours(): boolean {
    return !!this.surroundings && !isShallowEqual(this.surroundings, this.readSurroundings());
  }

  get wasResized(): boolean {
    return !!this.conditions && this.conditions.resizeCount !== this.page.resizeCount;
  }

  /** Whether the place has to be chosen again. */
  isOutdated(): boolean {
    if (!this.conditions || this.needsStyleCheck || this.hasNewNeighbours) return true;
    return !isShallowEqual(this.conditions, this.readConditions()) || !!this.watch?.hasChanged();
  }

  markUpToDate(): void {
    this.conditions = this.readConditions();
    this.surroundings = this.readSurroundings();
  }

  markOutdated(): void {
    this.conditions = undefined;
  }

  private readConditions(): Conditions {
    const { field, markupPlace, textVersion, isShowing } = this.message;
    const { line } = this.place;
    const sharesLine = isShowing && !!line && line.nodes.length > 1;
    return {
      textVersion,
      resizeCount: this.page.resizeCount,
      hasEnteredViewport: this.page.enteredViewport.has(field),
      markupTarget: markupPlace.after ?? markupPlace.inside,
      fieldParent: field.parentNode,
      isFieldInForm: this.page.form.contains(field),
      cellCount: sharesLine ? line.container.childElementCount : 0,
    };
  }

  private readSurroundings(): Surroundings {
    const { element } = this.message;
    return {
      parent: element.parentNode,
      previous: neighbourOf(element, 'previousSibling'),
      next: neighbourOf(element),
    };
  }
}

function isShallowEqual<T extends object>(a: T, b: T): boolean {
  for (const key in a) if (a[key] !== b[key]) return false;
  return true;
}
