import type { Attachment } from 'svelte/attachments';

/** Lets the arrow keys go up and down a list of the elements that `selector` matches. */
export function arrowKeys(selector: string): Attachment<HTMLElement> {
  return (list) =>
    list.addEventListener('keydown', (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      const stops = [...list.querySelectorAll<HTMLElement>(selector)];
      stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
    });
}
