import type { EditProblem } from '@metes/api/commits';
import type { RuleException } from '@metes/api/rules';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { readGeometry } from '../client/features.ts';
import { ApiError } from '../client/http.ts';
import { ruleSentence } from '../kit/rule-sentence.ts';
import { MiniMap } from '../map/mini-map.tsx';
import { type Close, Dialog, openDialog } from '../ui/dialog.tsx';
import { Labelled, TextInput } from '../ui/inputs.tsx';
import { boxOfMarks, type Mark } from '../workspace/camera.ts';
import { ERROR_COLOUR } from '../workspace/colours.ts';
import { markOf } from '../workspace/marks.ts';
import { lacksRole } from '../workspace/rights.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';

const MOST_LISTED = 20;

/** Where the problems are, and the features that stand there now. */
export function problemMarks(workspace: Workspace, problems: readonly EditProblem[]): Mark[] {
  const { project, features } = workspace.editor;
  return problems.flatMap(({ layer: own, ruleLayer = own, other, geometry }) => {
    const layer = project.layer(ruleLayer ?? null);
    const standing = layer && other !== undefined ? features.get({ layer: layer.id, id: other })?.geometry : undefined;
    return [
      ...markOf(workspace, layer, standing, { colour: '#868e96', dashed: true }),
      ...markOf(workspace, layer, readGeometry(geometry), { colour: ERROR_COLOUR }),
    ];
  });
}

interface BreachesProps {
  readonly title: string;
  readonly problems: readonly EditProblem[];
  readonly close: Close<RuleException[]>;
}

function Breaches({ title, problems, close }: BreachesProps): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const [reason, setReason] = useState('');
  const marks = useMemo(() => problemMarks(workspace, problems), [problems]);
  const box = boxOfMarks(marks);
  const broken = [
    ...new Map(problems.map(({ ruleLayer: layer = '', rule = '' }) => [`${layer}/${rule}`, { layer, rule }])).values(),
  ];
  const sentenceOf = ({ layer: id, rule: name }: (typeof broken)[number]): string => {
    const layer = project.layer(id);
    const rule = layer?.rules?.find((each) => each.id === name);
    return layer && rule ? `${layer.name}: ${ruleSentence(rule, id, project.layers.value)}` : name;
  };
  const isAdmin = !lacksRole(workspace, 'admin');
  return (
    <Dialog
      title={title}
      size="medium"
      action={isAdmin ? 'Grant an exception' : undefined}
      danger
      disabled={reason.trim() === ''}
      close={close}
      onSubmit={() => close(broken.map((each) => ({ ...each, reason })))}
    >
      {broken.map((each) => (
        <strong key={`${each.layer}/${each.rule}`}>{sentenceOf(each)}</strong>
      ))}
      {box && <MiniMap label="Where the rules are broken" marks={marks} box={box} />}
      <ul class="stack" aria-label="Breaches">
        {problems.slice(0, MOST_LISTED).map(({ detail }, at) => (
          <li key={at}>{detail}</li>
        ))}
        {problems.length > MOST_LISTED && <li class="soft">And {problems.length - MOST_LISTED} more.</li>}
      </ul>
      {isAdmin ? (
        <Labelled
          label="Reason for the exception"
          note="It holds for this one commit, and the history keeps it with your name."
        >
          <TextInput value={reason} onValue={setReason} />
        </Labelled>
      ) : (
        <p class="soft">Only an admin of the project can grant an exception.</p>
      )}
    </Dialog>
  );
}

/** The breaches that a request was refused for. Any other failure is thrown again. */
export function breachesOf(error: unknown): EditProblem[] {
  const problems =
    error instanceof ApiError ? error.problem?.errors?.filter(({ rule }) => rule !== undefined) : undefined;
  if (problems?.length) return problems;
  throw error;
}

/** Shows the breaches for which a write was refused. An admin may answer with exceptions from their rules. */
export function askForExceptions(title: string, problems: readonly EditProblem[]): Promise<RuleException[] | null> {
  return openDialog<RuleException[]>((close) => <Breaches title={title} problems={problems} close={close} />);
}
