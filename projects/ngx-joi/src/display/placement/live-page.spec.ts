import { CdkDrag, CdkDropList } from '@angular/cdk/drag-drop';
import { signal } from '@angular/core';
import Joi from 'joi';
import { controlsFor, formOf, nextTask } from '../../testing/forms';
import { LAYOUT_STYLES } from '../../testing/layouts';
import { frames, render, until } from '../../testing/pages';
import ours from '../../../styles.css' with { loader: 'text' };

const text = Joi.string().required();
const rectOf = (element) => element.getBoundingClientRect();
const input = (key) => `<input id="${key}" style="width: 170px" formControlName="${key}">`;
const style = document.createElement('style');

function useStyles() {
  beforeEach(() => document.head.append(style));
  afterEach(() => style.remove());
}

async function pageOf(html, css = '', members = {}, options = {}) {
  style.textContent = ours + LAYOUT_STYLES + css;
  const all = { form: formOf(Joi.object({ a: text, b: text }), { a: '', b: '' }), ...members };
  const page = await render(
    `<div id="outer"><form id="page" style="width: 700px" [formGroup]="form" joiForm>${html}</form></div>`,
    all,
    options,
  );
  const change = (act: () => unknown) => page.after(() => page.after(act).then(frames));
  await change(() => undefined);
  const messageOf = (field) => document.getElementById(field.getAttribute('aria-describedby'))!;
  return {
    ...page,
    form: all.form,
    change,
    messageOf,
    touch: () => change(() => all.form.markAllAsTouched()),
    styleOf: (selector) => getComputedStyle(page.one(selector)),
    expectBelow: (field, side = 'left') => {
      const [message, own] = [messageOf(field), field].map(rectOf);
      expect(Math.abs(message[side] - own[side]))
        .withContext('sideways')
        .toBeLessThan(24);
      expect(message.top - own.bottom)
        .withContext('below')
        .toBeGreaterThanOrEqual(0);
      expect(message.top - own.bottom)
        .withContext('below')
        .toBeLessThan(12);
    },
  };
}

describe('a message that is showing while the page changes', () => {
  useStyles();

  const CHANGES = {
    'gets padding': 'padding-left: 200px',
    'is reversed': 'flex-direction: row-reverse',
    'aligns its fields to the end': 'justify-content: end',
    'gets a wider gap': 'gap: 200px',
    'becomes a column': 'flex-direction: column',
  };
  for (const [name, rule] of Object.entries(CHANGES)) {
    it(`stays below its field when a class outside the form is set, and the row ${name}`, async () => {
      const page = await pageOf(
        `<div class="row">${input('a')}${input('b')}</div>`,
        `.changed .row { ${rule} }`,
      );
      await page.touch();
      for (const className of ['changed', '']) {
        await page.change(() => (page.one('#outer').className = className));
        page.all('input').forEach((field) => page.expectBelow(field));
      }
    });
  }

  it('stays below its field when the text direction changes', async () => {
    const page = await pageOf(`<div class="row">${input('a')}${input('b')}</div>`);
    await page.touch();
    await page.change(() => (page.one('#outer').dir = 'rtl'));
    page.all('input').forEach((field) => page.expectBelow(field, 'right'));
  });

  it('stays below its field when a third element appears in the row', async () => {
    const extra = signal(false);
    const html = `<div class="row">@if (extra()) {<p style="width: 250px">New</p>}${input('a')}${input('b')}</div>`;
    const page = await pageOf(html, '', { extra });
    await page.touch();
    await page.change(() => extra.set(true));
    page.all('input').forEach((field) => page.expectBelow(field));
  });

  it('is below its field after a scaling animation around the form has ended', async () => {
    const page = await pageOf(
      `<div class="row" style="gap: 200px">${input('a')}${input('b')}</div>`,
    );
    page.one('#outer').style.scale = '0.8';
    await page.touch();
    await page.change(() => (page.one('#outer').style.scale = ''));
    page.all('input').forEach((field) => page.expectBelow(field));
  });

  it("keeps its full width if it is the form's error list, and a field is shown and hidden again", async () => {
    const isOpen = signal(false);
    const page = await pageOf(
      `${input('a')}@if (isOpen()) {${input('b')}}<button>Save</button>`,
      '',
      { isOpen },
    );
    await page.submit();
    for (const value of [true, false]) await page.change(() => isOpen.set(value));
    const list = page.one('.joi-error:has(a)');
    expect([rectOf(list).width, rectOf(list).height < 30]).toEqual([700, true]);
  });

  it('keeps the scroll position at the end of a list when another message changes', async () => {
    const html = `<div id="list" style="height: 100px; overflow: auto"><p style="height: 300px"></p><p>${input('a')}</p><p>${input('b')}</p></div>`;
    const page = await pageOf(html, '', {
      form: formOf(Joi.object({ a: text.min(3), b: text }), { a: '', b: '' }),
    });
    await page.touch();
    await page.change(() => (page.one('#list').scrollTop = 1000));
    const { scrollTop } = page.one('#list');
    await page.change(() => page.type('#a', 'x'));
    expect(page.one('#list').scrollTop).toBe(scrollTop);
  });

  it('is muted when it has to move, so that a screen reader does not speak it again', async () => {
    const page = await pageOf(`<div>${input('a')}<p>Go</p></div><p>End</p>`);
    await page.touch();
    await nextTask(600);
    await page.change(() => (page.one('#a').parentElement.className = 'row'));
    expect(page.texts('.row + [aria-live=off]')).toEqual(['A is required']);
  });

  it('observes the size of a field only while its message shows', async () => {
    const observe = spyOn(ResizeObserver.prototype, 'observe').and.callThrough();
    const unobserve = spyOn(ResizeObserver.prototype, 'unobserve').and.callThrough();
    const page = await pageOf(input('a'));
    const callsOf = (spy) => spy.calls.allArgs().filter(([each]) => each === page.one('#a')).length;
    expect(callsOf(observe)).toBe(0);
    await page.touch();
    expect(callsOf(observe)).toBeGreaterThan(callsOf(unobserve));
    await page.change(() => page.type('#a', 'x'));
    expect(callsOf(observe)).toBe(callsOf(unobserve));
  });
});

