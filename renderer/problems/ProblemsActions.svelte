<script lang="ts">
  import { problems } from './problems.svelte';
</script>

<button
  class="small-button"
  title="Show all that the build printed"
  aria-pressed={problems.showsOutput}
  onclick={() => (problems.showsOutput = !problems.showsOutput)}
>
  Build output
</button>
