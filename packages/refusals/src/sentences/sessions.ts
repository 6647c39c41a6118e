import type { Sentences } from '../codes.ts';

export const SESSIONS = {
  built_on: '"{label}" cannot be undone: {author} has built on it ("{dependent}").',
  'conflict.unseen': 'There are conflicts with commits after {commit}. Nothing was saved.',
  'forbidden.discard_others': "Only the session's owner or an admin can discard the edits of others.",
  'forbidden.impersonation': 'An entry must bear the name of its sender, and an id of its own.',
  'forbidden.not_your_edit': 'The session holds no such edit of yours.',
  'gone.feature': 'Feature {id} is no longer there, so nothing was changed.',
  'malformed.entry': 'The edit is malformed at "{path}": {message}.',
  'malformed.other_entry': 'The update holds another entry than the one that it names.',
  'malformed.update': 'An update must add exactly one entry to the session, and remove none.',
  'not_found.session': '"{owner}" has no edit session in this project.',
  not_yours: 'Only its author can restore an edit that was set aside.',
  nothing_to_redo: 'You have no undone edit to redo.',
  nothing_to_undo: 'You have no unsaved edit to undo.',
  orphaned: 'The new feature that this edit changed is gone. Restore or redo the edit that added it first.',
  out_of_step: 'The update builds on one that the server does not have.',
  'too_large.session': 'The edit session is full. Save it first.',
  unreadable_edit: '"{label}" does not fit feature {id} of {layer}. Undo it to save.',
  unsaved_edits: 'The edit session of {owner} has unsaved values in "{field}". They must be saved or discarded first.',
} as const satisfies Sentences;
