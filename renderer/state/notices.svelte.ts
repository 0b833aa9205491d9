import type { Notice } from '../../main/protocol/target';

const maxShown = 3;

/** Messages that stay until they are dismissed, or other firmware is opened. */
class Notices {
  shown = $state.raw<(Notice & { lasting?: boolean })[]>([]);

  add(notice: Notice & { lasting?: boolean }): void {
    this.shown = [...this.shown.filter(({ message }) => message !== notice.message), notice].slice(-maxShown);
  }

  /** A warning about the app itself, which other firmware does not clear. */
  addLasting(message: string): void {
    this.add({ severity: 'warning', message, lasting: true });
  }

  error(message: string): void {
    this.add({ severity: 'error', message });
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }

  clear(): void {
    this.shown = this.shown.filter(({ lasting }) => lasting);
  }
}

export const notices = new Notices();
