import type { Attachment } from 'svelte/attachments';

const focusable = ':is(button, input, select, textarea, summary, a[href], [tabindex]):not(:disabled, [tabindex="-1"])';

/** The browser would let Tab leave the page from either end of a dialog. */
function wrapFocus(dialog: HTMLElement, event: KeyboardEvent): void {
  const stops = [...dialog.querySelectorAll<HTMLElement>(focusable)].filter((stop) => stop.offsetParent);
  if (event.shiftKey) stops.reverse();
  if (event.key !== 'Tab' || document.activeElement !== stops.at(-1)) return;
  event.preventDefault();
  stops[0].focus();
}

/** Shows a dialog, keeps the focus in it, and gives the focus back afterwards. Escape calls `dismiss`. */
export function modal(dismiss: () => void): Attachment<HTMLDialogElement> {
  return (dialog) => {
    const opener = document.activeElement;
    dialog.addEventListener('keydown', (event) => wrapFocus(dialog, event));
    dialog.addEventListener('cancel', (event) => {
      // A file input's own `cancel` bubbles to here.
      if (event.target !== dialog) return;
      event.preventDefault();
      dismiss();
    });
    dialog.showModal();
    return () => {
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  };
}
