export function focusMap(): void {
  document.querySelector<HTMLElement>('.map')?.focus({ preventScroll: true });
}
