<!-- @component A tab has no close button: every panel is always somewhere. -->
<script lang="ts">
  import type { Panel } from '../shell/contribution-types';
  import Icon, { isIconName } from '../widgets/Icon.svelte';

  let { id, panel }: { id: string; panel: Panel } = $props();
</script>

<span class="tab-icon" title={panel.title}><Icon name={panel.icon ?? (isIconName(id) ? id : 'layout')} /></span>
<span class="tab-title">{panel.title}</span>
