<script lang="ts">
  import { hex, parseWord } from '../format';
  import { nameOf } from '../nvic/explain';
  import { app } from '../state/app.svelte';
  import { trackChanges } from '../state/changes.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Flag from '../widgets/Flag.svelte';
  import RegisterValue from '../widgets/RegisterValue.svelte';

  const general = [...Array.from({ length: 13 }, (_, index) => `R${index}`), 'SP', 'LR', 'PC'];
  const special = [
    { name: 'xPSR', key: 'xpsr', digits: 8 },
    { name: 'MSP', key: 'msp', digits: 8 },
    { name: 'PSP', key: 'psp', digits: 8 },
    { name: 'CONTROL', key: 'control', digits: 2 },
    { name: 'PRIMASK', key: 'primask', digits: 2 },
    { name: 'BASEPRI', key: 'basepri', digits: 2 },
    { name: 'FAULTMASK', key: 'faultmask', digits: 2 },
  ] as const;
  /** From bit 31 down. */
  const flags = Object.entries({ N: 'Negative', Z: 'Zero', C: 'Carry', V: 'Overflow', Q: 'Saturation' });

  const changed = trackChanges(({ core }) => [...core.r, ...special.map(({ key }) => core[key])]);

  function edit(index: number, text: string): boolean {
    const value = parseWord(text);
    if (value !== undefined) void app.request('core.edit', { kind: 'core-register', index, value });
    return value !== undefined;
  }
</script>

{#if app.inspection}
  {@const { core, nvic } = app.inspection}
  {@const handler = nvic.nesting.at(-1)}
  <div class="view">
    <dl>
      {#each general as name, index (name)}
        <dt class="mono">{name}</dt>
        <dd>
          <RegisterValue
            {name}
            text={hex(core.r[index])}
            changed={changed(index)}
            onedit={(text) => edit(index, text)}
          />
        </dd>
      {/each}
    </dl>
    <div class="flags" role="group" aria-label="Condition flags">
      <span>Flags</span>
      {#each flags as [name, meaning], index (name)}
        <Flag {name} {meaning} set={((core.xpsr >>> (31 - index)) & 1) === 1} />
      {/each}
    </div>
    <dl>
      {#each special as { name, key, digits }, index (name)}
        <dt class="mono">{name}</dt>
        <dd class="mono fixed" class:halted={app.halted} class:changed={changed(general.length + index)}>
          {hex(core[key], digits)}
        </dd>
      {/each}
    </dl>
    <dl>
      <dt>Mode</dt>
      <dd class="fixed truncate">{core.mode === 'thread' ? 'Thread' : handler ? nameOf(nvic, handler) : 'Handler'}</dd>
      <dt>Access</dt>
      <dd class="fixed">{core.privileged ? 'Privileged' : 'Unprivileged'}</dd>
    </dl>
  </div>
{:else}
  <Empty>Open firmware to see the core's registers.</Empty>
{/if}

<style>
  .view {
    /* There are 25 rows, and the flags. */
    --row: clamp(13px, (100cqh - 44px) / 25, 22px);
    --value-height: min(var(--row), 17px);
    height: 100%;
    padding: 0 6px 0 10px;
    overflow: auto;
  }

  dl {
    display: grid;
    grid-auto-rows: var(--row);
    grid-template-columns: minmax(0, 1fr) 80px;
    align-items: center;
    margin: 0;
    padding: 3px 0;
    line-height: var(--value-height);
  }

  dl + dl,
  .flags {
    border-top: 1px solid var(--rule);
  }

  dt,
  span {
    color: var(--muted);
  }

  dd {
    display: flex;
    justify-content: flex-end;
    margin: 0;
    text-align: right;
  }

  .fixed {
    padding: 0 4px;
    border-radius: 3px;
  }

  .flags {
    display: flex;
    gap: 2px;
    padding: 4px 4px 0 0;
  }

  span {
    flex: 1;
  }
</style>
