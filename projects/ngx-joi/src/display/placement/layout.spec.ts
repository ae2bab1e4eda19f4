import { TestBed } from '@angular/core/testing';
import Joi from 'joi';
import { formOf } from '../../testing/forms';
import { LAYOUT_STYLES, LAYOUTS } from '../../testing/layouts';
import { frames, render } from '../../testing/pages';
import ours from '../../../styles.css' with { loader: 'text' };

const VIEWS = {
  'on a desk': { width: 700, direction: 'ltr', css: ours },
  'on a phone, from right to left': { width: 340, direction: 'rtl', css: ours },
  'without styles.css': { width: 700, direction: 'ltr', css: '' },
};

const rectOf = (element) => element.getBoundingClientRect();
const isApart = (a, b) =>
  a.right <= b.left + 1 || b.right <= a.left + 1 || a.bottom <= b.top + 1 || b.bottom <= a.top + 1;
function linesOf(element): DOMRect[] {
  const range = new Range();
  range.selectNodeContents(element);
  return [...range.getClientRects()];
}

describe('an inserted message', () => {
  const style = document.createElement('style');
  beforeEach(() => document.head.append(style));
  afterEach(() => style.remove());

  async function pageOf(html, attribute, { width, direction, css }, formClass = '') {
    TestBed.resetTestingModule();
    style.textContent = css + LAYOUT_STYLES;
    const keys = [...'abc'].filter((key) => html.includes(`$${key}`));
    const valuesOf = (value) => Object.fromEntries(keys.map((key) => [key, value]));
    const form = formOf(Joi.object(valuesOf(Joi.any().required())), valuesOf(null));
    const page = await render(
      `<div id="page" dir="${direction}" style="width: ${width}px">
        <form class="${formClass}" [formGroup]="form" ${attribute}>${html.replace(/\$(\w)/g, 'formControlName="$1"')}</form>
        <p>The rest of the page</p>
      </div>`,
      { form },
    );
    await page.after(frames);
    const parts = page.all('#page :not(.joi-error)');
    const boxes = () => {
      const origin = rectOf(page.one('#page'));
      return parts.map(rectOf).map(({ x, y, width, height }) => {
        const sides = width ? [x - origin.x, y - origin.y, width, height] : [0, 0, 0, 0];
        return sides.map(Math.round);
      });
    };
    const touch = (touched = keys) =>
      page.after(() => (touched.forEach((key) => form.get(key)!.markAsTouched()), frames()));
    const fieldsOf = (key) => page.all(`[formControlName=${key}]`);
    const messageOf = (key) =>
      document.getElementById(fieldsOf(key)[0].getAttribute('aria-describedby'))!;
    return { ...page, form, keys, parts, boxes, touch, fieldsOf, messageOf };
  }

  /** For each element without children: its x position, its size, and its vertical distance from its field. */
  function shapeOf({ parts, boxes }) {
    const all = boxes();
    return parts.flatMap((part, i) => {
      if (part.querySelector(':not(.joi-error)') || part.matches('td')) return [];
      const [x, y, width, height] = all[i];
      const field = part.closest('.whole')?.querySelector('[formControlName]');
      return { x, width, height, down: field && y - all[parts.indexOf(field)][1] };
    });
  }

  async function expectNoHarm(html, view, formClass?) {
    const plain = await pageOf(html, '', view, formClass);
    const [boxes, shape] = [plain.boxes(), shapeOf(plain)];
    const page = await pageOf(html, 'joiForm', view, formClass);
    expect(page.boxes()).withContext('with none showing').toEqual(boxes);
    if (!view.css) return;

    // First show only the last field's message, and then all messages.
    for (const keys of [page.keys.slice(-1), page.keys]) {
      await page.touch(keys);
      expect(shapeOf(page)).withContext(`with ${keys}`).toEqual(shape);
      const leaves = page.all('#page :not(:has(*), .joi-error:empty)');
      for (const key of keys) {
        const message = page.messageOf(key);
        const [text, ...moreLines] = linesOf(message);
        const others = leaves.filter((each) => each !== message);
        const taken = others.flatMap((each) => (each.firstChild ? linesOf(each) : rectOf(each)));
        const bottom = Math.max(...page.fieldsOf(key).map((each) => rectOf(each).bottom));
        expect({
          moreLines,
          isBelow: text.top >= bottom && text.height > 0,
          overlaps: taken.filter((each) => !isApart(each, text)).length,
        })
          .withContext(key)
          .toEqual({ moreLines: [], isBelow: true, overlaps: 0 });
      }
    }
    await page.after(() => (page.form.markAsUntouched(), frames()));
    expect(page.boxes()).withContext('once they have gone').toEqual(boxes);
  }

  for (const [viewName, view] of Object.entries(VIEWS)) {
    for (const [name, html] of Object.entries(LAYOUTS)) {
      // Without `computedStyleMap()`, as in Firefox, a fixed height looks the same as `height: auto`.
      if (name.includes('set height') && !('computedStyleMap' in document.body)) continue;
      it(`does not displace or cover other elements with ${name}, ${viewName}`, () =>
        expectNoHarm(html, view));
    }
    it(`does not displace or cover other elements in a form that is itself a flex row, ${viewName}`, () =>
      expectNoHarm('<input class="wide" $a><button>Join</button>', view, 'row whole'));
    it(`does not displace or cover other elements in a form that spaces its children, ${viewName}`, () =>
      expectNoHarm('<input class="wide" $a><button>Join</button>', view, 'card spaced'));
  }

  const desk = VIEWS['on a desk'];
  for (const name of ['fields side by side in a flex row', 'fields side by side in a grid']) {
    it(`shares a line with its neighbour's message in ${name}, each aligned with its own field`, async () => {
      const page = await pageOf(LAYOUTS[name], 'joiForm', desk);
      await page.touch();
      const [a, b] = [...'ab'].map((key) => rectOf(page.messageOf(key)));
      expect(b.top).toBeCloseTo(a.top, 0);
      expect([a.left, b.left].map(Math.round)).toEqual(
        [...'ab'].map((key) => Math.round(rectOf(page.fieldsOf(key)[0]).left)),
      );
    });
  }

  for (const name of [
    'fields side by side in a flex row',
    'fields side by side in a grid',
    'a margin on all but the first child',
    'a margin between like rows',
  ]) {
    it(`is much nearer to its field than to the next, with ${name}`, async () => {
      const page = await pageOf(LAYOUTS[name], 'joiForm', desk);
      await page.touch();
      const [text] = linesOf(page.messageOf('b'));
      const [own, next] = [...'bc'].map((key) => rectOf(page.fieldsOf(key)[0]));
      expect(2 * (text.top - own.bottom)).toBeLessThan(next.top - text.bottom);
    });
  }

  it('stays close below a field that stands beside taller radio buttons', async () => {
    const radios = [1, 2, 3].map(
      (n) => `<p><label><input type="radio" value="${n}" $b>${n}</label></p>`,
    );
    const html = `<div class="pair"><div><input $a></div><div>${radios.join('')}</div></div>`;
    const page = await pageOf(html, 'joiForm', desk);
    await page.touch();
    const [text] = linesOf(page.messageOf('a'));
    expect(text.top - rectOf(page.one('input')).bottom).toBeLessThan(10);
  });

  it("is stacked with its neighbour's message below the first field, if the fields are narrow", async () => {
    const html =
      '<div class="row" style="justify-content: center"><input size="2" $a><input size="2" $b></div>';
    const page = await pageOf(html, 'joiForm', desk);
    await page.touch();
    const [a, b] = [...'ab'].map((key) => linesOf(page.messageOf(key))[0]);
    expect(b.top).toBeGreaterThanOrEqual(a.bottom);
    for (const { left } of [a, b]) expect(left).toBeCloseTo(rectOf(page.one('input')).left, 0);
  });

  it("keeps the app's margin and width if it is alone on its line", async () => {
    const css = `${ours} .joi-error { margin: 6px 30px; width: 200px }`;
    const page = await pageOf('<input class="wide" $a>', 'joiForm', { ...desk, css });
    await page.touch();
    const [message, field] = [page.messageOf('a'), page.one('input')].map(rectOf);
    const offsets = [message.left - field.left, message.top - field.bottom, message.width];
    expect(offsets.map(Math.round)).toEqual([30, 6, 200]);
  });
});
