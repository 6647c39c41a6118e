import type { ComponentType, VNode } from 'preact';
import { Await } from './states.tsx';
import { useLoad } from './use-async.ts';

/** A component whose code is fetched when it is first shown. */
export function onDemand<P extends object>(load: () => Promise<ComponentType<P>>): (props: P) => VNode {
  return (props) => {
    const loaded = useLoad(async () => ({ Loaded: await load() }), []);
    return <Await loaded={loaded}>{({ Loaded }) => <Loaded {...props} />}</Await>;
  };
}
