import { groundMarks, groundState, watchGround } from '../../workspace/ground.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { GroundBanner } from './ground-banner.tsx';
import { KeptCount } from './save-status.tsx';
import './team.css';
import { computed, effect } from '@preact/signals';
import { type Extension, panelCommand } from '../../kit/extension.ts';
import { listedMarks } from '../../kit/mark-source.ts';
import { together } from '../../ui/together.ts';
import { fromProjectCrs, transformView } from '../../workspace/project-crs.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { FollowingBanner, JoinedBanner, LockedBanner } from './banners.tsx';
import { exportEdits } from './export-edits.ts';
import { KeptEdits, tellOfKeptEdits } from './kept-edits.tsx';
import { PeerCursors } from './peer-cursors.tsx';
import { ReviewPanel } from './review-panel.tsx';
import { RivalNote, warnOfRivals } from './rivals.tsx';
import { REVIEW_PANEL, reviewGround, saveWithException } from './save.ts';
import { LinkState, UnsavedCount } from './save-status.tsx';
import { keepSession } from './session-keeping.ts';
import { sharePresence } from './share-presence.ts';
import { markDrafts, presenceMarks } from './team-marks.ts';
import { People, TEAM_PANEL, TeamPanel } from './team-panel.tsx';

function followPeer(workspace: Workspace): () => void {
  const { camera, peers } = workspace;
  const view = computed(() => peers.all.value.get(camera.following.value ?? '')?.presence.view);
  return view.subscribe((theirs) => {
    const own = transformView(theirs, fromProjectCrs(workspace));
    if (own) camera.goTo(own, false);
  });
}

/** So that a session can be joined before its first edit. */
function openPeersSessions({ peers, sessions }: Workspace): () => void {
  return effect(() => {
    for (const { presence, user } of peers.roster.value) if (presence.editing?.length) sessions.of(user);
  });
}

export const teamExtension: Extension = {
  slots: {
    topRight: [People],
    map: [PeerCursors],
    mapTop: [JoinedBanner, FollowingBanner, LockedBanner, GroundBanner],
    inspector: [KeptEdits, ReviewPanel, TeamPanel],
    feature: [RivalNote],
    status: [UnsavedCount, KeptCount, LinkState],
  },
  marks: [markDrafts, listedMarks(presenceMarks), listedMarks(groundMarks)],
  commands: (workspace) => [
    panelCommand(workspace, { id: REVIEW_PANEL, name: 'Review changes', icon: 'list-checks', keys: ['Ctrl+Shift+S'] }),
    panelCommand(workspace, { id: TEAM_PANEL, name: 'Team and edit sessions', icon: 'users' }),
    {
      id: 'review-ground',
      name: 'Do edits again on newer ground',
      keywords: 'rebase conflicts reconcile',
      icon: 'git-compare-arrows',
      blocked: () =>
        groundState(workspace).open.value.length > 0 ? null : 'No commit has changed the ground under your edits.',
      run: () => reviewGround(workspace),
    },
    {
      id: 'save-with-exception',
      name: 'Save with an exception to a rule',
      icon: 'shield-off',
      blocked: ({ features }) =>
        lacksRole(workspace, 'admin') ??
        (features.session().fold.standing.size > 0 ? null : 'There are no unsaved edits.'),
      run: () => saveWithException(workspace),
    },
    {
      id: 'export-edits',
      name: 'Export unsaved edits',
      icon: 'download',
      blocked: ({ features }) => (features.session().fold.standing.size > 0 ? null : 'There are no unsaved edits.'),
      run: ({ project }) => exportEdits(workspace, project.session.value.owner),
    },
  ],
  start: (workspace) =>
    together(
      sharePresence(workspace),
      keepSession(workspace),
      watchGround(workspace),
      warnOfRivals(workspace),
      tellOfKeptEdits(workspace),
      followPeer(workspace),
      openPeersSessions(workspace),
    ),
};
