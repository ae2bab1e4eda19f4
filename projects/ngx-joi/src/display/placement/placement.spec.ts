import { FormControl } from '@angular/forms';
import { MatButtonToggleModule } from '@angular/material/button-toggle';
import { MatCheckboxModule } from '@angular/material/checkbox';
import { MatInputModule } from '@angular/material/input';
import { MatRadioModule } from '@angular/material/radio';
import { MatSliderModule } from '@angular/material/slider';
import { TestBed } from '@angular/core/testing';
import { NgbInputDatepicker } from '@ng-bootstrap/ng-bootstrap/datepicker';
import { NgSelectComponent } from '@ng-select/ng-select';
import Joi from 'joi';
import { provideJoi } from 'ngx-joi';
import { formOf, nextTask } from '../../testing/forms';
import { render } from '../../testing/pages';
import material from '../../../../../node_modules/@angular/material/prebuilt-themes/azure-blue.css' with {
  loader: 'text',
};
import ngSelect from '../../../../../node_modules/@ng-select/ng-select/themes/default.theme.css' with {
  loader: 'text',
};
import bootstrap from '../../../../../node_modules/bootstrap/dist/css/bootstrap.min.css' with {
  loader: 'text',
};
import ours from '../../../styles.css' with { loader: 'text' };

const a = 'formControlName="a"';
const imports = [
  MatButtonToggleModule,
  MatCheckboxModule,
  MatInputModule,
  MatRadioModule,
  MatSliderModule,
  NgbInputDatepicker,
  NgSelectComponent,
];
const formField = (key) =>
  `<mat-form-field id="${key}"><mat-label>X</mat-label><input matInput formControlName="${key}"></mat-form-field>`;

/** In each case, control `a` is invalid. Nothing in `#widget` may move, and the message must start below `#a` if that exists. */
const kits: Record<string, [string, Record<string, string>]> = {
  Bootstrap: [
    bootstrap + ngSelect,
    {
      'an input group': `<div id="widget" class="input-group"><span class="input-group-text">$</span><input class="form-control" ${a}><span class="input-group-text">.00</span></div>`,
      'a floating label in one': `<div id="widget" class="input-group"><span class="input-group-text">$</span><div class="form-floating"><input class="form-control" ${a}><label>X</label></div></div>`,
      'a button group': `<div id="widget" class="btn-group">${[1, 2].map((n) => `<input id="r${n}" type="radio" class="btn-check" ${a} value="${n}"><label class="btn" for="r${n}">${n}</label>`).join('')}</div>`,
      'a switch': `<div id="widget" class="form-check form-switch"><input id="c" class="form-check-input" type="checkbox" ${a}><label for="c">X</label></div>`,
      'the first of two inline checkboxes': `<div id="widget">${['a', 'b'].map((key) => `<div class="form-check form-check-inline"><input class="form-check-input" type="checkbox" formControlName="${key}"><label>X</label></div>`).join('')}</div>`,
      "ng-bootstrap's date picker": `<div id="widget" class="input-group"><input class="form-control" ngbDatepicker ${a}><button class="btn">X</button></div>`,
      'ng-select': `<ng-select id="widget" ${a} />`,
    },
  ],
  Material: [
    material,
    {
      'a slider': `<mat-slider id="widget"><input matSliderThumb ${a}></mat-slider>`,
      'a checkbox': `<mat-checkbox id="widget" ${a}>X</mat-checkbox>`,
      'the first of two checkboxes': `<div id="widget"><mat-checkbox ${a}>X</mat-checkbox><mat-checkbox formControlName="b">X</mat-checkbox></div>`,
      'a radio group': `<mat-radio-group id="widget" ${a}><mat-radio-button value="1">X</mat-radio-button></mat-radio-group>`,
      'a toggle group': `<mat-button-toggle-group id="widget" ${a}><mat-button-toggle value="1">X</mat-button-toggle></mat-button-toggle-group>`,
      'the first of two form fields on a line': `<div id="widget">${formField('a')}${formField('b')}</div>`,
      'the second of two form fields on a line': `<div id="widget">${formField('b')}${formField('a')}</div>`,
    },
  ],
  'plain markup': [
    '',
    {
      'a custom checkbox with its label': `<div id="widget"><x-box ngDefaultControl ${a}><input id="c" type="checkbox"></x-box><label for="c">X</label></div>`,
      'a caption with a link': `<div id="widget"><input type="checkbox" ${a}> I accept <a href="#">the terms</a></div>`,
      'an input with a button beside it': `<div id="widget"><input ${a}> <button>X</button></div>`,
      'a flex row': `<div id="widget" style="display: flex"><input ${a}><button>X</button></div>`,
      'the second field of a flex row': `<div id="widget" style="display: flex"><input formControlName="b"><input id="a" ${a}></div>`,
      'a flex row that wraps': `<div id="widget" style="display: flex; flex-wrap: wrap"><input id="a" ${a}><input formControlName="b"></div>`,
      'a grid of fields': `<div id="widget" style="display: grid; grid: auto / 1fr 1fr; gap: 9px"><input id="a" ${a}><input formControlName="b"></div>`,
      'the second field of a grid': `<div id="widget" style="display: grid; grid: auto / 1fr 1fr"><input formControlName="b"><input id="a" ${a}></div>`,
      'a grid of labels and fields': `<div id="widget" style="display: grid; grid: auto / auto 1fr"><span>X</span><input ${a}></div>`,
      "the shape of PrimeNG's wrappers": `<p-inputgroup id="widget"><p-floatlabel><p-iconfield><input ${a}><i>X</i></p-iconfield><label>X</label></p-floatlabel><b>X</b></p-inputgroup>`,
      "the shape of PrimeNG's checkbox": `<div id="widget"><p-checkbox ngDefaultControl ${a}><input id="c" type="checkbox"></p-checkbox><label for="c">X</label></div>`,
      "the shape of Ionic's item": `<ion-item id="widget"><input ${a}><b>X</b></ion-item>`,
    },
  ],
};

