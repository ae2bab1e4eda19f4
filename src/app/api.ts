import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { firstValueFrom } from 'rxjs';
import type { Depot, SavedOrder } from '../schemas/order';
import type { Team } from '../schemas/team';

/** A form stays pending while a request runs, so every request has a timeout. */
const options = { timeout: 10_000 };

@Injectable({ providedIn: 'root' })
export class Api {
  private readonly http = inject(HttpClient);

  async isTaken(name: string): Promise<boolean> {
    const url = `/api/names/${encodeURIComponent(name)}`;
    return (await firstValueFrom(this.http.get<{ taken: boolean }>(url, options))).taken;
  }

  signUp(account: unknown): Promise<unknown> {
    return firstValueFrom(this.http.post('/api/accounts', account, options));
  }

  order(id: number): Promise<SavedOrder> {
    return firstValueFrom(this.http.get<SavedOrder>(`/api/orders/${id}`, options));
  }

  placeOrder(depot: Depot, input: unknown): Promise<SavedOrder> {
    return firstValueFrom(this.http.post<SavedOrder>(`/api/orders/${depot}`, input, options));
  }

  changeOrder(id: number, changes: unknown): Promise<SavedOrder> {
    const headers = { 'content-type': 'application/merge-patch+json' };
    return firstValueFrom(
      this.http.patch<SavedOrder>(`/api/orders/${id}`, changes, { ...options, headers }),
    );
  }

  team(): Promise<Team> {
    return firstValueFrom(this.http.get<Team>('/api/team', options));
  }

  saveTeam(input: unknown): Promise<unknown> {
    return firstValueFrom(this.http.put('/api/team', input, options));
  }

  send(to: 'incidents' | 'loans', input: unknown): Promise<unknown> {
    return firstValueFrom(this.http.post(`/api/${to}`, input, options));
  }
}
