<script lang="ts">
  import logo from '../shell/logo.svg';
  import { app } from '../state/app.svelte';
</script>

<p>
  <img src={logo} alt="" width="48" height="48" />
  A Cortex-M4F emulator and IDE that shows where every cycle goes. It works offline, and sends nothing anywhere.
</p>
{#await app.request('shell.about', {}) then about}
  <dl>
    <dt>Version</dt>
    <dd>{about?.version}</dd>
    <dt>Runs on</dt>
    <dd>{about?.runtime}</dd>
    <dt>Settings</dt>
    <dd>{about?.dataFolder}</dd>
    <dt>Licence</dt>
    <dd>MIT</dd>
  </dl>
{/await}

<style>
  p {
    display: flex;
    align-items: center;
    gap: 14px;
    margin: 4px 0 16px;
  }

  dl {
    display: grid;
    grid-template-columns: 48px 1fr;
    gap: 6px 14px;
    margin: 0;
  }

  dt {
    color: var(--muted);
    white-space: nowrap;
  }

  dd {
    margin: 0;
    overflow-wrap: anywhere;
  }
</style>
