import type Hapi from '@hapi/hapi';
import { teamSchema } from '../schemas/team.ts';
import { validation } from './validation.ts';

/** The team's data in the format of a typical Java or .NET server, where a day has no time. */
const TEAM = {
  address: { city: 'Lyon', regions: ['South'] },
  season: { start: '2026-03-01', end: '2026-03-20' },
  lastReview: '2025-06-02T10:30:00Z',
  staff: [
    { name: 'Ada', roles: ['Planner'], note: 'Part time' },
    { name: 'Bo', roles: ['Driver', 'Trainer'] },
  ],
};

/** Every visitor gets the same team. A PUT is validated and answered, but not stored. */
export function teamRoutes(): Hapi.ServerRoute[] {
  const validate = validation(teamSchema);
  return [
    { method: 'GET', path: '/api/team', handler: () => TEAM },
    { method: 'PUT', path: '/api/team', options: { validate }, handler: ({ payload }) => payload },
  ];
}
