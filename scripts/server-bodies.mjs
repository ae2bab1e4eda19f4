// Asks real hapi and Express servers for the 400 bodies that the unit tests then use.
import { once } from 'node:events';
import Hapi from '@hapi/hapi';
import { celebrate, errors } from 'celebrate';
import express from 'express';
import { createValidator } from 'express-joi-validation';
import { Joi as ExpressJoi, validate } from 'express-validation';
import Joi from 'joi';
import { matchSnapshot } from './snapshot.mjs';

const UPDATE_COMMAND = 'npm run check:bodies -- --update';

const schemaOf = (joi, qty = joi.number()) =>
  joi.object({
    name: joi.string().min(3),
    'r&d': joi.string().min(3),
    rows: joi.array().items(joi.object({ qty: qty.min(1) })),
  });
const plain = schemaOf(Joi);
const labelled = schemaOf(Joi, Joi.number().label('Qty'));
// express-validation accepts only schemas from its own copy of Joi.
const itsOwn = { body: schemaOf(ExpressJoi) };
const payload = { name: 'x', 'r&d': 'x', rows: [{ qty: 1 }, { qty: 0 }, { qty: 0 }] };
const options = { abortEarly: false };

// With these two schemas several keys fail with the same message, which Joi states only once.
const labelledRows = Joi.object({
  rows: Joi.array().items(
    Joi.object({
      product: Joi.string().min(3).label('Product'),
      qty: Joi.number().min(1).label('Quantity'),
    }),
  ),
});
const word = Joi.string().min(3).message('Too short. Use 3 letters or more');
const sharedSentences = Joi.object({ name: word, 'r&d': word }).unknown();
const order = {
  rows: [
    { product: 'Desk', qty: 0 },
    { product: 'x', qty: 1 },
    { product: 'Lamp', qty: 0 },
  ],
};

async function post(port, body) {
  const response = await fetch(`http://127.0.0.1:${port}/`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  if (response.status !== 400) throw new Error(`Expected a 400 but got ${response.status}.`);
  const isJson = response.headers.get('content-type')?.includes('json');
  return isJson ? response.json() : response.text();
}

async function fromHapi(rules, body = payload) {
  const server = Hapi.server({ host: '127.0.0.1' });
  server.route({ method: 'POST', path: '/', options: { validate: rules }, handler: () => null });
  await server.start();
  return post(server.info.port, body).finally(() => server.stop());
}

async function fromExpress(handlers, body = payload) {
  const app = express().use(express.json());
  const server = app.post('/', ...handlers).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return post(server.address().port, body).finally(() => server.close());
}

function failAction(_request, _h, error) {
  throw error;
}

/**
 * Sends express-validation's error as JSON. That library leaves the response to the app, and most
 * apps do this.
 */
function sendError(error, _request, response, next) {
  if (error.statusCode) response.status(error.statusCode).json(error);
  else next(error);
}

const bodies = {
  '//': `Generated from real servers. Do not edit: run ${UPDATE_COMMAND}`,
  payload,
  order,
  hapiDefault: await fromHapi({ payload: plain }),
  hapiRethrownFirst: await fromHapi({ payload: plain, failAction }),
  hapiRethrown: await fromHapi({ payload: plain, options, failAction }),
  hapiRethrownLabelled: await fromHapi({ payload: labelled, options, failAction }),
  hapiLabelledRows: await fromHapi({ payload: labelledRows, options, failAction }, order),
  hapiSharedSentences: await fromHapi({ payload: sharedSentences, options, failAction }),
  celebrateFirst: await fromExpress([celebrate({ body: plain }), errors()]),
  celebrate: await fromExpress([celebrate({ body: plain }, options), errors()]),
  celebrateLabelledRows: await fromExpress(
    [celebrate({ body: labelledRows }, options), errors()],
    order,
  ),
  expressValidation: await fromExpress([validate(itsOwn, {}, options), sendError]),
  expressValidationByField: await fromExpress([
    validate(itsOwn, { keyByField: true }, options),
    sendError,
  ]),
  expressJoiValidation: await fromExpress([createValidator().body(plain)]),
};

matchSnapshot(
  'projects/ngx-joi/src/testing/server-bodies.json',
  // JSON has no comments, so the "generated" notice is the first key. Move it up to the file's
  // first line.
  `${JSON.stringify(bodies, null, 2).replace('{\n ', '{')}\n`,
  UPDATE_COMMAND,
);
