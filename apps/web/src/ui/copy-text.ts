/** Also on plain HTTP, where browsers offer no `navigator.clipboard`. */
export async function copyText(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('copy', fill, { capture: true });
  const copied = document.execCommand('copy');
  removeEventListener('copy', fill, { capture: true });
  if (!copied) throw new Error('The browser did not allow copying.');
}
