import { z } from 'zod';
import {
  acceptanceSchema,
  accountListSchema,
  accountPatchSchema,
  accountSchema,
  createdInvitationSchema,
  createdTokenSchema,
  idParamsSchema,
  invitationListSchema,
  invitationSchema,
  invitationTokenSchema,
  joinedInvitationSchema,
  newInvitationSchema,
  newTokenSchema,
  passwordChangeSchema,
  tokenListSchema,
  userSettingsSchema,
} from '../accounts.ts';
import { loginReplySchema, loginSchema, newUserSchema, statusSchema, userSchema } from '../auth.ts';
import { noContentSchema } from '../common.ts';

export const ACCOUNT_ROUTES = {
  'POST /api/auth/login': {
    summary: 'Sign in',
    body: loginSchema,
    response: { 200: loginReplySchema },
  },
  'POST /api/auth/logout': {
    summary: 'Revoke the token of this request',
    response: { 204: noContentSchema },
  },
  'GET /api/auth/status': {
    summary: 'Whose token this request carries, if any',
    response: { 200: statusSchema },
  },
  'GET /api/auth/me': {
    summary: 'Who is signed in',
    response: { 200: userSchema },
  },
  'POST /api/auth/password': {
    summary: 'Change your password, and end your other sign-ins',
    body: passwordChangeSchema,
    response: { 204: noContentSchema },
  },
  'GET /api/tokens': {
    summary: 'List your API tokens',
    response: { 200: tokenListSchema },
  },
  'POST /api/tokens': {
    summary: 'Make an API token',
    body: newTokenSchema,
    response: { 201: createdTokenSchema },
  },
  'DELETE /api/tokens/:id': {
    summary: 'Revoke an API token',
    params: idParamsSchema,
    response: { 204: noContentSchema },
  },
  'GET /api/settings': {
    summary: 'Read your settings',
    response: { 200: userSettingsSchema },
  },
  'PATCH /api/settings': {
    summary: 'Change your settings',
    body: userSettingsSchema,
    response: { 200: userSettingsSchema },
  },
  'GET /api/users': {
    summary: 'List users',
    response: { 200: accountListSchema },
  },
  'POST /api/users': {
    summary: 'Add a user',
    body: newUserSchema,
    response: { 201: accountSchema },
  },
  'PATCH /api/users/:username': {
    summary: 'Disable or enable a user, make them an admin, or set their password',
    params: z.object({ username: z.string() }),
    body: accountPatchSchema,
    response: { 200: accountSchema },
  },
  'POST /api/users/:username/reset': {
    summary: 'Make a link by which a user sets a new password',
    params: z.object({ username: z.string() }),
    response: { 201: createdInvitationSchema },
  },
  'GET /api/invitations': {
    summary: 'List the open invitations that you may withdraw',
    response: { 200: invitationListSchema },
  },
  'POST /api/invitations': {
    summary: 'Make an invitation link',
    body: newInvitationSchema,
    response: { 201: createdInvitationSchema },
  },
  'DELETE /api/invitations/:id': {
    summary: 'Withdraw an invitation',
    params: idParamsSchema,
    response: { 204: noContentSchema },
  },
  'POST /api/invitations/read': {
    summary: 'What a link offers',
    body: invitationTokenSchema,
    response: { 200: invitationSchema },
  },
  'POST /api/invitations/join': {
    summary: "Join a link's project",
    body: invitationTokenSchema,
    response: { 200: joinedInvitationSchema },
  },
  'POST /api/invitations/accept': {
    summary: 'Make an account or reset a password by a link, and sign in',
    body: acceptanceSchema,
    response: { 200: loginReplySchema },
  },
} as const;
