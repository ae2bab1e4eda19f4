import { remember } from '../../common/collections';

/** CSS values by property name. */
export type Styles = Readonly<Record<string, string>>;

/** The state of one inline property that we have set on one of the app's elements. */
interface Override {
  /** The inline value that the app had set, if any. */
  original: string;
  /**
   * The value that we last set for this property, read back from `element.style`. If the element
   * now has a different value, the app has changed the property.
   */
  written: string | undefined;
  /**
   * Several `overrideStyles` calls may set the same property on one element. This lists the styles
   * of those calls, until each is undone. The latest call wins.
   */
  sources: Styles[];
}

const overrides = /* @__PURE__ */ new WeakMap<Element, Map<string, Override>>();

/**
 * Sets inline styles on one of the app's elements. Returns a function that restores the element's
 * previous inline styles.
 */
export function overrideStyles(element: Element, styles: Styles): () => void {
  const source = { ...styles };
  const change = (update: (sources: Styles[]) => Styles[]): void => {
    const { style } = element as HTMLElement;
    const byProperty = remember(overrides, element, () => new Map<string, Override>());
    for (const property of Object.keys(source)) {
      const override = remember(byProperty, property, (): Override => ({
        original: '',
        written: undefined,
        sources: [],
      }));
      // If the inline value is not the value that we wrote last, the app has set it. Remember it as
      // the value to restore.
      const current = style.getPropertyValue(property);
      if (current !== override.written) override.original = current;

      override.sources = update(override.sources);
      style.setProperty(property, override.sources.at(-1)?.[property] ?? override.original);
      override.written = style.getPropertyValue(property);
    }
  };
  change((sources) => [...sources, source]);
  return () => change((sources) => sources.filter((each) => each !== source));
}
