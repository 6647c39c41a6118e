import type { VNode } from 'preact';
import { TextInput } from '../../ui/inputs.tsx';

export function NewPasswordInput(props: { value: string; onValue(text: string): void }): VNode {
  return <TextInput type="password" autocomplete="new-password" required minLength={8} {...props} />;
}
