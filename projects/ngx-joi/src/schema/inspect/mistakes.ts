import { isObject, NONE } from '../../common/collections';
import { pathTo, type Field, type Key } from '../../common/field';
import {
  branchesOf,
  declared,
  isRef,
  isResolvable,
  isSchema,
  isTemplate,
  type Ref,
  type Schema,
} from '../joi-internals';
import { presenceOf, type Visit } from '../visit';

/**
 * Development mode's warnings about one field: a control or key that the schema does not know, or a
 * reference to a field that does not exist.
 */
export function mistakesIn(visit: Visit): string[] {
  const { field } = visit;
  if (field.disabled) return [];
  const visits = withParts(visit);
  const own = visits.filter(({ rest }) => !rest.length);
  return [
    ...(field.kind === 'group' ? own.flatMap(unknownControls) : NONE),
    ...(field.kind === 'value' ? visits.flatMap(undeclaredKeys) : NONE),
    ...own
      .flatMap(({ schema }) => referencesIn(schema))
      .flatMap((ref) => lostReference(ref, field)),
  ];
}

/**
 * Returns development warnings about required keys that have no control. The caller waits until
 * after rendering to log them, because an app may add a control just after it creates the form.
 */
export function missingControls(visit: Visit): string[] {
  const { field } = visit;
  if (field.kind !== 'group' || field.disabled) return [];
  return withParts(visit)
    .filter((part) => part.rest.length === 1 && part.absent && presenceOf(part) === 'required')
    .map(
      ({ rest: [key] }) =>
        `The schema requires "${shown(field, key)}", which has no control.${suggestion(
          key,
          field.children.map((child) => child.key),
        )} ` + 'Add one, disabled if no one is to edit it, or make the key optional with fork().',
    );
}

function withParts(visit: Visit): Visit[] {
  return [visit, ...visit.parts.flatMap(withParts)];
}

function unknownControls({ field, schema, prefs, children }: Visit): string[] {
  const { keys, patterns } = schema.$_terms;
  const { allowUnknown, stripUnknown } = { ...prefs, ...schema._preferences };
  const strips = isObject(stripUnknown) ? stripUnknown.objects : stripUnknown;
  if (!keys || patterns || (schema._flags['unknown'] ?? (allowUnknown || strips))) return [];
  const unvisited = field.children.filter((child) => !children[child.index] && !child.disabled);
  if (!unvisited.length) return [];
  const schemas = schemasFor(field);
  return unvisited
    .filter(({ key }) => !schemas.some((each) => mayHave(each, key)))
    .map(
      ({ key }) =>
        `The control "${shown(field, key)}" is not in the schema, which refuses it once it is filled in.` +
        `${suggestion(key, schemas.flatMap(keysOf))} Declare it, as Joi.any().strip() if it is not to be sent.`,
    );
}

function undeclaredKeys({ field, rest, schema, refusedKeys }: Visit): string[] {
  return [...(refusedKeys ?? [])]
    .filter((key) => !declared(schema, key))
    .map(
      (key) =>
        `The value of a control has the key "${shown(field, ...rest, key)}", which the schema refuses.` +
        `${suggestion(key, keysOf(schema))} Declare it, or add unknown() to that object's schema.`,
    );
}

function lostReference({ type, ancestor, path }: Ref, from: Field): string[] {
  let field: Field | undefined = from;
  for (let up = ancestor === 'root' ? pathTo(from).length : ancestor; up; up--) {
    field = field?.parent;
  }
  for (const key of type === 'value' ? path : NONE) {
    if (field?.kind !== 'group') break;
    const child: Field | undefined = field.child(key);
    const schemas = child ? NONE : schemasFor(field);
    if (!child && !schemas.some((each) => mayHave(each, key))) {
      const names = [...schemas.flatMap(keysOf), ...field.children.map((each) => each.key)];
      return [
        `A rule of "${shown(from)}" refers to "${shown(field, key)}", which is in neither the schema nor the form.` +
          `${suggestion(key, names)} A reference starts at the parent: write "...key" for a level higher, "/key" for the root.`,
      ];
    }
    field = child;
  }
  return [];
}

/** The references in a schema's own rules and conditions, without those of its keys or items. */
function referencesIn(schema: Schema): Ref[] {
  const within = (part: unknown): Ref[] => {
    if (isRef(part)) return [part];
    if (isTemplate(part)) return part.refs() ?? [];
    if (isSchema(part) || !isObject(part)) return [];
    return Object.values(part).flatMap((each) => (isResolvable(each) ? within(each) : []));
  };
  const { whens, matches, dependencies } = schema.$_terms;
  return [
    schema._valids?.values(),
    schema._invalids?.values(),
    schema._flags,
    ...schema._rules.map(({ args }) => args),
    ...(whens ?? NONE),
    ...(matches ?? NONE),
    ...(dependencies ?? NONE).map(({ key, peers }) => [key, ...peers]),
  ].flatMap(within);
}

/**
 * Every schema that may apply to a field, including each branch of `when()` and `alternatives()`.
 */
function schemasFor(field: Field): Schema[] {
  const visit = field.visit;
  const visited = visit ? withParts(visit).filter(({ rest }) => !rest.length) : NONE;
  const inherited = (field.parent ? schemasFor(field.parent) : NONE).flatMap(
    (parent) => declared(parent, field.key) ?? parent.$_terms.items ?? [],
  );
  const all = new Set([...visited.map(({ source }) => source), ...inherited]);
  for (const { $_terms } of all) {
    for (const branch of [...branchesOf($_terms.whens), ...branchesOf($_terms.matches)]) {
      all.add(branch);
    }
  }
  return [...all];
}

function mayHave(schema: Schema, key: Key): boolean {
  const { patterns, renames } = schema.$_terms;
  const isRenamed = renames?.some(
    ({ from, to }) => from instanceof RegExp || from === key || to === key,
  );
  return !!(declared(schema, key) ?? patterns ?? isRenamed);
}

function keysOf({ $_terms }: Schema): string[] {
  return Array.from($_terms.keys ?? NONE, ({ key }) => key);
}

/** A field's path for a warning. Row indexes become `*`, so that all rows share one warning. */
function shown(field: Field, ...below: Key[]): string {
  const keys = [...pathTo(field), ...below].map((key) => (typeof key === 'number' ? '*' : key));
  return keys.join('.') || 'the form';
}

function suggestion(key: Key, names: Key[]): string {
  const plain = (name: Key): string => String(name).toLowerCase().replace(/[_-]/g, '');
  const [nearest] = names
    .map((name) => ({ name, edits: distance(plain(key), plain(name)) }))
    .filter(({ name, edits }) => name !== key && edits <= Math.min(2, plain(key).length / 3))
    .sort((a, b) => a.edits - b.edits);
  return nearest ? ` Did you mean "${nearest.name}"?` : '';
}

/**
 * How many letters must be added, removed, changed or swapped to turn `a` into `b`. Stops counting
 * after `most`.
 */
function distance(a: string, b: string, most = 3): number {
  if (!a || !b) return a.length + b.length;
  if (a[0] === b[0]) return distance(a.slice(1), b.slice(1), most);
  if (!most) return 1;
  const rest = (i: number, j: number): number => distance(a.slice(i), b.slice(j), most - 1);
  const isSwap = a[0] === b[1] && a[1] === b[0];
  return 1 + Math.min(rest(1, 0), rest(0, 1), rest(1, 1), isSwap ? rest(2, 2) : Infinity);
}