describe('a message in a cdkDrag row', () => {
  useStyles();

  const ROWS = {
    'a flex row': 'display: flex; gap: 8px',
    'a centred flex row with a fixed height': 'display: flex; align-items: center; height: 30px',
    'a positioned block': 'position: relative',
  };
  for (const [name, rowStyle] of Object.entries(ROWS)) {
    it(`moves with ${name} during the drag, and is below its field after the drop`, async () => {
      const rows = controlsFor([{ a: '' }, { a: 'filled' }, { a: '' }]);
      const form = formOf(Joi.object({ b: Joi.any(), rows: Joi.array().items({ a: text }) }), {
        b: '',
        rows,
      });
      const drop = ({ previousIndex, currentIndex }) => {
        const row = rows.at(previousIndex);
        rows.removeAt(previousIndex);
        rows.insert(currentIndex, row);
      };
      const page = await pageOf(
        `${input('b')}<div formArrayName="rows" cdkDropList (cdkDropListDropped)="drop($event)">
          @for (row of form.controls.rows.controls; track row) {
            <div cdkDrag [formGroup]="row" style="${rowStyle}"><b>Drag</b><input formControlName="a"></div>
          }
        </div>`,
        '',
        { form, drop },
        { imports: [CdkDrag, CdkDropList] },
      );
      await page.touch();
      const [first, second, third] = page.all('.cdk-drag input');
      const list = rectOf(page.one('.cdk-drop-list'));
      const mouse = (type, target, clientY) =>
        page.change(() => {
          const init = {
            bubbles: true,
            cancelable: true,
            buttons: 1,
            detail: 1,
            clientX: list.left + 5,
            clientY,
          };
          target.dispatchEvent(new MouseEvent(type, init));
        });

      await mouse('mousedown', page.one('b'), list.top + 5);
      for (const y of [list.top + 15, rectOf(second).top + 5, rectOf(third).top + 10]) {
        await mouse('mousemove', document, y);
      }
      expect(document.querySelectorAll('body > .joi-error').length).toBe(0);
      const slots = page
        .all('.cdk-drag')
        .map(rectOf)
        .sort((a, b) => a.top - b.top);
      expect(slots[0].top).toBeCloseTo(list.top, -0.4);
      expect(slots[2].bottom).toBeCloseTo(list.bottom, -0.4);
      page.expectBelow(third);

      await mouse('mouseup', document, list.bottom - 5);
      await page.change(() => until(() => rows.at(0).valid));
      expect(page.all('.cdk-drag input')).toEqual([second, third, first]);
      for (const field of [first, third]) {
        expect(rectOf(page.messageOf(field)).top - rectOf(field).bottom).toBeCloseTo(4, -1);
        expect(rectOf(page.messageOf(field)).bottom).toBeLessThan(
          rectOf(field.parentElement).bottom + 1,
        );
      }

      await page.change(() => rows.setValue([{ a: 'x' }, { a: 'x' }, { a: 'x' }]));
      expect(rectOf(first.parentElement).height).toBe(rectOf(second.parentElement).height);
    });
  }
});

