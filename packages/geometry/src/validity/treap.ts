/** Stands for no node, and for the empty tree. */
export const NONE = -1;

/**
 * Ordered lists of the numbers below `size`, which split and join in logarithmic time. A list is known by its root.
 * The order is the caller's: there are no keys.
 */
export class Treap {
  /** What the latest `split` put before and after its equal nodes. */
  low = NONE;
  high = NONE;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  /** Random, which keeps the tree shallow. */
  private readonly priority: Float32Array;

  constructor(size: number) {
    this.left = new Int32Array(size).fill(NONE);
    this.right = new Int32Array(size).fill(NONE);
    this.priority = new Float32Array(size).map(Math.random);
  }

  join(low: number, high: number): number {
    if (low === NONE || high === NONE) return Math.max(low, high);
    if (this.priority[low] > this.priority[high]) {
      this.right[low] = this.join(this.right[low], high);
      return low;
    }
    this.left[high] = this.join(low, this.left[high]);
    return high;
  }

  /** Nodes go into `low` where `compare` is negative and `high` where positive. The rest go, in order, into `equal`. */
  split(node: number, compare: (node: number) => number, equal: number[]): void {
    if (node === NONE) {
      this.low = this.high = NONE;
      return;
    }
    const order = compare(node);
    this.split(order < 0 ? this.right[node] : this.left[node], compare, equal);
    if (order < 0) {
      this.right[node] = this.low;
      this.low = node;
    } else if (order > 0) {
      this.left[node] = this.high;
      this.high = node;
    } else {
      const { low } = this;
      equal.push(node);
      this.split(this.right[node], compare, equal);
      this.left[node] = this.right[node] = NONE;
      this.low = low;
    }
  }

  outermost(root: number, end: 'first' | 'last'): number {
    const children = end === 'first' ? this.left : this.right;
    let node = root;
    while (node !== NONE && children[node] !== NONE) node = children[node];
    return node;
  }
}
