/** An ordered list that splits and joins in logarithmic time. The order is the caller's: there are no keys. */
export interface TreapNode<T> {
  left: T | null;
  right: T | null;
  /** Random, which keeps the tree shallow. */
  readonly priority: number;
}

export function join<T extends TreapNode<T>>(low: T | null, high: T | null): T | null {
  if (!low || !high) return low ?? high;
  if (low.priority > high.priority) {
    low.right = join(low.right, high);
    return low;
  }
  high.left = join(low, high.left);
  return high;
}

export interface Split<T> {
  low: T | null;
  high: T | null;
  /** In order, and detached from the tree. */
  readonly equal: T[];
}

/** `compare` is negative for the nodes that go into `low`, and positive for those that go into `high`. */
export function split<T extends TreapNode<T>>(node: T | null, compare: (node: T) => number): Split<T> {
  if (!node) return { low: null, high: null, equal: [] };
  const order = compare(node);
  if (order === 0) {
    const before = split(node.left, compare);
    const after = split(node.right, compare);
    node.left = node.right = null;
    return { low: before.low, high: after.high, equal: [...before.equal, node, ...after.equal] };
  }
  const result = split(order < 0 ? node.right : node.left, compare);
  if (order < 0) [node.right, result.low] = [result.low, node];
  else [node.left, result.high] = [result.high, node];
  return result;
}

export function outermost<T extends TreapNode<T>>(root: T | null, direction: 'left' | 'right'): T | null {
  let node = root;
  while (node?.[direction]) node = node[direction];
  return node;
}
