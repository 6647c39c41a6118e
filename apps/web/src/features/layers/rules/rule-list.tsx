import { type Layer, RULE_FACTS, type Rule, type RuleType } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { RULE_PHRASES, ruleSentence } from '../../../kit/rule-sentence.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { brokenInput } from '../../../ui/faults.ts';
import { Select } from '../../../ui/inputs.tsx';
import { useWorkspace } from '../../../workspace/workspace.ts';
import { BreachCount } from './breach-count.tsx';
import { type NewRule, partnersFor, presetsFor, typesFor, withId } from './presets.ts';
import { RuleOptions, type RuleProps } from './rule-options.tsx';
import './rules.css';

const SEVERITIES = [
  { value: 'error', label: 'Stops a save' },
  { value: 'warning', label: 'Only warns' },
] as const;

/** One way to go on after "Each feature". */
interface Phrase {
  readonly value: string;
  readonly label: string;
  readonly type: RuleType;
  /** The layers that it may end with, if it ends with one. */
  readonly partners?: readonly Layer[];
}

function phrasesFor(layer: Layer, layers: readonly Layer[]): Phrase[] {
  return typesFor(layer).flatMap((type) => {
    const { alone, before } = RULE_PHRASES[type];
    const partners = partnersFor(type, layer, layers);
    return [
      ...(alone ? [{ value: type, label: alone, type }] : []),
      ...(before && partners.length > 0 ? [{ value: `${type} of`, label: before, type, partners }] : []),
    ];
  });
}

function RuleRow({ layer, rule, onRule, onRemove }: RuleProps & { onRemove(): void }): VNode {
  const phrases = phrasesFor(layer, useWorkspace().editor.project.layers.value);
  const spansLayers = rule.layer !== undefined && rule.layer !== layer.id;
  const value = spansLayers ? `${rule.type} of` : rule.type;
  const partners = phrases.find((phrase) => phrase.value === value)?.partners;
  const [isOpen, setOpen] = useState(
    [rule.filter, rule.tolerance, rule.upTo, rule.allowHoles].some((each) => each !== undefined),
  );
  const choose = (chosen: string): void => {
    const { type, partners: own } = phrases.find((phrase) => phrase.value === chosen) as Phrase;
    const { options = [] } = RULE_FACTS[type];
    const other = own && (own.find(({ id }) => id === rule.layer) ?? own[0]).id;
    onRule({
      ...rule,
      type,
      layer: other,
      upTo: undefined,
      allowHoles: options.includes('allowHoles') ? rule.allowHoles : undefined,
    });
  };
  return (
    <li class="entry stack">
      <div class="row wrap rule-sentence">
        <span>Each feature</span>
        <Select aria-label="Rule" value={value} choices={phrases} onValue={choose} />
        {partners && (
          <Select
            aria-label="Other layer"
            value={rule.layer ?? ''}
            choices={partners.map(({ id, name }) => ({ value: id, label: name }))}
            onValue={(other) => onRule({ ...rule, layer: other })}
          />
        )}
        <span class="grow" />
        <Select
          aria-label="Severity"
          value={rule.severity ?? 'error'}
          choices={SEVERITIES}
          onValue={(severity) => onRule({ ...rule, severity })}
        />
        <IconButton
          icon="sliders-horizontal"
          label="Tolerance and filter"
          small
          pressed={isOpen}
          onClick={({ currentTarget }) => {
            const broken = brokenInput(currentTarget.closest('li'));
            // Folding it away would drop what was typed.
            if (broken) broken.focus();
            else setOpen(!isOpen);
          }}
        />
        <IconButton icon="x" label="Remove the rule" small onClick={onRemove} />
      </div>
      {isOpen && <RuleOptions layer={layer} rule={rule} onRule={onRule} />}
      <BreachCount layer={layer} rule={rule} />
    </li>
  );
}

interface RuleListProps {
  readonly layer: Layer;
  readonly rules: readonly Rule[];
  /** Without it they are only shown. */
  onRules?(rules: readonly Rule[]): void;
}

export function RuleList({ layer, rules, onRules }: RuleListProps): VNode {
  const layers = useWorkspace().editor.project.layers.value;
  // Rows keep their place in the page while their rules change, and with that their ids.
  const [keys, setKeys] = useState(rules.map((_, at) => at));
  if (!onRules) {
    return (
      <ul class="stack" aria-label="Rules">
        {rules.length === 0 && <li class="soft">This layer has no rules.</li>}
        {rules.map((rule) => (
          <li key={rule.id}>
            {ruleSentence(rule, layer.id, layers)}{' '}
            {rule.severity === 'warning' && <span class="soft">Only warns.</span>}
          </li>
        ))}
      </ul>
    );
  }
  const has = ({ type, layer: other }: NewRule): boolean =>
    rules.some((rule) => rule.type === type && rule.layer === other && !rule.filter);
  const add = (added: readonly NewRule[]): void => {
    setKeys([...keys, ...added.map((_, at) => Math.max(-1, ...keys) + 1 + at)]);
    const all = [...rules];
    for (const rule of added) all.push(withId(rule, all));
    onRules(all);
  };
  /** A saved rule keeps its id for as long as it is the same rule, since scripts and the history know it by that. */
  const change = (at: number, rule: Rule): void => {
    const isSame = rule.type === rules[at].type && rule.layer === rules[at].layer;
    onRules(rules.with(at, isSame ? rule : withId(rule, rules.toSpliced(at, 1))));
  };
  const remove = (at: number): void => {
    setKeys(keys.toSpliced(at, 1));
    onRules(rules.toSpliced(at, 1));
  };
  const candidates = phrasesFor(layer, layers).map(({ type, partners }) => ({ type, layer: partners?.[0].id }));
  return (
    <>
      <ul class="entries stack" aria-label="Rules">
        {rules.map((rule, at) => (
          <RuleRow
            key={keys[at]}
            layer={layer}
            rule={rule}
            onRule={(next) => change(at, next)}
            onRemove={() => remove(at)}
          />
        ))}
      </ul>
      <div class="row wrap">
        <Button icon="plus" onClick={() => add([candidates.find((each) => !has(each)) ?? candidates[0]])}>
          Add a rule
        </Button>
        {presetsFor(layer)
          .filter((preset) => !preset.rules.every(has))
          .map(({ name, rules: own }) => (
            <Button key={name} kind="quiet" onClick={() => add(own.filter((rule) => !has(rule)))}>
              Add the rules of a {name.toLowerCase()}
            </Button>
          ))}
      </div>
    </>
  );
}
