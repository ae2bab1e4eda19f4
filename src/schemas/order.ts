import Joi from 'joi';

export const PRODUCTS = ['Chair', 'Desk', 'Lamp', 'Shelf'];

/** How many of one product each depot can send. */
export const STOCK_LIMITS = { warehouse: 50, shop: 5 };

interface Address {
  street: string;
  postcode: string;
  city: string;
}

export interface Order {
  customer: { name: string; email: string };
  shipping: Address;
  billing?: Address;
  deliverOn?: Date;
  rows: { product: string; quantity: number; price: number }[];
}

export type Depot = keyof typeof STOCK_LIMITS;

export interface SavedOrder extends Order {
  rows: (Order['rows'][number] & { id?: number })[];
  id: number;
  /** The server increments this at each save. */
  version: number;
  depot: Depot;
}

const text = Joi.string().trim().required();

const address = Joi.object({ street: text, postcode: text, city: text });

/**
 * The schema for numbers that the server sets, such as `id`. They are allowed through `pattern()`,
 * so that `joiGroup` builds no control for them.
 */
const serial = Joi.number().integer();

const row = Joi.object({
  product: Joi.string()
    .valid(...PRODUCTS)
    .required(),
  quantity: Joi.number()
    .integer()
    .min(1)
    .max(Joi.ref('$stockLimit'))
    .default(1)
    .required(),
  price: Joi.number().positive().precision(2).required(),
}).pattern(/^id$/, serial);

export const orderSchema = Joi.object<Order>({
  customer: Joi.object({
    name: text,
    email: text.lowercase().email({ tlds: false }),
  }).required(),
  shipping: address.required(),
  billing: address,
  deliverOn: Joi.date().iso().min('2020-01-01').label('Delivery date'),
  rows: Joi.array()
    .items(row)
    .min(1)
    .message('Add at least one product')
    .unique('product', { ignoreUndefined: true })
    .message('This product is already in the order')
    .required(),
}).pattern(/^(id|version)$/, serial);
