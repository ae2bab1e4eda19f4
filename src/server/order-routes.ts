import { setTimeout as sleep } from 'node:timers/promises';
import type Hapi from '@hapi/hapi';
import {
  orderSchema,
  STOCK_LIMITS,
  type Depot,
  type Order,
  type SavedOrder,
} from '../schemas/order.ts';
import { validation } from './validation.ts';

/** How long a save takes if its URL has `?slow`. */
const SLOW_MS = 2000;
const SOLD_OUT = 'Lamp';

const FIRST_ORDER: SavedOrder = {
  id: 1,
  version: 1,
  depot: 'shop',
  customer: { name: 'Example Ltd', email: 'office@example.com' },
  shipping: { street: '2 Mill Lane', postcode: '2000', city: 'Town' },
  deliverOn: new Date('2031-03-04T09:30:00Z'),
  rows: [
    { id: 11, product: 'Desk', quantity: 2, price: 240 },
    { id: 12, product: 'Chair', quantity: 4, price: 85.5 },
    { id: 13, product: 'Shelf', quantity: 1, price: 60 },
  ],
};

export function orderRoutes(): Hapi.ServerRoute[] {
  const orders = [FIRST_ORDER];
  let lastRowId = 100;

  const find = ({ params }: Hapi.Request): SavedOrder | undefined =>
    orders[Number(params['id']) - 1];

  const store = (order: SavedOrder, h: Hapi.ResponseToolkit): Hapi.Lifecycle.ReturnValue => {
    const soldOut = order.rows.findIndex(({ product }) => product === SOLD_OUT);
    if (soldOut >= 0) {
      const error = { path: ['rows', soldOut, 'product'], message: `${SOLD_OUT} is sold out` };
      return h.response({ errors: [error] }).code(422);
    }
    const rows = order.rows.map((row) => ({ ...row, id: row.id ?? ++lastRowId }));
    orders[order.id - 1] = { ...order, rows };
    return orders[order.id - 1];
  };

  const load: Hapi.Lifecycle.Method = (request, h) => find(request) ?? h.response().code(404);

  const change: Hapi.Lifecycle.Method = async (request, h) => {
    await delayIfSlow(request);
    const saved = find(request);
    if (!saved) return h.response().code(404);
    // Refuse a patch that is based on an old version. It contains all the rows, so it would undo
    // another user's change.
    if (request.headers['if-match'] !== `"${saved.version}"`) return h.response().code(409);

    const { depot, ...order } = saved;
    const options = { abortEarly: false, context: { stockLimit: STOCK_LIMITS[depot] } };
    const result = orderSchema.validate(merged(order, request.payload), options);
    if (result.error) return h.response({ details: result.error.details }).code(400);
    return store({ ...result.value, id: saved.id, version: saved.version + 1, depot }, h);
  };

  const place = Object.entries(STOCK_LIMITS).map(([depot, stockLimit]): Hapi.ServerRoute => ({
    method: 'POST',
    path: `/api/orders/${depot}`,
    options: { validate: validation(orderSchema, { stockLimit }) },
    handler: async (request, h) => {
      await delayIfSlow(request);
      const id = orders.length + 1;
      return store({ ...(request.payload as Order), id, version: 1, depot: depot as Depot }, h);
    },
  }));

  return [
    { method: 'GET', path: '/api/orders/{id}', handler: load },
    { method: 'PATCH', path: '/api/orders/{id}', handler: change },
    ...place,
  ];
}

async function delayIfSlow({ query }: Hapi.Request): Promise<void> {
  if ('slow' in query) await sleep(SLOW_MS);
}

/** Applies a JSON Merge Patch (RFC 7396). */
function merged(target: unknown, patch: unknown): unknown {
  const hasMembers = (value: unknown): value is object => value?.constructor === Object;
  if (!hasMembers(patch)) return patch;
  const members = new Map<string, unknown>(hasMembers(target) ? Object.entries(target) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) members.delete(key);
    else members.set(key, merged(members.get(key), value));
  }
  return Object.fromEntries(members);
}
