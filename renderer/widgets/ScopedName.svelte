<!-- @component A name such as `motor::Driver::start`. Short of room, its scope gives way before its last part does. -->
<script lang="ts">
  let { name }: { name: string } = $props();

  const [, scope, rest] = $derived(/^(.+(?=::\w+'?$))?(.*)/s.exec(name)!);
</script>

<span class="whole">
  {#if scope}<span class="scope truncate">{scope}</span>{/if}<span class="truncate">{rest}</span>
</span>

<style>
  .whole {
    display: flex;
    min-width: 0;
  }

  .scope {
    flex-shrink: 10000;
    min-width: 2ch;
    color: var(--muted);
  }
</style>
