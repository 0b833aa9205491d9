<script lang="ts">
  import { app } from '../state/app.svelte';
  import RegisterValue from '../widgets/RegisterValue.svelte';
  import { fieldsOf, floatText, hexText, widthOf } from './floats';
  import { type FloatRegister, writeRegister, writeTyped } from './registers';

  let { register, bits }: { register: FloatRegister; bits: bigint } = $props();

  const { name, format } = $derived(register);
  const width = $derived(widthOf(format));
  const digits = $derived(bits.toString(2).padStart(width, '0'));
  const { negative, exponent, kind, power, significand } = $derived(fieldsOf(bits, format));
  const scaled = $derived(kind === 'normal' || kind === 'subnormal');
  const fields = $derived([
    { name: 'sign', first: 0, length: 1, caption: negative ? '−' : '+' },
    {
      name: 'exponent',
      first: 1,
      length: format.exponentBits,
      caption: `exp ${exponent}${scaled ? ` → ${power}` : ''}`,
    },
    {
      name: 'fraction',
      first: 1 + format.exponentBits,
      length: format.fractionBits,
      caption: scaled ? `fraction → ${Number(significand.toPrecision(8))}, ${kind}` : kind,
    },
  ]);
  const onedit = (text: string) => writeTyped(register, text);
</script>

<div class="inspector" class:wide={width > 32} role="group" aria-label="Bits of {name}">
  <strong class="mono">{name}</strong>
  <div class="values">
    <RegisterValue name="{name} in decimal" text={floatText(bits, format)} {onedit} />
    <RegisterValue name="{name} in hex" text={hexText(bits, format)} dim {onedit} />
  </div>
  {#each fields as field (field.name)}
    <div
      class="field {field.name}"
      style:flex={field.length}
      title={field.caption}
      role="group"
      aria-label={field.name}
    >
      <div class="bits">
        {#each { length: field.length }, offset (offset)}
          {@const digit = digits[field.first + offset]}
          {@const bit = width - 1 - field.first - offset}
          <!-- Left out of the tab order: the hex value makes the same edits from the keyboard. -->
          <button
            tabindex="-1"
            aria-label="Bit {bit}"
            aria-pressed={digit === '1'}
            disabled={!app.halted}
            onclick={() => writeRegister(register, bits ^ (1n << BigInt(bit)))}
          >
            {digit}
          </button>
        {/each}
      </div>
      <span>{field.caption}</span>
    </div>
  {/each}
</div>

<style>
  .inspector {
    display: flex;
    align-items: center;
    gap: 4px;
    padding: 2px 10px;
    border-top: 1px solid var(--rule);
  }

  strong {
    width: 24px;
    color: var(--accent);
  }

  .values {
    display: grid;
    width: 114px;
    margin-right: 4px;
  }

  .wide .values {
    width: 176px;
  }

  .field {
    --tint: var(--cause-first);
    min-width: 0;
    white-space: nowrap;
  }

  .sign {
    --tint: var(--cause-exception);
    min-width: 9px;
  }

  .exponent {
    --tint: var(--cause-cpi);
    min-width: 84px;
  }

  .bits {
    display: flex;
    border-bottom: 2px solid var(--tint);
    background: color-mix(in srgb, var(--tint) 12%, transparent);
  }

  button {
    flex: 1;
    min-width: 0;
    color: var(--faint);
    font: 11px/16px var(--mono);
  }

  .wide button {
    font-size: 8.5px;
  }

  button[aria-pressed='true'] {
    background: color-mix(in srgb, var(--tint) 32%, transparent);
    color: var(--text);
  }

  span {
    display: flex;
    justify-content: center;
    color: var(--muted);
    font-size: 10.5px;
  }

  /* One line, so that all the registers stay in sight. The captions are still there as tooltips. */
  @container (max-height: 185px) {
    span {
      display: none;
    }

    .values {
      grid-template-columns: 3fr 2.6fr;
      width: 184px;
    }

    .wide .values {
      grid-template-columns: none;
    }

    .exponent {
      min-width: 0;
    }
  }

  @container (max-width: 480px) {
    .field {
      display: none;
    }
  }
</style>
