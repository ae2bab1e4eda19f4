// Asks real hapi and celebrate servers for the 400 bodies that the unit tests then use.
import { once } from 'node:events';
import Hapi from '@hapi/hapi';
import { celebrate, errors } from 'celebrate';
import express from 'express';
import Joi from 'joi';
import { matchSnapshot } from './snapshot.mjs';

const quantity = Joi.number().min(1);
const plain = Joi.object({
  name: Joi.string().min(3),
  'r&d': Joi.string().min(3),
  rows: Joi.array().items(Joi.object({ qty: quantity })),
});
const labelled = plain.keys({
  rows: Joi.array().items(Joi.object({ qty: quantity.label('Qty') })),
});
const payload = { name: 'x', 'r&d': 'x', rows: [{ qty: 1 }, { qty: 0 }, { qty: 0 }] };
const options = { abortEarly: false };

async function post(port) {
  const response = await fetch(`http://127.0.0.1:${port}/`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(payload),
  });
  if (response.status !== 400) throw new Error(`Expected a 400 but got ${response.status}.`);
  return response.json();
}

async function fromHapi(validate) {
  const server = Hapi.server({ host: '127.0.0.1' });
  server.route({ method: 'POST', path: '/', options: { validate }, handler: () => null });
  await server.start();
  return post(server.info.port).finally(() => server.stop());
}

async function fromCelebrate(joiOptions) {
  const app = express().use(express.json());
  const server = app
    .post('/', celebrate({ body: plain }, joiOptions))
    .use(errors())
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return post(server.address().port).finally(() => server.close());
}

function failAction(_request, _h, error) {
  throw error;
}

const bodies = {
  payload,
  hapiDefault: await fromHapi({ payload: plain }),
  hapiRethrownFirst: await fromHapi({ payload: plain, failAction }),
  hapiRethrown: await fromHapi({ payload: plain, options, failAction }),
  hapiRethrownLabelled: await fromHapi({ payload: labelled, options, failAction }),
  celebrateFirst: await fromCelebrate(),
  celebrate: await fromCelebrate(options),
};

matchSnapshot(
  'projects/ngx-joi/src/testing/server-bodies.json',
  `${JSON.stringify(bodies, null, 2)}\n`,
  'npm run check:bodies -- --update',
);
