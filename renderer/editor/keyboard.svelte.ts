const fields = 'textarea, input:not([type=checkbox], [type=radio], [type=range], [type=button])';

class Keyboard {
  /** Whether the console or a form field has it. A modal dialog gets every key anyway, and may list the shortcuts. */
  inField = $state(false);

  /** Focus also moves while the page is being updated, when state must not change. */
  look(): void {
    queueMicrotask(() => {
      const focused = document.activeElement;
      this.inField = focused !== null && focused.matches(fields) && !focused.closest('dialog');
    });
  }
}

export const keyboard = new Keyboard();
