import { type Layer, RULE_FACTS, type Rule, unitName } from '@metes/model';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { draftOf, FilterEditor, readFilter } from '../../../kit/filter-editor.tsx';
import { Button } from '../../../ui/button.tsx';
import { Checkbox, Labelled, NumberInput } from '../../../ui/inputs.tsx';
import { useWorkspace } from '../../../workspace/workspace.ts';

export interface RuleProps {
  readonly layer: Layer;
  readonly rule: Rule;
  onRule(rule: Rule): void;
}

function RuleFilter({ layer, rule, onRule }: RuleProps): VNode {
  const [draft, setDraft] = useState(() => draftOf(layer, rule.filter));
  const frame = useRef<HTMLDivElement>(null);
  const problem = draft && readFilter(layer, draft).problem;
  // A condition that cannot be read stops the dialog, or the rule would bind other features than it shows.
  useLayoutEffect(() => frame.current?.querySelector('input')?.setCustomValidity(problem ?? ''));
  if (!draft) {
    const remove = (): void => {
      setDraft(draftOf(layer, undefined));
      onRule({ ...rule, filter: undefined });
    };
    return (
      <div class="row">
        <code class="grow clip">{JSON.stringify(rule.filter)}</code>
        <Button onClick={remove}>Remove the filter</Button>
      </div>
    );
  }
  const change = (next: typeof draft): void => {
    const read = readFilter(layer, next);
    setDraft(next);
    if (!read.problem) onRule({ ...rule, filter: read.filter ?? undefined });
  };
  return (
    <div ref={frame}>
      <FilterEditor layer={layer} draft={draft} onDraft={change} />
    </div>
  );
}

/** What most rules do without. */
export function RuleOptions({ layer, rule, onRule }: RuleProps): VNode {
  const crs = useWorkspace().editor.project.crs(layer.crs ?? '');
  const unit = crs.geographic ? 'm' : unitName(crs);
  const { options = [] } = RULE_FACTS[rule.type];
  const size = (name: 'tolerance' | 'upTo', label: string, placeholder: string): VNode => (
    <Labelled inline label={label}>
      <NumberInput
        placeholder={placeholder}
        min={0}
        value={rule[name] ?? null}
        onValue={(value) => onRule({ ...rule, [name]: value })}
        onClear={() => onRule({ ...rule, [name]: undefined })}
      />
    </Labelled>
  );
  const limit = rule.type === 'noDangles' ? `Only ends that miss by up to (${unit})` : `Only those of up to (${unit}²)`;
  return (
    <div class="stack">
      {size('tolerance', `Tolerance (${unit})`, 'Usual')}
      {options.includes('upTo') && size('upTo', limit, 'Any')}
      {options.includes('allowHoles') && (
        <Checkbox
          label="A hole within one feature is no gap"
          checked={rule.allowHoles ?? false}
          onValue={(isOn) => onRule({ ...rule, allowHoles: isOn || undefined })}
        />
      )}
      <span class="soft">Only for features where</span>
      <RuleFilter layer={layer} rule={rule} onRule={onRule} />
    </div>
  );
}
