import { expect, test } from 'vitest';
import { categories, grades, gradingOf, rangesOf } from './classify.ts';

const PLAIN = { type: 'single', symbol: {} };
const valuesOf = (...values) => ({ values: values.map((value) => ({ value, count: 1 })) });
const SQUARES = Array.from({ length: 101 }, (_, at) => at * at);
const HAND_SET = { label: 'Mine', hidden: true, symbol: { fill: '#123456c0' } };

function graduated(grading, old = PLAIN) {
  return { ...PLAIN, grading, classes: grades(rangesOf(SQUARES, grading), grading.ramp, old, 'polygon') };
}

function withHandSet(style, at) {
  return { ...style, classes: style.classes.with(at, { ...style.classes[at], ...HAND_SET }) };
}

test('classifying again keeps the categories, and adds new ones in colours of their own', () => {
  const old = withHandSet({ ...PLAIN, classes: categories(valuesOf('b', 'c'), PLAIN, 'polygon') }, 1);
  const classes = categories(valuesOf('a', 'b', 'c', null), old, 'polygon');
  expect(classes.slice(0, 2)).toEqual(old.classes);
  expect(classes.map(({ value }) => value)).toEqual(['b', 'c', 'a', null]);
  expect(new Set(classes.map(({ symbol }) => symbol.fill)).size).toBe(4);
});

test('another method or ramp keeps what was set by hand, and renews the rest', () => {
  const old = withHandSet(graduated({ count: 4, method: 'quantile', ramp: 'Blues' }), 1);
  const grading = { count: 4, method: 'even', ramp: 'Heat' };
  expect(graduated(grading, old)).toEqual(withHandSet(graduated(grading), 1));
});

test('with more classes, it goes to the nearest', () => {
  const old = withHandSet(graduated({ count: 2, method: 'even', ramp: 'Blues' }), 1);
  const grading = { count: 6, method: 'even', ramp: 'Blues' };
  expect(graduated(grading, old)).toEqual(withHandSet(graduated(grading), 4));
});

test.each([
  { count: 7, method: 'even', ramp: 'Heat' },
  { count: 3, method: 'quantile', ramp: 'Blue to red' },
])('a style that does not say how it was graded is read as %j', (grading) => {
  expect(gradingOf({ ...withHandSet(graduated(grading), 0), grading: undefined }, 'polygon')).toEqual(grading);
});
