<script lang="ts">
  import { app } from '../state/app.svelte';
  import { trackChanges } from '../state/changes.svelte';
  import Empty from '../widgets/Empty.svelte';
  import RegisterValue from '../widgets/RegisterValue.svelte';
  import FloatInspector from './FloatInspector.svelte';
  import { floatText, hexText, single } from './floats';
  import FpuControl from './FpuControl.svelte';
  import { numberFormat } from './options';
  import { readRegister, registerPairs, writeTyped } from './registers';

  const cellLength = 11;

  const fpu = $derived(app.inspection?.fpu);
  const changed = trackChanges(({ fpu }) => fpu.s);
  let selected = $state.raw(registerPairs[0].halves[0]);
</script>

{#if fpu?.present}
  <div class="view">
    <div class="registers">
      {#each registerPairs as { whole, halves } (whole.name)}
        <div class="pair" role="group" aria-label={whole.name}>
          <button
            class="whole mono"
            class:selected={selected === whole}
            title="Inspect {halves[1].name}:{halves[0].name} as a double"
            onclick={() => (selected = whole)}
          >
            {whole.name}
          </button>
          {#each halves as register (register.name)}
            {@const bits = readRegister(register, fpu.s)}
            {@const asFloat = numberFormat.value === 'float'}
            <span class="mono" class:selected={selected === register}>{register.name}</span>
            <RegisterValue
              name={register.name}
              text={asFloat ? floatText(bits, single, cellLength) : hexText(bits, single)}
              exact={asFloat ? floatText(bits, single) : undefined}
              changed={changed(register.words[0])}
              dim={bits === 0n}
              onedit={(text) => writeTyped(register, text)}
              onselect={() => (selected = register)}
            />
          {/each}
        </div>
      {/each}
    </div>
    <FloatInspector register={selected} bits={readRegister(selected, fpu.s)} />
    <FpuControl {fpu} />
  </div>
{:else if fpu}
  <Empty>This board's core has no FPU. Choose another board to use floating-point instructions.</Empty>
{:else}
  <Empty>Open firmware or choose an example to watch its floating-point registers.</Empty>
{/if}

<style>
  .view {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  .registers {
    display: grid;
    flex: 1;
    grid-auto-flow: column;
    grid-template: repeat(8, minmax(var(--value-height, 17px), 28px)) / 1fr 1fr;
    column-gap: 12px;
    min-height: 0;
    padding: 3px 6px;
    overflow: auto;
  }

  @container (max-width: 440px) {
    .registers {
      grid-template: repeat(16, minmax(var(--value-height, 17px), 28px)) / 1fr;
    }
  }

  @container (max-height: 210px) {
    .view {
      --value-height: 14px;
    }

    .registers {
      padding-block: 2px;
    }
  }

  @container (max-width: 570px) {
    .registers {
      column-gap: 0;
      padding-inline: 0 2px;
    }

    .registers :global(.mono:not(.whole)) {
      font-size: 11px;
    }
  }

  .pair {
    display: grid;
    grid-template-columns: 28px repeat(2, 29px minmax(0, 1fr));
    align-items: center;
  }

  .whole {
    border-right: 1px solid var(--border);
    color: var(--faint);
    font-size: 10px;
    line-height: 12px;
  }

  .whole:hover {
    color: var(--text);
  }

  span {
    padding-right: 2px;
    color: var(--muted);
    line-height: 1;
    text-align: right;
  }

  .selected {
    color: var(--accent);
    font-weight: 700;
  }
</style>
