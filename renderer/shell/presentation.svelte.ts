import { isDesktop } from '../connection/connect';

/** The board and the charts on the whole screen, for a projector. */
class Presentation {
  on = $state(false);

  enter(): void {
    this.on = true;
    // The desktop app's window does this for itself. A browser may refuse, and the layout is of use even so.
    if (!isDesktop()) document.documentElement.requestFullscreen().catch(() => {});
  }

  leave(): void {
    this.on = false;
    if (document.fullscreenElement) void document.exitFullscreen();
  }
}

export const presentation = new Presentation();
