import { roundingReach } from '@metes/edits/coincidence';
import { toleranceOf } from '@metes/edits/tolerance';
import {
  type CrsDefinition,
  DEGREE_METRES,
  type Layer,
  metresPerUnit,
  type Rule,
  type Transform,
  unitName,
} from '@metes/model';

/** What rules need to know of a project, apart from features. */
export interface RuleProject {
  readonly layers: readonly Layer[];
  crsOf(layer: Layer): CrsDefinition;
  transform(from: Layer, to: Layer): Transform;
}

/** A rule with its layers. It is judged in the CRS of its own layer. */
export interface Binding {
  readonly rule: Rule;
  readonly layer: Layer;
  /** The layer that it names, or its own. */
  readonly other: Layer;
  readonly geographic: boolean;
  readonly isOtherGeographic: boolean;
  /** That of the rule's sizes, and of those that are shown. */
  readonly unit: string;
  /** One of that `unit`, and one metre, in coordinates. */
  readonly scale: number;
  readonly metre: number;
  /** In coordinates. */
  readonly tolerance: number;
  readonly toOther: Transform;
  readonly fromOther: Transform;
}

export function bind(rule: Rule, layer: Layer, project: RuleProject): Binding {
  const other = project.layers.find(({ id }) => id === rule.layer) ?? layer;
  const crs = project.crsOf(layer);
  const { geographic } = crs;
  const scale = geographic ? 1 / DEGREE_METRES : 1;
  const usual = toleranceOf(layer.precision, geographic).edgeReach;
  const tolerance = rule.tolerance === undefined ? usual : rule.tolerance * scale;
  return {
    rule,
    layer,
    other,
    geographic,
    isOtherGeographic: project.crsOf(other).geographic,
    unit: geographic ? 'm' : unitName(crs),
    scale,
    metre: 1 / metresPerUnit(crs),
    tolerance: Math.max(tolerance, 2 * roundingReach(geographic)),
    toOther: project.transform(layer, other),
    fromOther: project.transform(other, layer),
  };
}
