<script lang="ts">
  import { palette } from './open.svelte';
  import Palette from './Palette.svelte';
</script>

{#if palette.open}<Palette onclose={() => (palette.open = false)} />{/if}
