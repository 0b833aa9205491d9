/** Ways to make room in a tab bar, mildest first. dock.css says what each does. */
const squeezes = ['', 'close', 'close icons', 'close icons bare'];

/** Keeps all of a group's tabs in sight as far as it can. Returns a function that stops. */
export function fitTabs(group: HTMLElement): () => void {
  const bar = group.querySelector<HTMLElement>('.dv-tabs-and-actions-container')!;
  let frame = 0;

  function fit() {
    const widthOf = (selector: string) =>
      [...bar.querySelectorAll<HTMLElement>(selector)].reduce((sum, { offsetWidth }) => sum + offsetWidth, 0);
    for (const squeeze of squeezes) {
      bar.dataset.squeeze = squeeze;
      if (widthOf('.dv-tab, .panel-actions') <= bar.clientWidth) break;
    }
  }

  // Fitting changes what is being observed, which an observer's own callback must not do.
  const refit = () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(fit);
  };
  const sizes = new ResizeObserver(refit);
  for (const element of [bar, ...bar.querySelectorAll('.dv-tabs-container, .panel-actions')]) sizes.observe(element);
  const tabs = new MutationObserver(refit);
  tabs.observe(bar.querySelector('.dv-tabs-container')!, {
    childList: true,
    subtree: true,
    attributeFilter: ['aria-selected'],
  });
  return () => {
    cancelAnimationFrame(frame);
    sizes.disconnect();
    tabs.disconnect();
  };
}
