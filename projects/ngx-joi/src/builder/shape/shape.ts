import { sameItems } from '../../common/collections';
import { valueAt } from '../../common/data';
import { branchesOf, isResolvable, type Schema } from '../../schema/joi-internals';

/** The controls that a schema calls for. With neither `keys` nor `row`, it is a single control. */
export interface Shape {
  keys?: [string, Shape][];
  /** In a recursive schema, this leads back to a shape above. */
  row?: Shape;
  /** Whether a list takes one value for its only row. */
  isSingle?: boolean;
  start: unknown;
}

/** One of the schemas that may apply to a value. */
interface Variant {
  schema: Schema;
  /** Where a `link()` looks for its target: this level first, the root last. */
  levels: { schema: Schema; key?: string }[];
  /** Whether it is in, or under, a branch that may not be taken. */
  isConditional?: boolean;
}

/** A key or a row on the way from the root to the shape that is being read. */
interface Step {
  key: string;
  schemas?: Schema[];
  shape?: Shape;
}

const ROW = '[]';

/** The shape of an object schema. The keys of `own` are single controls, which start as it says. */
export function shapeOf(schema: Schema, own: Record<string, unknown>): Shape {
  const variants = expand({ schema, levels: [{ schema }] }, []);
  if (!variants.some((each) => each.schema.$_terms.keys)) {
    throw new TypeError('joiGroup needs an object schema with keys, such as Joi.object({ … }).');
  }
  const keys = new Map(withDefault(keysOf(variants, [], Object.keys(own)), startOf(variants)));
  for (const [key, start] of Object.entries(own)) keys.set(key, { start });
  return { keys: [...keys], start: undefined };
}

function read(sources: Variant[], key: string, above: Step[]): Shape {
  const step: Step = { key };
  const path = [...above, step];
  if (key === '__proto__') refuse(path, 'a FormGroup cannot hold that key');
  const all = sources.flatMap((source) => expand(source, path));
  const schemas = [...new Set(all.map(({ schema }) => schema))];
  const variants = schemas.map((schema) => all.find((each) => each.schema === schema) as Variant);

  const seen = above.findIndex((each) => each.schemas && sameItems(each.schemas, schemas));
  if (seen >= 0) {
    if (path.slice(seen + 1).some((each) => each.key === ROW)) return above[seen].shape as Shape;
    refuse(path.slice(0, seen + 1), 'it contains itself, with no array in between');
  }

  const shape: Shape = {
    start: startOf(variants),
    isSingle: schemas.some(({ _flags }) => _flags['single']),
  };
  Object.assign(step, { schemas, shape });
  const type = typeOf(variants);
  if (type === 'array') shape.row = read(itemsOf(variants, path), ROW, path);
  else if (type === 'object' && schemas.some(({ $_terms }) => $_terms.keys)) {
    shape.keys = withDefault(keysOf(variants, path), shape.start);
  } else if (shape.start === undefined) {
    shape.start = type === 'string' ? '' : type === 'boolean' ? false : null;
  }
  return shape;
}

/** An object's default comes before those of its keys. */
function withDefault(keys: [string, Shape][], whole: unknown): [string, Shape][] {
  return keys.map(([key, shape]) => {
    const start = valueAt(whole, key);
    if (start === undefined) return [key, shape];
    return [key, { ...shape, start, keys: shape.keys && withDefault(shape.keys, start) }];
  });
}

function keysOf(variants: Variant[], path: Step[], except: string[] = []): [string, Shape][] {
  const sources = new Map<string, Variant[]>();
  for (const variant of variants) {
    for (const { key, schema } of variant.schema.$_terms.keys ?? []) {
      const found = [...(sources.get(key) ?? []), below(variant, schema, key)];
      sources.set(key, except.includes(key) ? [] : found);
    }
  }
  return [...sources].map(([key, each]) => [key, read(each, key, path)]);
}

function itemsOf(variants: Variant[], path: Step[]): Variant[] {
  return variants.flatMap((variant) => {
    const { items = [], ordered } = variant.schema.$_terms;
    if (ordered?.length) refuse(path, 'ordered() gives each row a schema of its own');
    return items
      .filter((item) => item._flags['presence'] !== 'forbidden')
      .map((item) => ({ ...below(variant, item), isConditional: false }));
  });
}

function below(parent: Variant, schema: Schema, key?: string): Variant {
  return { ...parent, schema, levels: [{ schema, key }, ...parent.levels] };
}

/** A schema with all its `when` branches and alternatives, and the target of a link. */
function expand(variant: Variant, path: Step[], links: Schema[] = []): Variant[] {
  const { schema } = variant;
  if (links.includes(schema)) return [];
  const branch = { ...variant, isConditional: true };
  const isLink = schema.type === 'link';
  const others = [
    ...(isLink ? [targetOf(variant) ?? refuse(path, 'its link() leads nowhere')] : []),
    ...branchesOf(schema.$_terms.whens).map((each) => ({ ...branch, schema: each })),
    ...branchesOf(schema.$_terms.matches).map((each) => below(branch, each)),
  ];
  const followed = isLink ? [...links, schema] : links;
  return [variant, ...others.flatMap((each) => expand(each, path, followed))];
}

function targetOf(link: Variant): Variant | undefined {
  const ref = link.schema.$_terms.link?.[0].ref;
  if (!ref) return undefined;
  const isId = ref.type === 'local';
  const [id, ...rest] = ref.path;
  const ancestor = ref.ancestor === 'root' ? link.levels.length - 1 : ref.ancestor;

  for (const [index, { schema, key }] of link.levels.entries()) {
    const level = { ...link, schema, levels: link.levels.slice(index) };
    if (isId ? (schema._flags['id'] ?? key) === id : index === ancestor) {
      return reach(level, isId ? rest : ref.path);
    }
    const shared = schema.$_terms.shared?.find((each) => each._flags['id'] === id);
    if (isId && shared) return reach(below(level, shared), rest);
  }
  return undefined;
}

function reach(from: Variant, path: string[]): Variant | undefined {
  try {
    return path.reduce((variant, key) => below(variant, variant.schema.extract(key), key), from);
  } catch {
    // Joi has no way to ask whether a schema has a key or an id.
    return undefined;
  }
}

/** The type on which all variants that name one agree. */
function typeOf(variants: Variant[]): string | undefined {
  const types = new Set(variants.map(({ schema }) => schema.type));
  for (const open of ['any', 'alternatives', 'link']) types.delete(open);
  return types.size === 1 ? [...types][0] : undefined;
}

/** A branch's default is left to Joi: in a control, it would stay when the branch is not taken. */
function startOf(variants: Variant[]): unknown {
  return variants
    .map(({ schema, isConditional }) => (isConditional ? undefined : schema._flags['default']))
    .find((value) => !/undefined|function|symbol/.test(typeof value) && !isResolvable(value));
}

function refuse(path: Step[], reason: string): never {
  const name = path.map(({ key }, i) => (i && key !== ROW ? `.${key}` : key)).join('');
  throw new Error(
    `joiGroup cannot build "${name}": ${reason}. Pass your own control for "${path[0].key}" in the option "controls".`,
  );
}
