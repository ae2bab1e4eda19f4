// A discriminator is the key whose fixed values tell the object branches of an `alternatives()`
// apart, such as `method` in `{ method: 'card', number }` or `{ method: 'iban', iban }`.
import { branchesOf, declared, declaredKeys, isRef, type Schema } from '../joi-internals';
import type { Key } from '../../common/field';
import { isBlank } from './blanks';

/**
 * The object branches that the value itself selects from: those of `try()`, and those of a
 * `conditional('.key')`. A conditional on anything outside the value offers the user no such choice.
 */
export function selectableBranches(schema: Schema): Schema[] {
  const conditions = schema.$_terms.matches?.filter(
    ({ schema: tried, ref }) => tried ?? (isRef(ref) && ref.ancestor === 0),
  );
  return branchesOf(conditions).flatMap((branch) =>
    branch.$_terms.keys ? [branch] : selectableBranches(branch),
  );
}

/** The first key that has `valid()` values in every branch, and whose values separate the branches. */
export function discriminatorOf(branches: readonly Schema[]): Key | undefined {
  if (branches.length < 2) return undefined;
  return [...declaredKeys(branches[0]).keys()].find((key) => {
    const lists = branches.map((branch) => fixedValuesOf(declared(branch, key)));
    return lists.every((list) => list.length) && separatesBranches(lists);
  });
}

function fixedValuesOf(schema: Schema | undefined): unknown[] {
  const values = schema?._flags['only'] ? schema._valids?.values() : undefined;
  return values?.filter((value) => !isBlank(value)) ?? [];
}

/** Whether some branches share no value, and no two branches share only a part of their values. */
function separatesBranches(lists: unknown[][]): boolean {
  let hasDisjointPair = false;
  for (const first of lists) {
    for (const second of lists) {
      const shared = first.filter((value) => second.includes(value)).length;
      if (shared === 0) hasDisjointPair = true;
      else if (shared < first.length) return false;
    }
  }
  return hasDisjointPair;
}