describe("the app's sibling selectors", () => {
  useStyles();

  for (const isShowing of [false, true]) {
    const state = isShowing ? 'showing' : 'empty';
    const open = async (html, css) => {
      const page = await pageOf(html, css);
      if (isShowing) await page.touch();
      return page;
    };

    it(`show a tip on focus while the message is ${state}`, async () => {
      const page = await open(
        `<div>${input('a')}<p class="tip">Tip</p></div>`,
        '.tip { display: none } input:focus + .tip { display: block }',
      );
      await page.change(() => page.one('#a').focus());
      expect(page.styleOf('.tip').display).toBe('block');
      if (isShowing)
        expect(rectOf(page.messageOf(page.one('#a'))).top).toBeGreaterThanOrEqual(
          rectOf(page.one('.tip')).bottom,
        );
    });

    it(`colour a visible hint by a nested rule while the message is ${state}`, async () => {
      const page = await open(
        `<div>${input('a')}<p>Hint</p></div>`,
        '@media screen { #page input { &.ng-valid + p { color: green } } }',
      );
      await page.change(() => page.type('#a', 'x'));
      expect(page.styleOf('p').color).toBe('rgb(0, 128, 0)');
    });

    it(`open a panel of fields from a checkbox while the message is ${state}`, async () => {
      const html = `<div><input type="checkbox" formControlName="a"><section>${input('b')}</section></div>`;
      const page = await open(
        html,
        'section { display: none } :checked + section { display: block }',
      );
      await page.change(() => page.click('input'));
      expect(page.styleOf('section').display).toBe('block');
    });

    it(`leave a hint without inline styles, so that a class hides it while the message is ${state}`, async () => {
      const page = await open(
        `<div class="hinted"><input class="wide" formControlName="a"><small>Hint</small></div>`,
        '.hinted small.gone.gone { display: none }',
      );
      expect([page.styleOf('small').display, page.one('small').style.cssText]).toEqual([
        'block',
        '',
      ]);
      page.one('small').className = 'gone';
      expect(page.styleOf('small').display).toBe('none');
    });

    it(`still change a row's margin by class, although ngx-joi copied that margin, while the message is ${state}`, async () => {
      const rows = [...'ab']
        .map((key) => `<div class="item row">${input(key)}<button>Go</button></div>`)
        .join('');
      const page = await open(rows, '.item.item.tight, .dense .item.item { margin-top: 0 }');
      const margin = () => getComputedStyle(page.all('.item')[1]).marginTop;
      for (const [element, name] of [
        [page.all('.item')[1], 'tight'],
        [page.one('form'), 'dense'],
      ]) {
        await page.change(() => element.classList.add(name));
        expect(margin()).toBe('0px');
        await page.change(() => element.classList.remove(name));
        expect(margin()).toBe('18px');
      }
    });

    it(`stripe flex rows by :nth-child while the message is ${state}`, async () => {
      const rows = [input('a'), input('b'), '<p>Total</p>'].map(
        (each) => `<div class="row">${each}<button>Go</button></div>`,
      );
      const page = await open(
        `<div>${rows.join('')}</div>`,
        '.row:nth-child(odd) { background: red }',
      );
      const isRed = (row) => getComputedStyle(row).backgroundColor === 'rgb(255, 0, 0)';
      expect(page.all('.row').map(isRed)).toEqual([true, false, true]);
      if (isShowing) page.all('input').forEach((field) => page.expectBelow(field));
    });

    it(`apply to a row that is added after a message that is ${state}`, async () => {
      const html = `<div><div class="item row">${input('a')}</div>@if (!shown()) {<div class="item row">${input('b')}</div>}</div>`;
      const page = await open(html, '');
      await page.change(() => page.fixture.componentInstance.shown.set(false));
      expect(getComputedStyle(page.all('.item')[1]).marginTop).toBe('18px');
    });
  }
});
