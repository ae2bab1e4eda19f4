import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { pages } from './routes';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterLinkActive, RouterOutlet],
  template: `
    <header>
      <p><strong>ngx-joi</strong> Joi schemas on Angular forms</p>
      <nav aria-label="Examples">
        @for (page of pages; track page.path) {
          <a [routerLink]="page.path" routerLinkActive ariaCurrentWhenActive="page">{{
            page.title
          }}</a>
        }
      </nav>
    </header>
    <main><router-outlet /></main>
  `,
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly pages = pages;
}
