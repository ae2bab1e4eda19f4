// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// stock-table.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { MatTableModule } from '@angular/material/table';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';
import { map, startWith } from 'rxjs';

const schema = Joi.object<{ stock: { code: string }[] }>({
  stock: Joi.array()
    .items(Joi.object({ code: Joi.string().required() }))
    .unique('code'),
});

@Component({
  selector: 'app-stock-table',
  imports: [ReactiveFormsModule, JoiForm, MatTableModule],
  template: `
    <form [formGroup]="form" joiForm>
      <table mat-table [dataSource]="rows">
        <ng-container matColumnDef="code">
          <th *matHeaderCellDef mat-header-cell>Code</th>
          <td *matCellDef="let row" mat-cell>
            <input aria-label="Code" [formControl]="row.controls.code" />
          </td>
        </ng-container>
        <ng-container matColumnDef="actions">
          <th *matHeaderCellDef mat-header-cell>Actions</th>
          <td *matCellDef="let row; let index = index" mat-cell>
            <button type="button" (click)="stock.removeAt(index)">Remove</button>
          </td>
        </ng-container>
        <tr *matHeaderRowDef="columns" mat-header-row></tr>
        <tr *matRowDef="let row; columns: columns" mat-row></tr>
      </table>
      <button type="button" (click)="stock.add()">Add a row</button>
    </form>
  `,
})
export class StockTable {
  form = joiGroup(schema);
  stock = this.form.controls.stock;
  columns = ['code', 'actions'];
  rows = this.stock.valueChanges.pipe(
    startWith(null),
    map(() => [...this.stock.controls]),
  );
}
