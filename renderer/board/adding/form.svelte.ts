import { app } from '../../state/app.svelte';

class PartForm {
  private readonly place = $derived(app.target?.key);
  /** Opening another project or firmware closes it. */
  open = $derived<boolean | undefined>(void this.place);
}

export const partForm = new PartForm();
