// Compiled by `npm run typecheck`, and never run.
import { FormBuilder, FormControl, FormGroup, type AbstractControl } from '@angular/forms';
import Joi from 'joi';
import { joiArray, joiGroup, joiSubmit, joiValue, type JoiArray, type JoiGroup } from 'ngx-joi';

type Same<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...proof: Same<A, B> extends true ? [] : [never]): void;
};

interface Order {
  name: string;
  note?: string | null;
  size: 'S' | 'L';
  isGift: boolean;
  due: Date;
  file?: File;
  extras: Record<string, number>;
  address: { city: string } | null;
  payment: { kind: 'card'; number: string } | { kind: 'bank'; iban: string };
  tags: string[];
  rows: { quantity: number; parts: { code: string }[] }[];
}
declare const order: Order;
const schema = Joi.object<Order>();
const form = joiGroup(schema, { value: { address: { city: 'Ulm' }, rows: [{ parts: [{}] }] } });
const { controls } = form;

// The controls
form satisfies FormGroup;
form satisfies JoiGroup<Order>;
controls.address satisfies JoiGroup<{ city: string }>;
typeOf(controls.name).is<FormControl<string>>();
typeOf(controls.note).is<FormControl<string | null>>();
typeOf(controls.size).is<FormControl<'S' | 'L' | '' | null>>();
typeOf(controls.isGift).is<FormControl<boolean>>();
typeOf(controls.due).is<FormControl<Date | null>>();
typeOf(controls.file).is<FormControl<File | null>>();
typeOf(controls.extras).is<FormControl<Record<string, number> | null>>();
typeOf(controls.payment.controls.iban).is<FormControl<string>>();
typeOf(controls.tags).is<JoiArray<FormControl<string>>>();
typeOf(controls.rows.add().controls.parts.at(0).controls.code.value).is<string>();
typeOf(form.getRawValue().rows[0].quantity).is<number | null>();
typeOf(form.value.address?.city).is<string | undefined>();
typeOf(form.get('address.city')?.value).is<string | undefined>();
// @ts-expect-error: no such key
void controls.nmae;

// Loading
form.reset(order);
form.load(order);
form.load({ due: '2031-03-04T10:30:00Z' });
typeOf(form.changes()?.note).is<string | null | undefined>();
// @ts-expect-error: no such key
form.load({ nmae: '' });
form.reset(form.value);
form.setValue(form.getRawValue());
form.patchValue({ address: null, rows: [{ quantity: 2 }] });
controls.rows.reset(order.rows);
controls.rows.add({ parts: [{ code: 'a' }] }, 0);
controls.tags.add('new');
// @ts-expect-error: no such key
joiGroup(schema, { value: { nmae: '' } });
// @ts-expect-error: no such key in a row
joiGroup(schema, { value: { rows: [{ qty: 1 }] } });
// @ts-expect-error: no such key
controls.rows.add({ qty: 1 });
// @ts-expect-error: not a number
controls.rows.add({ quantity: '1' });
// @ts-expect-error: no such key
form.patchValue({ address: { town: '' } });

// Own controls
const tags = new FormControl<string[]>([]);
const withOwn = joiGroup(schema, { controls: { tags } });
typeOf(withOwn.controls.tags).is<FormControl<string[] | null>>();
typeOf(joiValue(withOwn)).is<Order | undefined>();
joiGroup<Order>(schema, { controls: { tags } });
// @ts-expect-error: no such key
joiGroup(schema, { controls: { tags, tgas: tags } });
// @ts-expect-error: not a control
joiGroup(schema, { controls: { tags: [] } });

// Own controls at any depth
const parts = () => new FormControl<{ code: string }[]>([], { nonNullable: true });
const city = new FormControl<string | null>(null);
const deep = joiGroup(schema, {
  controls: {
    address: { city },
    rows: () => ({ parts: parts() }),
    tags: () => new FormControl(''),
  },
});
typeOf(deep.controls.address.controls.city).is<FormControl<string | null>>();
typeOf(deep.controls.rows.add().controls.parts).is<FormControl<{ code: string }[]>>();
typeOf(deep.controls.rows.at(0).controls.quantity).is<FormControl<number | null>>();
typeOf(deep.controls.tags).is<JoiArray<FormControl<string | null>>>();
deep.controls.rows.add({ parts: [{ code: 'a' }] });
deep.load(order);
joiGroup<Order>(schema, { controls: { address: { city } } });
// @ts-expect-error: no such key
joiGroup(schema, { controls: { address: { city, town: city } } });
// @ts-expect-error: no such key in a row
joiGroup(schema, { controls: { rows: () => ({ parts: parts(), prats: parts() }) } });
// @ts-expect-error: an array needs a function
joiGroup(schema, { controls: { rows: { parts: parts() } } });
// @ts-expect-error: only an array takes a function
joiGroup(schema, { controls: { address: () => ({ city }) } });

// The output
typeOf(joiValue(form)).is<Order | undefined>();
joiSubmit(form, (value) => typeOf(value).is<Order>());
joiSubmit(controls.address, (value) => typeOf(value).is<{ city: string }>());
joiSubmit(form, (value: { name: string }) => value);
// @ts-expect-error: no such key
joiSubmit(form, (value) => value.nmae);
// @ts-expect-error: an action for another type
joiSubmit(form, (value: { id: number }) => value);

// Saving
form.load(order, { keepEdits: true, emitEvent: false });
typeOf(form.save(({ value }) => typeOf(value).is<Order>(), { quiet: true })).is<Promise<boolean>>();
form.save(({ changes }) => typeOf(changes.name).is<string | null | undefined>());
joiSubmit(form, (value) => value.name, { quiet: true });

// A recursive type
interface Folder {
  name: string;
  folders: Folder[];
}
const tree = joiGroup(Joi.object<Folder>(), { value: { folders: [{ folders: [] }] } });
typeOf(
  tree.controls.folders.add().controls.folders.add({ name: 'a' }).controls.name.value,
).is<string>();

// A schema with no type argument
const untyped = joiGroup(Joi.object({ rows: Joi.array() }), {
  value: { a: 1 },
  controls: { tags },
});
untyped.controls.rows.add({ anything: 1 });
untyped.reset({ anything: 1 });
joiSubmit(untyped, (value) => value.anything);
typeOf(joiValue<Order>(untyped)).is<Order | undefined>();

// FormBuilder
const fb = new FormBuilder().nonNullable;
const rows = joiArray(() => fb.group({ quantity: 1 }));
const byHand = fb.group({ rows });
typeOf(rows.add({ quantity: 2 }).controls.quantity.value).is<number>();
typeOf(byHand.getRawValue()).is<{ rows: { quantity: number }[] }>();
byHand.reset({ rows: [{ quantity: 2 }] });
// @ts-expect-error: no such key
rows.add({ qty: 2 });

// Any other control takes the type that the caller names.
typeOf(joiValue(byHand)).is<unknown>();
typeOf(joiValue<Order>(byHand)).is<Order | undefined>();
joiSubmit<Order>(byHand, (value) => value.name);
joiSubmit(new FormControl(''), (value: Order) => value.name);
export const read = <C extends AbstractControl>(control: C): Order | undefined => joiValue(control);

// A list in a row keeps its type in a group that is made with `new`
const nested = joiArray(() => new FormGroup({ parts: joiArray(() => new FormControl('')) }));
typeOf(nested.add().controls.parts.add()).is<FormControl<string | null>>();
