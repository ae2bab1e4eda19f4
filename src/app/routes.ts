import type { Routes } from '@angular/router';

export const pages = [
  { path: 'incident', title: 'Incident', loadComponent: () => import('./incident/incident-page') },
  { path: 'loan', title: 'Loan', loadComponent: () => import('./loan/loan-page') },
  { path: 'sign-up', title: 'Sign-up', loadComponent: () => import('./sign-up/sign-up-page') },
  { path: 'order', title: 'Order', loadComponent: () => import('./order/order-page') },
  { path: 'team', title: 'Admin', loadComponent: () => import('./team/team-page') },
  { path: 'trip', title: 'Bootstrap', loadComponent: () => import('./trip/trip-page') },
  {
    path: 'bookings',
    title: '1,000 rows',
    loadComponent: () => import('./bookings/bookings-page'),
  },
] satisfies Routes;

export const routes: Routes = [...pages, { path: '**', redirectTo: 'incident' }];
