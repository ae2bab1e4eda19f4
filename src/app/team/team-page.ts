import { ChangeDetectionStrategy, ChangeDetectorRef, Component, inject } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { MatButtonModule } from '@angular/material/button';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatDialog } from '@angular/material/dialog';
import { MatInputModule } from '@angular/material/input';
import { MatSelectModule } from '@angular/material/select';
import { MatTableModule } from '@angular/material/table';
import { JoiFormsModule, joiGroup, joiSubmit } from 'ngx-joi';
import { map, startWith } from 'rxjs';
import { REGIONS, ROLES, teamSchema, type Member } from '../../schemas/team';
import { Api } from '../api';
import { Example } from '../example/example';
import { Outcome } from '../outcome';
import { provideUtcDateAdapter } from '../utc-date-adapter';
import { MemberDialog } from './member-dialog';

/** A multi-select edits a whole array, so it needs one control in place of a `FormArray`. */
function multiSelect(): FormControl<string[]> {
  return new FormControl<string[]>([], { nonNullable: true });
}

@Component({
  selector: 'app-team-page',
  imports: [
    Example,
    JoiFormsModule,
    MatButtonModule,
    MatDatepickerModule,
    MatInputModule,
    MatSelectModule,
    MatTableModule,
    ReactiveFormsModule,
  ],
  providers: [provideUtcDateAdapter()],
  templateUrl: './team-page.html',
  styleUrl: './team-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class TeamPage {
  private readonly api = inject(Api);
  private readonly dialog = inject(MatDialog);
  private readonly changeDetector = inject(ChangeDetectorRef);

  protected readonly regions = REGIONS;
  protected readonly roles = ROLES;
  protected readonly columns = ['name', 'roles', 'actions'];
  protected readonly form = joiGroup(teamSchema, {
    controls: {
      address: { regions: multiSelect() },
      staff: () => ({ roles: multiSelect() }),
    },
  });
  protected readonly staff = this.form.controls.staff;
  /** The table renders again only when it gets a new array. */
  protected readonly rows = this.staff.valueChanges.pipe(
    startWith(null),
    map(() => [...this.staff.controls]),
  );
  protected readonly outcome = new Outcome(this.form);

  constructor() {
    this.form.disable();
    this.api.team().then(
      (team) => {
        this.form.enable();
        this.form.load(team);
      },
      (failure) => this.outcome.fail(failure),
    );
  }

  protected editNote(index: number): void {
    const row = this.staff.at(index);
    this.dialog
      .open<MemberDialog, Member, Partial<Member>>(MemberDialog, { data: row.getRawValue() })
      .afterClosed()
      .subscribe((edits) => {
        if (!edits) return;
        row.patchValue(edits);
        this.changeDetector.markForCheck();
      });
  }

  protected submit(): void {
    this.outcome.show('');
    joiSubmit(this.form, async (_team, input) => {
      await this.api.saveTeam(input);
      this.outcome.succeed('The team is saved.');
    }).catch((failure) => this.outcome.fail(failure));
  }
}
