import { mostPlots } from '../../main/protocol/values';
import { revealPanel } from '../dock/dock';
import { TimeAxis } from '../time-axis/axis.svelte';
import { rememberedTexts } from '../variables/options.svelte';

export const plotted = rememberedTexts('plots', mostPlots);
export const plotAxis = new TimeAxis();

export function plot(expression: string): void {
  plotted.add(expression, `There are ${mostPlots} plots already. Remove one first.`);
  revealPanel('plots', true);
}
