<script lang="ts">
  import { untrack } from 'svelte';
  import { longestExpression } from '../../main/protocol/debug';
  import { parseWord } from '../format';
  import { app } from '../state/app.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { accessNames, trapName } from './describe';
  import { type Trap, type TrapPlace, traps } from './traps.svelte';

  let { trap, onclose }: { trap: Trap; onclose(): void } = $props();

  const first = untrack(() => trap);
  let subject = $state(trapName(first));
  let access = $state(first.kind === 'watch' ? first.access : 'write');
  let condition = $state(first.condition);
  let problem = $state<string>();
  const title = { line: `Breakpoint at ${trapName(first)}`, watch: 'Watchpoint' }[first.kind as string] ?? 'Breakpoint';

  function placeOf(text: string): TrapPlace {
    if (first.kind === 'line') return first;
    if (first.kind === 'watch') return { kind: 'watch', expression: text, access };
    const address = parseWord(text);
    return address === undefined ? { kind: 'function', name: text } : { kind: 'address', address };
  }

  async function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    problem = await app.request('debug.checkCondition', { condition: condition.trim() });
    if (problem !== undefined) return;
    traps.put({ ...placeOf(subject.trim()), id: first.id, enabled: true, condition: condition.trim() });
    onclose();
  }
</script>

<Dialog {title} width={440} {onclose}>
  <form {onsubmit}>
    {#if first.kind !== 'line'}
      <label>
        {first.kind === 'watch' ? 'Variable, expression or address' : 'Function or address'}
        <input
          class="field mono"
          required
          maxlength={longestExpression}
          spellcheck="false"
          placeholder={first.kind === 'watch' ? 'motor.speed, or 0x20000040' : 'SysTick_Handler, or 0x08000130'}
          bind:value={subject}
        />
      </label>
    {/if}
    {#if first.kind === 'watch'}
      <label>
        Stop when it is
        <select class="field" bind:value={access}>
          {#each Object.entries(accessNames) as [value, name] (value)}<option {value}>{name}</option>{/each}
        </select>
      </label>
    {/if}
    <label>
      Condition
      <input
        class="field mono"
        maxlength={longestExpression}
        spellcheck="false"
        placeholder="Always, or such as count > 10"
        aria-invalid={problem !== undefined}
        bind:value={condition}
      />
    </label>
    {#if problem !== undefined}<p role="alert">{problem}</p>{/if}
    <div class="button-row">
      <button class="button" type="button" onclick={onclose}>Cancel</button>
      <button class="button primary">Set</button>
    </div>
  </form>
</Dialog>

<style>
  label {
    display: grid;
    gap: 4px;
    margin-top: 10px;
    color: var(--muted);
  }

  .field {
    color: var(--text);
  }

  p {
    margin: 6px 0 0;
    color: var(--error);
    overflow-wrap: anywhere;
  }
</style>
