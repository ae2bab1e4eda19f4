import { branchesOf, type Schema } from '../../schema/joi-internals';

/** One of the schemas that may apply to a value. A `when()` or `alternatives()` gives several. */
export interface Variant {
  readonly schema: Schema;
  /** This schema and its ancestors, nearest first. A `link()` looks for its target among them. */
  readonly levels: readonly { schema: Schema; key?: string }[];
  /** Whether the schema is inside a `when()` branch or an alternative, and so may not apply. */
  readonly isConditional?: boolean;
}

/**
 * Goes one level down, from `parent` to a nested schema. The result remembers all the enclosing
 * schemas, because a `link()` looks for its target among them.
 */
export function below(parent: Variant, schema: Schema, key?: string): Variant {
  return { ...parent, schema, levels: [{ schema, key }, ...parent.levels] };
}

/**
 * Lists every schema that may apply to a value: the given one, its `when()` branches, its
 * alternatives and, for a `link()`, the link's target.
 *
 * @param onBrokenLink Called for a link that has no target.
 * @param followedLinks The links followed so far, to stop at links that point to each other.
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

/**
 * Finds the schema that a `Joi.link()` points to, in the same way as Joi.
 *
 * - `link('#node')` points to the nearest enclosing schema whose `id()` or key is "node", or to a
 *   schema with that id that was registered with `shared()`.
 * - `link('...')` and `link('/')` point to an ancestor by its position.
 */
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
    // The link names a key that does not exist. Joi's `extract` reports that only by throwing.
    return undefined;
  }
}
