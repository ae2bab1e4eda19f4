import type { InsertedMessage } from './inserted-message';
import type { Watch } from './layout-watcher';
import { neighbourOf } from './page-nodes';
import type { FinalPlace } from './sibling-rules';

/**
 * A record of the page around a message. If any of these values changes, we choose the message's
 * position again. They are all cheap to read, because they need no measuring.
 */
interface Conditions {
  readonly textVersion: number;
  readonly resizeCount: number;
  readonly hasEnteredViewport: boolean;
  readonly markupTarget: Node;
  readonly fieldParent: Node | null;
  /**
   * Whether the field is inside the form's element. False while the field is in a dialog, or its
   * row is being dragged.
   */
  readonly isFieldInForm: boolean;
  /**
   * The number of children in the container that holds the field and its neighbours. If the app
   * adds a cell to a grid, this number changes, and other fields may now stand side by side.
   */
  readonly cellCount: number;
}

/** A message element's parent and nearest siblings, ignoring other inserted messages. */
interface Surroundings {
  readonly parent: Node | null;
  readonly previous: Node | null;
  readonly next: Node | null;
}

/**
 * Records where one message was inserted and the state of the page at that time, so that the
 * `Placer` can tell when the message needs a new position.
 */
export class Placement {
  place: FinalPlace;
  /** Detects layout changes around the message. Undefined while the message is empty. */
  watch: Watch | undefined;
  /**
   * True if an element next to the message has a new class or attribute. We must then check again
   * whether the message gets in the way of that element's CSS.
   */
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

  /**
   * A key that is the same for all messages whose fields stand side by side, such as "City" and
   * "Zip" in one flex row. Messages with the same key are aligned together.
   */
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

  /**
   * Whether the page or the text has changed, so that the message's position must be chosen again.
   */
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
