import type { NewLayer } from '@metes/api/layers';
import type { DemoProject } from './demo-project.ts';
import { townFeatures } from './town-features.ts';
import type { Use } from './town-lots.ts';
import { toMap } from './town-plan.ts';

const USE_COLOURS: Record<Use, string> = {
  residential: '#e3cfa866',
  commercial: '#e8a59a73',
  civic: '#b9a7dc73',
  park: '#9fd18a8c',
  farmland: '#d5d98f66',
  woodland: '#6fae7a80',
  water: '#7db8e0b3',
};

/** Bottommost first. */
const LAYERS: (NewLayer & { id: keyof ReturnType<typeof townFeatures> })[] = [
  {
    id: 'landuse',
    name: 'Land use',
    geometryType: 'MULTIPOLYGON',
    fields: [{ name: 'use', type: 'text', values: Object.keys(USE_COLOURS), default: 'residential' }],
    style: {
      type: 'categorized',
      field: 'use',
      symbol: { fill: '#b8b8b866', stroke: '#8f968566', strokePixels: 0.75 },
      classes: Object.entries(USE_COLOURS).map(([value, fill]) => ({ value, symbol: { fill } })),
    },
  },
  {
    id: 'allotments',
    name: 'Allotments',
    geometryType: 'POLYGON',
    fields: [{ name: 'plot', type: 'text' }],
    style: { type: 'single', symbol: { fill: '#8fbf6a73', stroke: '#4f7a35', strokePixels: 1 }, labelField: 'plot' },
  },
  {
    id: 'parcels',
    name: 'Parcels',
    geometryType: 'POLYGON',
    fields: [
      { name: 'number', type: 'text', splitPolicy: 'unset', duplicatePolicy: 'unset' },
      { name: 'address', type: 'text', splitPolicy: 'unset', duplicatePolicy: 'unset' },
      { name: 'owner', type: 'text' },
      { name: 'value', type: 'integer', min: 0, splitPolicy: 'ratio', mergePolicy: 'sum' },
    ],
    style: { type: 'single', symbol: { fill: '#ffffff1a', stroke: '#5c4526', strokePixels: 1 }, labelField: 'number' },
    rules: [
      { id: 'noOverlap', type: 'noOverlap' },
      { id: 'noGaps', type: 'noGaps' },
    ],
  },
  {
    id: 'buildings',
    name: 'Buildings',
    geometryType: 'POLYGON',
    fields: [
      { name: 'kind', type: 'text', values: ['house', 'shed', 'shop', 'school', 'church'], default: 'house' },
      { name: 'storeys', type: 'integer', min: 1, max: 200 },
      { name: 'built', type: 'integer' },
    ],
    style: { type: 'single', symbol: { fill: '#c08a72e6', stroke: '#85553f', strokePixels: 1 } },
    rules: [
      { id: 'noOverlap', type: 'noOverlap' },
      { id: 'within-parcels', type: 'within', layer: 'parcels', severity: 'warning' },
    ],
  },
  {
    id: 'roads',
    name: 'Roads',
    geometryType: 'COMPOUNDCURVE',
    fields: [
      { name: 'name', type: 'text' },
      { name: 'class', type: 'text', values: ['main', 'local'], default: 'local' },
      { name: 'speed_limit', type: 'integer', min: 5, max: 130, default: 30 },
    ],
    style: {
      type: 'categorized',
      field: 'class',
      symbol: { stroke: '#98a1ab', strokePixels: 3 },
      classes: [
        { value: 'main', symbol: { stroke: '#e0a83e', strokePixels: 5 } },
        { value: 'local', symbol: {} },
      ],
      labelField: 'name',
    },
    // A road may be a dead end, but not miss another by a step.
    rules: [
      { id: 'noDangles', type: 'noDangles', upTo: 2 },
      { id: 'noDuplicates', type: 'noDuplicates' },
    ],
  },
  {
    id: 'marks',
    name: 'Survey marks',
    geometryType: 'POINT Z',
    readOnly: true,
    fields: [{ name: 'name', type: 'text' }],
    style: {
      type: 'single',
      symbol: { marker: 'triangle', markerPixels: 11, fill: '#3d5a98', stroke: '#ffffff', strokePixels: 1 },
    },
  },
  {
    id: 'hydrants',
    name: 'Hydrants',
    geometryType: 'POINT',
    fields: [
      { name: 'code', type: 'text', unique: true, duplicatePolicy: 'unset' },
      { name: 'flow_l_min', type: 'integer', min: 0 },
      { name: 'rotation', type: 'real', default: 0 },
      { name: 'in_service', type: 'boolean', default: true },
      { name: 'offset', type: 'text' },
    ],
    style: {
      type: 'single',
      symbol: { marker: 'arrow', markerPixels: 13, fill: '#d6453d', stroke: '#ffffff', strokePixels: 1 },
      rotationField: 'rotation',
      offsetField: 'offset',
    },
  },
  {
    id: 'inspections',
    name: 'Hydrant inspections',
    geometryType: null,
    fields: [
      { name: 'hydrant', type: 'integer', required: true, references: 'hydrants' },
      { name: 'date', type: 'date', required: true },
      { name: 'passed', type: 'boolean', default: true },
      { name: 'notes', type: 'text' },
    ],
  },
];

export function townProject(): DemoProject {
  const features = townFeatures();
  return {
    id: 'town',
    name: 'Alderbrook',
    crs: 'EPSG:25832',
    settings: { layer: 'parcels', view: { center: toMap([240, 105]), resolution: 0.75 } },
    source: 'Load an invented town',
    layers: LAYERS.map((layer) => ({ ...layer, features: features[layer.id] })),
  };
}
