import { HttpClient } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { firstValueFrom } from 'rxjs';
import type { Depot, SavedOrder } from '../schemas/order';
import type { Team } from '../schemas/team';

export type OrderVersion = Pick<SavedOrder, 'id' | 'version'>;

/** Every request has a timeout, so that a form cannot stay pending for ever. */
const options = { timeout: 10_000 };

@Injectable({ providedIn: 'root' })
export class Api {
  private readonly http = inject(HttpClient);
  /** While this is true, the server is asked to take two seconds for each save of an order. */
  readonly isSlow = signal(false);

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
    const url = `/api/orders/${depot}`;
    return firstValueFrom(this.http.post<SavedOrder>(url, input, this.orderOptions()));
  }

  /** Fails with a 409 if the server's order is no longer at this version. */
  changeOrder({ id, version }: OrderVersion, changes: unknown): Promise<SavedOrder> {
    const headers = { 'content-type': 'application/merge-patch+json', 'if-match': `"${version}"` };
    return firstValueFrom(
      this.http.patch<SavedOrder>(`/api/orders/${id}`, changes, {
        ...this.orderOptions(),
        headers,
      }),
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

  private orderOptions(): { timeout: number; params: Record<string, boolean> } {
    return { ...options, params: this.isSlow() ? { slow: true } : {} };
  }
}
