// A discriminator is the key whose fixed values tell the object branches of an `alternatives()`
// apart, such as `method` in `{ method: 'card', number }` or `{ method: 'iban', iban }`.
import { branchesOf, declared, declaredKeys, isRef, type Schema } from '../joi-internals';
import type { Key } from '../../common/field';
import { isBlank } from './blanks';

/**
 * Returns the object branches of an `alternatives()` that the user chooses between by filling in
 * the object. Examples are the branches of `try(card, iban)`, and of `conditional('.method')`,
 * which reads one of the object's own keys. The branches of `conditional('country')` are skipped,
 * because `country` is outside the object.
 */
export function selectableBranches(schema: Schema): Schema[] {
  const conditions = schema.$_terms.matches?.filter(
    ({ schema: tried, ref }) => tried ?? (isRef(ref) && ref.ancestor === 0),
  );
  return branchesOf(conditions).flatMap((branch) =>
    branch.$_terms.keys ? [branch] : selectableBranches(branch),
  );
}

/**
 * Finds the key that tells the branches apart, such as `method` with "card" in one branch and
 * "iban" in another. It is the first key that has different `valid()` values in the branches.
 */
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

/**
 * Whether a key's `valid()` values tell the branches apart. `lists` has the values of each branch.
 * `[['card'], ['iban']]` does. `[['a', 'b'], ['b', 'c']]` does not, because the lists partly
 * overlap. Some lists may be equal, but not all.
 */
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
