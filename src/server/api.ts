import Hapi from '@hapi/hapi';
import type Joi from 'joi';
import { incidentSchema } from '../schemas/incident.ts';
import { loanSchema } from '../schemas/loan.ts';
import { signUpSchema, type Account } from '../schemas/sign-up.ts';
import { orderRoutes } from './order-routes.ts';
import { validation } from './validation.ts';
import { teamRoutes } from './team-routes.ts';

/** Creates the demo's API server, on a free loopback port. It keeps its data in memory only. */
export function createApi(): Hapi.Server {
  const server = Hapi.server({ host: '127.0.0.1' });
  server.route([
    ...accountRoutes(),
    ...orderRoutes(),
    ...teamRoutes(),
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

/** A POST route that validates the payload, and stores nothing. */
function inbox(path: string, schema: Joi.Schema): Hapi.ServerRoute {
  return { method: 'POST', path, options: { validate: validation(schema) }, handler: () => null };
}
