import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { MatButtonModule } from '@angular/material/button';
import { MAT_DIALOG_DATA, MatDialogModule, MatDialogRef } from '@angular/material/dialog';
import { MatInputModule } from '@angular/material/input';
import { JoiFormsModule, joiGroup, joiSubmit } from 'ngx-joi';
import { noteSchema, type Member } from '../../schemas/team';

/** Edits a copy of one row, so that Cancel changes nothing. */
@Component({
  selector: 'app-member-dialog',
  imports: [JoiFormsModule, MatButtonModule, MatDialogModule, MatInputModule, ReactiveFormsModule],
  template: `
    <h2 mat-dialog-title>Note on {{ member.name || 'the new member' }}</h2>
    <form [formGroup]="form" joiForm (ngSubmit)="apply()">
      <mat-dialog-content>
        <mat-form-field subscriptSizing="dynamic">
          <mat-label>Note</mat-label>
          <input matInput formControlName="note" />
          <mat-error joiError="note" />
        </mat-form-field>
      </mat-dialog-content>
      <mat-dialog-actions>
        <button matButton type="button" mat-dialog-close>Cancel</button>
        <button matButton="filled" type="submit">Apply</button>
      </mat-dialog-actions>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MemberDialog {
  private readonly dialog = inject<MatDialogRef<MemberDialog, Partial<Member>>>(MatDialogRef);

  protected readonly member = inject<Member>(MAT_DIALOG_DATA);
  protected readonly form = joiGroup(noteSchema, { value: { note: this.member.note } });

  protected apply(): Promise<boolean> {
    // Return the raw value. `joiValue` would leave out a cleared note, so the row would keep its
    // old note.
    return joiSubmit(this.form, () => this.dialog.close(this.form.getRawValue()));
  }
}
