// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// task-order.ts
import { CdkDrag, CdkDragHandle, CdkDropList } from '@angular/cdk/drag-drop';
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ tasks: { title: string }[] }>({
  tasks: Joi.array().items(Joi.object({ title: Joi.string().required() })),
});

@Component({
  selector: 'app-task-order',
  imports: [ReactiveFormsModule, JoiForm, CdkDrag, CdkDragHandle, CdkDropList],
  template: `
    <form [formGroup]="form" joiForm>
      <div cdkDropList (cdkDropListDropped)="move($event.item.data, $event.currentIndex)">
        @for (task of tasks.controls; track task) {
          <div cdkDrag [cdkDragData]="task" [formGroup]="task">
            <span cdkDragHandle aria-hidden="true">⠿</span>
            <label>Title <input formControlName="title" /></label>
            <button type="button" [disabled]="$first" (click)="move(task, $index - 1)">
              Move up
            </button>
          </div>
        }
      </div>
    </form>
  `,
})
export class TaskOrder {
  form = joiGroup(schema, { value: { tasks: [{ title: 'Plan' }, { title: 'Build' }] } });
  tasks = this.form.controls.tasks;

  move(task: (typeof this.tasks.controls)[number], to: number) {
    const from = this.tasks.controls.indexOf(task);
    if (from < 0) return; // The row was removed during the drag.
    this.tasks.move(from, Math.min(to, this.tasks.length - 1));
    this.tasks.markAsDirty();
  }
}
