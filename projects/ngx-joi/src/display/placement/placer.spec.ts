import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import Joi from 'joi';
import { joiSubmit } from 'ngx-joi';
import { controlsFor, formOf } from '../../testing/forms';
import { LAYOUT_STYLES } from '../../testing/layouts';
import { frames, render } from '../../testing/pages';
import ours from '../../../styles.css' with { loader: 'text' };

const text = Joi.string().required();
const withUnit = '<div class="row"><input class="wide" formControlName="a"><span>cm</span></div>';
const rectOf = (element) => element.getBoundingClientRect();

describe("a message's place", () => {
  const style = document.createElement('style');
  style.textContent = ours + LAYOUT_STYLES;
  beforeEach(() => document.head.append(style));
  afterEach(() => style.remove());

  async function pageOf(html, members = {}) {
    TestBed.resetTestingModule();
    const all = {
      form: formOf(Joi.object({ a: text, b: text }), { a: '', b: '' }),
      ...members,
    };
    const page = await render(
      `<form id="page" style="width: 600px" [formGroup]="form" joiForm>${html}</form>`,
      all,
    );
    const change = (act: () => unknown) => page.after(() => page.after(act).then(frames));
    await change(() => undefined);
    return { ...page, change, touch: () => change(() => all.form.markAllAsTouched()) };
  }

  it('is final before the message gets its text, so that a screen reader announces the text', async () => {
    const page = await pageOf(withUnit);
    const message = page.one('.row + .joi-error');
    const moved: Node[] = [];
    const observer = new MutationObserver((records) =>
      moved.push(...records.flatMap(({ removedNodes }) => [...removedNodes])),
    );
    observer.observe(page.one('form'), { subtree: true, childList: true });
    await page.touch();
    expect([message.ariaLive, message.textContent]).toEqual(['polite', 'A is required']);
    await page.type('input', 'x');
    observer.disconnect();
    expect(moved).not.toContain(message);
  });

  it('is computed as soon as the message shows, even if its field has never been in the viewport', async () => {
    const page = await pageOf(`<div style="height: 9000px"></div>${withUnit}`);
    await page.leave('input');
    expect(page.texts('.row + .joi-error')).toEqual(['A is required']);
  });

  for (const isShowing of [false, true]) {
    it(`is computed when a hidden section becomes visible, with ${isShowing ? 'an' : 'no'} error showing`, async () => {
      const page = await pageOf(`<section hidden>${withUnit}</section>`);
      if (isShowing) await page.touch();
      await page.change(() => (page.one('section').hidden = false));
      expect(page.one('.row + .joi-error').textContent).toBe(isShowing ? 'A is required' : '');
    });
  }

  it("changes when the form's width makes its row wrap", async () => {
    const field = (key) => `<input style="width: 250px" formControlName="${key}">`;
    const page = await pageOf(
      `<div class="row" style="flex-wrap: wrap">${field('a')}${field('b')}</div>`,
    );
    await page.touch();
    const order = () =>
      page
        .all('.row > *')
        .sort((a, b) => rectOf(a).top - rectOf(b).top)
        .map(({ localName }) => localName);
    expect(order()).toEqual(['input', 'input', 'div', 'div']);
    await page.change(() => (page.one('form').style.width = '300px'));
    expect(order()).toEqual(['input', 'div', 'input', 'div']);
  });

  it("follows a media query that leaves the form's width as it is", async () => {
    const frame = window.frameElement as HTMLElement;
    const query = document.head.appendChild(document.createElement('style'));
    query.textContent = '@media (width < 500px) { .turns { display: flex } }';
    const page = await pageOf(
      '<div class="turns"><input class="wide" formControlName="a"><button>Go</button></div>',
    );
    await page.touch();
    const inside = page.texts('.turns > .joi-error');
    await page.change(() => ((frame.style.width = '400px'), frames()));
    const after = page.texts('.turns + .joi-error');
    frame.style.width = '';
    query.remove();
    expect([inside, after]).toEqual([['A is required'], ['A is required']]);
  });

  it('follows its field when a cell is added to an earlier line of a grid', async () => {
    const extra = signal(false);
    const page = await pageOf(
      `<div class="pair">@if (extra()) {<p>New</p>}<p>1</p><p>2</p><p>3</p><input class="wide" formControlName="a"><p>5</p></div>`,
      { extra },
    );
    await page.touch();
    await page.change(() => extra.set(true));
    const [field, message, last] = ['input', '.pair > div', 'p:last-of-type']
      .map(page.one)
      .map(rectOf);
    expect([message.left, last.top]).toEqual([field.left, field.top]);
  });

  it("removes a neighbour's copied styles when the neighbour is no longer the last child", async () => {
    const more = signal(false);
    const page = await pageOf(
      '<div class="spaced"><input class="wide" formControlName="a">@if (more()) {<p>More</p>}</div>',
      { more },
    );
    const margin = () => getComputedStyle(page.one('input')).marginBottom;
    expect(margin()).toBe('0px');
    await page.change(() => more.set(true));
    expect([margin(), page.one('input').style.cssText]).toEqual(['18px', '']);
    await page.change(() => more.set(false));
    expect(margin()).toBe('0px');
  });

  it('keeps display: contents on an empty message in a long form until its field enters the viewport', async () => {
    const rows = controlsFor(Array.from({ length: 400 }, () => 'filled'));
    const page = await pageOf(
      `<div formArrayName="rows">@for (row of form.controls.rows.controls; track row) {
        <div><input [formControlName]="$index"></div>
      }</div>`,
      { form: formOf(Joi.object({ rows: Joi.array().items(text) }), { rows }) },
    );
    const inputs = [...document.querySelectorAll('form input')];
    const messageOf = (row) => inputs[row].nextElementSibling as Element;
    const boxes = (row) => messageOf(row).getClientRects().length;
    expect([boxes(150), boxes(300), boxes(399)]).toEqual([1, 0, 0]);
    expect(messageOf(399).getAttribute('aria-live')).toBe('polite');

    inputs[399].scrollIntoView();
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    expect([boxes(300), boxes(399)]).toEqual([0, 1]);

    await page.change(() => {
      rows.at(300).setValue('');
      rows.at(300).markAsTouched();
    });
    const { top, width } = messageOf(300).getBoundingClientRect();
    expect(top).toBeGreaterThanOrEqual(inputs[300].getBoundingClientRect().bottom);
    expect(width).toBeGreaterThan(150);
  });

  describe('when one row is removed', () => {
    let reads: jasmine.Spy[];
    beforeEach(() => {
      const methods = [
        [window, 'getComputedStyle'],
        [Element.prototype, 'computedStyleMap'],
        [Element.prototype, 'getClientRects'],
        [Element.prototype, 'getBoundingClientRect'],
        [Range.prototype, 'getBoundingClientRect'],
      ] as [any, string][];
      reads = methods
        .filter(([owner, name]) => name in owner)
        .map(([owner, name]) => spyOn(owner, name).and.callThrough());
    });

    async function readsFor(count, state) {
      const rows = Array.from({ length: count }, () => ({ a: '', b: '' }));
      const schema = Joi.object({ rows: Joi.array().items(Joi.object({ a: text, b: text })) });
      const form = formOf(schema, { rows: controlsFor(rows) });
      const page = await pageOf(
        `<div formArrayName="rows">@for (row of form.controls.rows.controls; track row) {
          <div class="row" [formGroupName]="$index" [attr.aria-label]="$index"><input formControlName="a"><input formControlName="b"></div>
        }</div>`,
        { form },
      );
      if (state === 'touched') await page.touch();
      if (state === 'submitted') await page.change(() => void joiSubmit(form, fail));
      for (const spy of reads) spy.calls.reset();
      await page.change(() => form.controls.rows.removeAt(2));
      expect(page.texts('.joi-error').length).toBe(state === 'untouched' ? 0 : 2 * (count - 1));
      return reads.reduce((sum, spy) => sum + spy.calls.count(), 0);
    }

    for (const state of ['untouched', 'touched', 'submitted']) {
      it(`takes no more layout reads for 200 rows than for 50, in a form that is ${state}`, async () => {
        const [few, many] = [await readsFor(50, state), await readsFor(200, state)];
        expect(many).toBeLessThanOrEqual(few);
      }, 30_000);
    }
  });
});
