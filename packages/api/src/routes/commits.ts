import { z } from 'zod';
import {
  commitDetailSchema,
  commitLimitsSchema,
  commitListSchema,
  commitQuerySchema,
  commitReplySchema,
  newCommitSchema,
} from '../commits.ts';
import { noContentSchema, textSchema } from '../common.ts';
import { featureParamsSchema, geometryQuerySchema } from '../features.ts';
import {
  changeListSchema,
  changeQuerySchema,
  commitParamsSchema,
  dismissNoticesSchema,
  featureHistoryQuerySchema,
  featureHistorySchema,
  lineageSchema,
  noticeListSchema,
  restoreNoticesSchema,
  restoreSchema,
  revertSchema,
} from '../history.ts';
import { projectParamsSchema } from '../projects.ts';
import { saveSchema, sessionListSchema } from '../sessions.ts';

/** A dry run answers 200. */
const COMMIT_RESPONSES = { 200: commitReplySchema, 201: commitReplySchema };

export const COMMIT_ROUTES = {
  'GET /api/limits': {
    summary: 'Read the limits of a commit',
    response: { 200: commitLimitsSchema },
  },
  'POST /api/projects/:project/commits': {
    summary: 'Save a batch of edits, all or none',
    description:
      'Repeating a request with the same Idempotency-Key header gives the first reply. A dry run answers 200.',
    params: projectParamsSchema,
    querystring: geometryQuerySchema,
    body: newCommitSchema,
    response: COMMIT_RESPONSES,
  },
  'GET /api/projects/:project/commits': {
    summary: 'List commits',
    params: projectParamsSchema,
    querystring: commitQuerySchema,
    response: { 200: commitListSchema },
  },
  'GET /api/projects/:project/commits/:commit': {
    summary: 'Read a commit',
    params: commitParamsSchema,
    response: { 200: commitDetailSchema },
  },
  'GET /api/projects/:project/commits/:commit/changes': {
    summary: "Read a commit's features before and after",
    params: commitParamsSchema,
    querystring: changeQuerySchema,
    response: { 200: changeListSchema },
  },
  'GET /api/projects/:project/layers/:layer/features/:id/lineage': {
    summary: 'Read what a feature was split from or merged of, and what became of it',
    params: featureParamsSchema,
    response: { 200: lineageSchema },
  },
  'GET /api/projects/:project/layers/:layer/features/:id/history': {
    summary: "Read a feature's history",
    params: featureParamsSchema,
    querystring: featureHistoryQuerySchema,
    response: { 200: featureHistorySchema },
  },
  'POST /api/projects/:project/commits/:commit/revert': {
    summary: 'Take a commit back, by a new one',
    params: commitParamsSchema,
    querystring: geometryQuerySchema,
    body: revertSchema,
    response: COMMIT_RESPONSES,
  },
  'POST /api/projects/:project/layers/:layer/features/:id/restore': {
    summary: 'Bring back a deleted feature or an earlier version',
    params: featureParamsSchema,
    querystring: geometryQuerySchema,
    body: restoreSchema,
    response: COMMIT_RESPONSES,
  },
  'GET /api/projects/:project/notices': {
    summary: 'List your changes that others have overwritten',
    params: projectParamsSchema,
    response: { 200: noticeListSchema },
  },
  'POST /api/projects/:project/notices/dismiss': {
    summary: 'Dismiss notices',
    params: projectParamsSchema,
    body: dismissNoticesSchema,
    response: { 204: noContentSchema },
  },
  'POST /api/projects/:project/notices/restore': {
    summary: 'Put your overwritten values back',
    params: projectParamsSchema,
    querystring: geometryQuerySchema,
    body: restoreNoticesSchema,
    response: COMMIT_RESPONSES,
  },
  'GET /api/projects/:project/sessions': {
    summary: 'List the edit sessions that hold unsaved edits',
    params: projectParamsSchema,
    response: { 200: sessionListSchema },
  },
  'POST /api/projects/:project/sessions/:owner/save': {
    summary: "Commit an edit session's unsaved edits",
    description: 'It takes the rights that the edits need. `commit` is null if there was nothing to write.',
    params: projectParamsSchema.extend({ owner: textSchema }),
    body: saveSchema,
    response: { 200: commitReplySchema },
  },
  'POST /api/projects/:project/cancellations': {
    summary: 'Cancel a request by its Idempotency-Key',
    description: 'Gives the reply if the request has been carried out. If not, it never will be.',
    params: projectParamsSchema,
    body: z.strictObject({ key: textSchema.min(1).max(255) }),
    response: { 200: z.object({ reply: commitReplySchema.nullable() }) },
  },
  'DELETE /api/projects/:project/sessions/:owner': {
    summary: 'Discard your own edit session or, as an admin, any',
    params: projectParamsSchema.extend({ owner: textSchema }),
    response: { 204: noContentSchema },
  },
} as const;
