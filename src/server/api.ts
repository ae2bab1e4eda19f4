import Hapi from '@hapi/hapi';
import type Joi from 'joi';
import { incidentSchema } from '../schemas/incident.ts';
import { loanSchema } from '../schemas/loan.ts';
import {
  orderSchema,
  STOCK_LIMITS,
  type Depot,
  type Order,
  type SavedOrder,
} from '../schemas/order.ts';
import { signUpSchema, type Account } from '../schemas/sign-up.ts';
import { teamSchema } from '../schemas/team.ts';
import { teamRoutes } from './team-routes.ts';

const SOLD_OUT = 'Lamp';

const FIRST_ORDER = {
  id: 1,
  depot: 'shop',
  customer: { name: 'Example Ltd', email: 'office@example.com' },
  shipping: { street: '2 Mill Lane', postcode: '2000', city: 'Town' },
  deliverOn: new Date('2031-03-04T09:30:00Z'),
  rows: [
    { id: 11, product: 'Desk', quantity: 2, price: 240 },
    { id: 12, product: 'Chair', quantity: 4, price: 85.5 },
    { id: 13, product: 'Shelf', quantity: 1, price: 60 },
  ],
} as const;

/** The demo's API, on a free loopback port. Its data is in memory and ends with it. */
export function createApi(): Hapi.Server {
  const server = Hapi.server({ host: '127.0.0.1' });
  server.route([
    ...accountRoutes(),
    ...orderRoutes(),
    ...teamRoutes(validation(teamSchema)),
    inbox('/api/incidents', incidentSchema),
    inbox('/api/loans', loanSchema),
  ]);
  return server;
}

function accountRoutes(): Hapi.ServerRoute[] {
  const names = new Set(['admin', 'root']);
  return [
    {
      method: 'GET',
      path: '/api/names/{name}',
      handler: ({ params }) => ({ taken: names.has(params['name'] as string) }),
    },
    {
      method: 'POST',
      path: '/api/accounts',
      options: { validate: validation(signUpSchema((name) => names.has(name))) },
      handler: ({ payload }, h) => {
        const { userName } = payload as Account;
        names.add(userName);
        return h.response({ userName }).code(201);
      },
    },
  ];
}

function orderRoutes(): Hapi.ServerRoute[] {
  const orders: SavedOrder[] = [{ ...FIRST_ORDER, rows: [...FIRST_ORDER.rows] }];
  const find = ({ params }: Hapi.Request): SavedOrder | undefined =>
    orders[Number(params['id']) - 1];
  const save = (order: SavedOrder, h: Hapi.ResponseToolkit): Hapi.Lifecycle.ReturnValue => {
    const index = order.rows.findIndex(({ product }) => product === SOLD_OUT);
    const error = { path: ['rows', index, 'product'], message: `${SOLD_OUT} is sold out` };
    return index < 0 ? (orders[order.id - 1] = order) : h.response({ errors: [error] }).code(422);
  };
  const load: Hapi.Lifecycle.Method = (request, h) => find(request) ?? h.response().code(404);
  const patch: Hapi.Lifecycle.Method = (request, h) => {
    const saved = find(request);
    if (!saved) return h.response().code(404);
    const { depot, ...order } = saved;
    const options = { abortEarly: false, context: { stockLimit: STOCK_LIMITS[depot] } };
    const result = orderSchema.validate(merged(order, request.payload), options);
    if (result.error) return h.response({ details: result.error.details }).code(400);
    return save({ ...result.value, id: saved.id, depot }, h);
  };
  const places = Object.entries(STOCK_LIMITS).map(([depot, stockLimit]): Hapi.ServerRoute => ({
    method: 'POST',
    path: `/api/orders/${depot}`,
    options: { validate: validation(orderSchema, { stockLimit }) },
    handler: ({ payload }, h) =>
      save({ ...(payload as Order), id: orders.length + 1, depot: depot as Depot }, h),
  }));
  return [
    { method: 'GET', path: '/api/orders/{id}', handler: load },
    { method: 'PATCH', path: '/api/orders/{id}', handler: patch },
    ...places,
  ];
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

/** Accepts what the schema accepts, and keeps nothing. */
function inbox(path: string, schema: Joi.Schema): Hapi.ServerRoute {
  return { method: 'POST', path, options: { validate: validation(schema) }, handler: () => null };
}

function validation(payload: Joi.Schema, context = {}): Hapi.RouteOptionsValidate {
  return {
    payload,
    options: { abortEarly: false, context },
    // By default hapi hides which keys failed.
    failAction: (_request, _h, error) => {
      throw error as Error;
    },
  };
}
