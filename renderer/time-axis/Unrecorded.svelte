<!-- @component Hatches the first `share` of a plot, of which there is no record, and says so if there is room. -->
<script lang="ts">
  let { share, pixels, text }: { share: number; pixels: number; text: string } = $props();

  const pixelsPerLetter = 7;
</script>

{#if share > 0.005}
  <p style:width="{100 * share}%">{share * pixels > pixelsPerLetter * text.length ? text : ''}</p>
{/if}

<style>
  p {
    position: absolute;
    inset: 0;
    display: grid;
    place-items: center;
    margin: 0;
    background: repeating-linear-gradient(135deg, var(--hover) 0 2px, transparent 2px 7px);
    font-size: 11px;
    pointer-events: none;
  }
</style>
