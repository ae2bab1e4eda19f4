import { isDate, isPlain } from '../../common/collections';
import { isBlank } from '../../common/data';
import { ID_KEYS } from '../record/ids';

/**
 * A row flattened for comparison: maps a path such as `.product.name` to the value there. Empty
 * values and the row's own id are left out.
 */
export type Cells = ReadonlyMap<string, Cell>;
type Cell = string | number | boolean;

/**
 * When rows are compared, values nested deeper than this are ignored. The limit also prevents
 * endless recursion on cyclic data.
 */
const MOST_LEVELS = 3;

export function cellsOf(row: unknown): Cells {
  const cells = new Map<string, Cell>();
  const collect = (value: unknown, path: string, level: number): void => {
    if (isBlank(value) || value === false) return;
    if (isDate(value)) cells.set(path, value.toJSON() ?? '');
    else if (typeof value !== 'object') cells.set(path, value as Cell);
    else if (isPlain(value) && level < MOST_LEVELS) {
      // Skip the row's own id. Keep a nested id, such as `product.id`, because it is part of the
      // data.
      const keys = Object.keys(value).filter((key) => level > 0 || !ID_KEYS.includes(key));
      for (const key of keys.sort()) collect(value[key], `${path}.${key}`, level + 1);
    }
  };
  collect(row, '', 0);
  return cells;
}

/**
 * Turns a value into a trimmed, lower-case string. Two values then compare as equal if a server has
 * only changed the type, the case or the surrounding spaces.
 */
export function normalised(cell: Cell): string {
  return `${cell}`.trim().toLowerCase();
}

/** Whether two strings differ at most in their case and their spaces. */
export function isRespelling(a: unknown, b: unknown): boolean {
  if (typeof a !== 'string' || typeof b !== 'string') return false;
  return normalised(a).replace(/\s/g, '') === normalised(b).replace(/\s/g, '');
}

/** Whether `server` has every value that `row` has. `server` may have further values. */
export function hasAllCells(server: Cells, row: Cells): boolean {
  const isInServer = ([path, cell]: [string, Cell]): boolean =>
    server.has(path) && normalised(server.get(path) as Cell) === normalised(cell);
  return row.size > 0 && [...row].every(isInServer);
}

/**
 * Scores how similar a row in the form is to a row from the server. The higher the score, the more
 * likely the two are the same row. 0 means that they have nothing in common.
 */
export function likeness(row: Cells, server: Cells): number {
  let sum = 0;
  for (const [path, cell] of row) {
    const other = server.get(path);
    if (other !== undefined) sum += likenessOfCells(cell, other);
  }
  return sum;
}

/**
 * Scores how similar two values are. Equal strings score higher than equal numbers, because
 * unrelated rows often share a number, such as a quantity of 1.
 */
function likenessOfCells(a: Cell, b: Cell): number {
  if (typeof a === 'string' && typeof b === 'string') {
    if (a === b) return 4;
    if (normalised(a) === normalised(b)) return 3;
    // Give a partial score if one string contains the other, ignoring case, spaces and punctuation.
    // For example, the server may have turned "Green Tea" into "shop-green-tea".
    const [shorter, longer] = [a, b].map(lettersOf).sort((x, y) => x.length - y.length);
    return shorter && longer.includes(shorter) ? 1.5 + shorter.length / longer.length : 0;
  }
  if (normalised(a) === normalised(b)) return 1;
  const isRounded = Math.abs(Number(a) - Number(b)) < 1;
  return isRounded ? 0.5 : 0;
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
