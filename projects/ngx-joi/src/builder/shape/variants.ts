import { branchesOf, type Schema } from '../../schema/joi-internals';

/** One of the schemas that may apply to a value. A `when()` or `alternatives()` gives several. */
export interface Variant {
  readonly schema: Schema;
  /** The schemas from this one up to the root. A `link()` looks for its target among them. */
  readonly levels: readonly { schema: Schema; key?: string }[];
  /** Whether the variant is in a branch that may not be taken, or inside such a branch. */
  readonly isConditional?: boolean;
}

/** The variant for a schema that is nested in another, such as that of a key or a row. */
export function below(parent: Variant, schema: Schema, key?: string): Variant {
  return { ...parent, schema, levels: [{ schema, key }, ...parent.levels] };
}

/**
 * Returns a variant, all its `when` branches and alternatives, and the target if it is a link.
 *
 * @param onBrokenLink Called for a link that has no target.
 * @param followedLinks The links that led here. Links that only lead to each other end the search.
 */
export function expand(
  variant: Variant,
  onBrokenLink: () => never,
  followedLinks: Schema[] = [],
): Variant[] {
  const { schema } = variant;
  if (followedLinks.includes(schema)) return [];
  const branch = { ...variant, isConditional: true };
  const isLink = schema.type === 'link';
  const others = [
    ...(isLink ? [targetOf(variant) ?? onBrokenLink()] : []),
    ...branchesOf(schema.$_terms.whens).map((each) => ({ ...branch, schema: each })),
    ...branchesOf(schema.$_terms.matches).map((each) => below(branch, each)),
  ];
  const links = isLink ? [...followedLinks, schema] : followedLinks;
  return [variant, ...others.flatMap((each) => expand(each, onBrokenLink, links))];
}

/** Resolves a link as Joi does: `'#name'` by an id, a key or `shared()`, and any other by its ancestor. */
function targetOf(link: Variant): Variant | undefined {
  const ref = link.schema.$_terms.link?.[0].ref;
  if (!ref) return undefined;
  const isId = ref.type === 'local';
  const [id, ...rest] = ref.path;
  const ancestor = ref.ancestor === 'root' ? link.levels.length - 1 : ref.ancestor;

  for (const [index, { schema, key }] of link.levels.entries()) {
    const level = { ...link, schema, levels: link.levels.slice(index) };
    const isMeant = isId ? (schema._flags['id'] ?? key) === id : index === ancestor;
    if (isMeant) return followPath(level, isId ? rest : ref.path);
    const shared = schema.$_terms.shared?.find((each) => each._flags['id'] === id);
    if (isId && shared) return followPath(below(level, shared), rest);
  }
  return undefined;
}

function followPath(from: Variant, path: string[]): Variant | undefined {
  try {
    return path.reduce((variant, key) => below(variant, variant.schema.extract(key), key), from);
  } catch {
    // `extract` throws for an unknown key, and Joi has no way to check for a key beforehand.
    return undefined;
  }
}