describe('an inserted message', () => {
  const style = document.createElement('style');
  beforeEach(() => document.head.append(style));
  afterEach(() => style.remove());

  const pageOf = async (html, attribute) => {
    TestBed.resetTestingModule();
    const form = formOf(Joi.object({ a: Joi.valid('never').required(), b: Joi.any() }), {
      a: new FormControl(null),
      b: '',
    });
    const page = await render(
      `<form style="width: 600px" [formGroup]="form" ${attribute}>${html}</form>`,
      { form },
      {
        imports,
        providers: [
          provideJoi({
            classes: { message: html.includes('class=') ? 'invalid-feedback d-block' : '' },
          }),
        ],
      },
    );
    await page.after(() => nextTask(20));
    return { ...page, touch: () => page.after(() => (form.markAllAsTouched(), nextTask(20))) };
  };
  const parts = (page) => page.all('#widget :not(.joi-error), #widget:not(:has(.joi-error))');
  const boxes = (page, elements = parts(page)) => {
    const origin = page.one('form').getBoundingClientRect();
    return elements.map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return width && height ? [x - origin.x, y - origin.y, width, height].map(Math.round) : null;
    });
  };

  /** Measures the widget's elements before and after the message appears, and the form before it appears. */
  const measure = async (html, attribute) => {
    const page = await pageOf(html, attribute);
    const inner = () => boxes(page, page.all('#widget :not(.joi-error)'));
    const [empty, emptyForm] = [inner(), boxes(page, [page.one('form')])];
    await page.touch();
    return { page, inner: [empty, inner()], emptyForm };
  };

  for (const [kit, [css, widgets]] of Object.entries(kits)) {
    for (const [widget, html] of Object.entries(widgets)) {
      it(`lies below ${widget} and leaves it as it is, with ${kit}`, async () => {
        style.textContent = ours + css;
        const without = await measure(html, '');
        const { page, inner, emptyForm } = await measure(html, 'joiForm');
        expect([inner, emptyForm]).toEqual([without.inner, without.emptyForm]);

        const [message, ...others] = page.all('.joi-error:not(:empty)');
        const [[left, top, width]] = boxes(page, [message]);
        const bottoms = boxes(page).flatMap((box) => (box ? box[1] + box[3] : []));
        const [[start]] = boxes(page, [page.all('#a')[0] ?? page.one('form')]);
        // Allow 8 pixels for Material, whose checkbox and slider have invisible touch targets that
        // reach past them.
        expect(top + (kit === 'Material' ? 8 : 0)).toBeGreaterThanOrEqual(Math.max(...bottoms));
        expect([others, left, left + width]).toEqual([[], start, 600]);
      });

      // Skip this grid. Without styles.css, the message takes a cell of its own and widens the
      // `auto` column.
      if (html.includes('auto 1fr')) continue;
      it(`leaves ${widget} as it is without styles.css, with ${kit}`, async () => {
        style.textContent = css;
        expect((await measure(html, 'joiForm')).inner).toEqual((await measure(html, '')).inner);
      });
    }
  }
});
