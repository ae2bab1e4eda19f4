// Detects layout changes around a visible error message. No single browser API reports them all:
//
// - A `ResizeObserver` reports that the field, the message or a node beside them has a new size.
// - A second `ResizeObserver` reports that their container has a new width.
// - An `IntersectionObserver` reports that the field has moved sideways, as when its row is
//   reversed.
//
// An observer may fire although nothing relevant has changed. So `Watch.hasChanged` measures again,
// and compares the result with the recorded sizes and positions.

import { remember } from '../../common/collections';
import { paddingOf, rectOf } from './measure';

/**
 * Two measurements that differ by at most this many pixels are treated as equal, to allow for
 * rounding.
 */
const TOLERANCE = 1;
/**
 * We use an `IntersectionObserver` to detect a field that moves sideways. This huge top and bottom
 * `rootMargin`, in pixels, makes it ignore moves up or down.
 */
const ANY_HEIGHT = 1e6;

/** Tracks the layout around one message until `stop` is called. */
export interface Watch {
  /**
   * Whether a size or position has changed since watching began. Returns false without measuring if
   * no observer has fired since the last call.
   */
  hasChanged(): boolean;
  stop(): void;
}

interface Geometry {
  readonly containerWidth: number;
  /**
   * The size and position of each watched node. `x` is measured from the container's left edge, and
   * `y` from the top of the first watched node.
   */
  readonly rects: readonly DOMRect[];
}

/** Watches the layout around the visible error messages of one form. */
export class LayoutWatcher {
  private readonly sizes = new SharedResizeObserver('border-box');
  private readonly widths = new SharedResizeObserver('content-box');

  /**
   * @param onReport Called when an observer fires. The caller should then check `hasChanged()` on
   * each `Watch`.
   */
  constructor(private readonly onReport: () => void) {}

  /**
   * Measures a message and the nodes around it, and starts watching them for moves and resizes.
   *
   * @param field The element that the message is aligned with.
   * @param others The message element, and any other nodes that affect the message's position.
   * @param parent The element that contains `field` and `others`.
   */
  watch(field: Element, others: readonly Node[], parent: Element): Watch {
    const container = closestBlock(parent);
    const nodes = [...new Set([field, ...others])];
    const elements = nodes.filter((node) => node instanceof Element);
    const recorded = geometryOf(container, nodes);

    let isReported = false;
    const report = (): void => {
      isReported = true;
      this.onReport();
    };
    // A `ResizeObserver` fires once as soon as it starts observing, even though nothing has
    // changed. So these listeners report only a size that differs from the recorded size. Otherwise
    // every new message would be measured a second time.
    const onSize = ({ target, borderBoxSize: [size] }: ResizeObserverEntry): void => {
      const { width, height } = recorded.rects[nodes.indexOf(target)];
      if (differs(size.inlineSize, width) || differs(size.blockSize, height)) report();
    };
    const onWidth = ({ contentRect }: ResizeObserverEntry): void => {
      if (differs(contentRect.width, recorded.containerWidth)) report();
    };
    for (const element of elements) this.sizes.add(element, onSize);
    this.widths.add(container, onWidth);
    const moves = observeSidewaysMoves(field, container, report);

    return {
      hasChanged: () => {
        if (!isReported) return false;
        isReported = false;
        return !isSameGeometry(recorded, geometryOf(container, nodes));
      },
      stop: () => {
        for (const element of elements) this.sizes.delete(element, onSize);
        this.widths.delete(container, onWidth);
        moves.disconnect();
      },
    };
  }
}

type ResizeListener = (entry: ResizeObserverEntry) => void;

/**
 * Wraps one `ResizeObserver`, so that callers can add and remove a listener for a single element.
 */
class SharedResizeObserver {
  private readonly listeners = new Map<Element, Set<ResizeListener>>();
  private readonly observer = new ResizeObserver((entries) => {
    for (const entry of entries) {
      this.listeners.get(entry.target)?.forEach((listener) => listener(entry));
    }
  });

  constructor(private readonly box: ResizeObserverBoxOptions) {}

  add(element: Element, listener: ResizeListener): void {
    if (!this.listeners.has(element)) this.observer.observe(element, { box: this.box });
    remember(this.listeners, element, () => new Set<ResizeListener>()).add(listener);
  }

  delete(element: Element, listener: ResizeListener): void {
    const listeners = this.listeners.get(element);
    listeners?.delete(listener);
    if (!listeners || listeners.size) return;
    this.listeners.delete(element);
    this.observer.unobserve(element);
  }
}

/**
 * Calls `onMove` when the field moves left or right within its container. `rootMargin` shrinks the
 * observed area to the field's current left and right edges, so any sideways move takes part of the
 * field out of that area.
 */
function observeSidewaysMoves(
  field: Element,
  container: Element,
  onMove: () => void,
): IntersectionObserver {
  const outer = container.getBoundingClientRect();
  const inner = field.getBoundingClientRect();
  // Find the edges from which the `IntersectionObserver` measures `rootMargin`. Normally they are
  // the container's outer edges. If the container clips its overflow, they lie inside the border
  // and the scrollbar.
  const clips = getComputedStyle(container).overflowX !== 'visible';
  const rootLeft = clips ? outer.left + container.clientLeft : outer.left;
  const rootRight = clips ? rootLeft + container.clientWidth : outer.right;

  const left = Math.ceil(rootLeft - inner.left) + TOLERANCE;
  const right = Math.ceil(inner.right - rootRight) + TOLERANCE;
  const onEntries = (entries: IntersectionObserverEntry[]): void => {
    if (entries.some(({ intersectionRatio }) => intersectionRatio < 1)) onMove();
  };
  const observer = new IntersectionObserver(onEntries, {
    root: container,
    rootMargin: `${ANY_HEIGHT}px ${right}px ${ANY_HEIGHT}px ${left}px`,
    threshold: [0, 0.5, 0.9, 1],
  });
  observer.observe(field);
  return observer;
}

/**
 * Returns the closest element that has a box of its own, starting at `element` and going up. A
 * `ResizeObserver` cannot observe an inline element or an element with `display: contents`.
 */
function closestBlock(element: Element): Element {
  const hasNoBox = ['inline', 'contents'].includes(getComputedStyle(element).display);
  return hasNoBox && element.parentElement ? closestBlock(element.parentElement) : element;
}

function geometryOf(container: Element, nodes: readonly Node[]): Geometry {
  const rects = nodes.map(rectOf);
  const left = rectOf(container).left;
  const top = rects[0].top;
  const padding = paddingOf(container, 'Start') + paddingOf(container, 'End');
  return {
    containerWidth: container.clientWidth - padding,
    // Record an empty rectangle for a hidden node. The browser reports such a node at (0, 0) of the
    // viewport, so its position relative to the container would change with every scroll.
    rects: rects.map(({ x, y, width, height }) =>
      width ? new DOMRect(x - left, rects[0].width ? y - top : 0, width, height) : new DOMRect(),
    ),
  };
}

function differs(first: number, second: number): boolean {
  return Math.abs(first - second) > TOLERANCE;
}

function isSameGeometry(a: Geometry, b: Geometry): boolean {
  const sides = ['x', 'y', 'width', 'height'] as const;
  return (
    !differs(a.containerWidth, b.containerWidth) &&
    !a.rects.some((rect, index) => sides.some((side) => differs(rect[side], b.rects[index][side])))
  );
}
