import Hapi from '@hapi/hapi';
import type Joi from 'joi';
import { orderSchema, STOCK_LIMITS, type Order } from '../schemas/order.ts';
import { signUpSchema, type Account } from '../schemas/sign-up.ts';

const SOLD_OUT = 'Lamp';

/** The demo's API, on a free loopback port. Its data is in memory and ends with it. */
export function createApi(): Hapi.Server {
  const server = Hapi.server({ host: '127.0.0.1' });
  server.route([...accountRoutes(), ...orderRoutes()]);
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
  const orders: Order[] = [];
  const handler: Hapi.Lifecycle.Method = ({ payload }, h) => {
    const order = payload as Order;
    const index = order.rows.findIndex(({ product }) => product === SOLD_OUT);
    if (index < 0) return h.response({ number: orders.push(order) }).code(201);
    const error = { path: ['rows', index, 'product'], message: `${SOLD_OUT} is sold out` };
    return h.response({ errors: [error] }).code(422);
  };
  return Object.entries(STOCK_LIMITS).map(([depot, stockLimit]) => ({
    method: 'POST',
    path: `/api/orders/${depot}`,
    options: { validate: validation(orderSchema, { stockLimit }) },
    handler,
  }));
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
