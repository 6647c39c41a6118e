import { ROLES } from '@metes/model';
import { z } from 'zod';
import { passwordSchema, usernameSchema, userSchema } from './auth.ts';
import { nameSchema, propertiesSchema, slugSchema } from './common.ts';

export const accountSchema = userSchema.extend({ disabled: z.boolean() });
export type AccountInfo = z.infer<typeof accountSchema>;

export const accountListSchema = z.object({ users: z.array(accountSchema) });
export type AccountList = z.infer<typeof accountListSchema>;

export const accountPatchSchema = z
  .strictObject({ admin: z.boolean(), disabled: z.boolean(), password: passwordSchema })
  .partial();
export type AccountPatch = z.infer<typeof accountPatchSchema>;

export const passwordChangeSchema = z.strictObject({ current: z.string().max(1000), password: passwordSchema });

export const idParamsSchema = z.object({ id: z.coerce.number().pipe(z.int32()) });

export const newTokenSchema = z.strictObject({
  name: nameSchema,
  days: z.int().min(1).max(3650).optional().describe('Without it, the token lasts until it is revoked'),
});

const tokenSchema = z.object({
  id: z.int(),
  name: z.string(),
  created: z.iso.datetime(),
  expires: z.iso.datetime().nullable(),
});
export type TokenInfo = z.infer<typeof tokenSchema>;

export const createdTokenSchema = tokenSchema.extend({ token: z.string().describe('Shown only this once') });
export type CreatedToken = z.infer<typeof createdTokenSchema>;

export const tokenListSchema = z.object({ tokens: z.array(tokenSchema) });

export const newInvitationSchema = z.strictObject({
  project: slugSchema.optional(),
  role: z.enum(ROLES).default('editor'),
  days: z.int().min(1).max(90).default(7),
});
export type NewInvitation = z.input<typeof newInvitationSchema>;

export const invitationSchema = z.object({
  id: z.int(),
  invitedBy: z.string(),
  expires: z.iso.datetime(),
  project: z.string().nullable(),
  projectName: z.string().nullable(),
  role: z.enum(ROLES).nullable(),
  resets: z.string().nullable().describe('The user whose password it sets'),
  canRegister: z.boolean().describe("Whether it can make an account, as only a site admin's can"),
});
export type Invitation = z.infer<typeof invitationSchema>;

export const joinedInvitationSchema = invitationSchema.extend({
  used: z.boolean().describe('False if you had that role or a higher one already. The link then still works'),
});
export type JoinedInvitation = z.infer<typeof joinedInvitationSchema>;

export const createdInvitationSchema = invitationSchema.extend({
  token: z.string().describe('Shown only this once'),
  path: z.string().describe('The page to send, on this server'),
});
export type CreatedInvitation = z.infer<typeof createdInvitationSchema>;

export const invitationListSchema = z.object({ invitations: z.array(invitationSchema) });

export const invitationTokenSchema = z.strictObject({ token: z.string().max(200) });

export const acceptanceSchema = invitationTokenSchema.extend({
  username: usernameSchema.optional().describe('Of the new account; a reset needs none'),
  password: passwordSchema,
});

export const userSettingsSchema = z.strictObject({
  settings: propertiesSchema.describe('In a PATCH, each key given replaces the stored one, and null removes it'),
});
export type UserSettings = z.infer<typeof userSettingsSchema>;
