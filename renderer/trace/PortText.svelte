<script lang="ts">
  let { label, text }: { label: string; text: string } = $props();

  // Colours and cursor moves are for a terminal, which the Console is.
  // eslint-disable-next-line no-control-regex
  const plain = $derived(text.replace(/\x1b\[[\d;?]*[A-Za-z]|\r/g, ''));
  let following = true;

  function follow(box: HTMLElement) {
    void plain;
    if (following) box.scrollTop = box.scrollHeight;
  }
</script>

<div
  class="mono"
  role="log"
  aria-label={label}
  aria-live="off"
  {@attach follow}
  onscroll={({ currentTarget: box }) => (following = box.scrollHeight - box.scrollTop - box.clientHeight < 4)}
>
  {plain}
</div>

<style>
  div {
    padding: 4px 8px;
    overflow-y: auto;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
