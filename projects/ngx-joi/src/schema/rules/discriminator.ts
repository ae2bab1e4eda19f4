// A discriminator is the key that selects one branch of an `alternatives()`. For example, `method`
// selects between `{ method: 'card', number }` and `{ method: 'iban', iban }`.
import { isBlank } from '../../common/data';
import { branchesOf, declared, declaredKeys, isRef, type Schema } from '../joi-internals';
import type { Key } from '../../common/field';

/**
 * Returns the object schemas among the branches of an `alternatives()`. It looks in
 * `try(card, iban)` and in `conditional('.method')`. It skips a conditional that depends on a field
 * outside the object, such as `conditional('country')`.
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
 * Whether a key such as `method` tells the branches of an `alternatives()` apart. `lists` has the
 * key's `valid()` values in each branch.
 *
 * Any two lists must be either equal or completely different, and they must not all be equal. So
 * `[['card'], ['iban']]` qualifies, but `[['a', 'b'], ['b', 'c']]` does not.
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
