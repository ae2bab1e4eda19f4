import Joi from 'joi';

export const REGIONS = ['North', 'South', 'East', 'West'];
export const ROLES = ['Driver', 'Planner', 'Trainer'];

export interface Member {
  name: string;
  roles: string[];
  note?: string;
}

export interface Team {
  address: { city: string; regions: string[] };
  season: { start: Date; end: Date };
  lastReview?: Date;
  staff: Member[];
}

/** The part of a member that the dialog edits. */
export const noteSchema = Joi.object<Pick<Member, 'note'>>({
  note: Joi.string().max(40),
});

const memberSchema = noteSchema.append<Member>({
  name: Joi.string().trim().required(),
  roles: Joi.array()
    .items(Joi.valid(...ROLES))
    .min(1)
    .required(),
});

export const teamSchema = Joi.object<Team>({
  address: Joi.object({
    city: Joi.string().trim().required(),
    regions: Joi.array()
      .items(Joi.valid(...REGIONS))
      .min(1)
      .required(),
  }).required(),
  season: Joi.object({
    start: Joi.date().required(),
    end: Joi.date().min(Joi.ref('start')).required(),
  }).required(),
  lastReview: Joi.date().max('now'),
  staff: Joi.array().items(memberSchema).min(1).unique('name').required(),
});
