import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './theme.css';
import './base.css';
// First, so that it is whole however the folders import one another.
import './shell/contributions';
import { mount } from 'svelte';
import App from './App.svelte';
import { app } from './state/app.svelte';
import { recall } from './state/remembered.svelte';

// The terminal and the charts measure their text once, so the fonts must be there first.
await Promise.allSettled(
  ['Inter Variable', 'JetBrains Mono Variable'].map((name) => document.fonts.load(`12px "${name}"`)),
);
await recall();
mount(App, { target: document.body });
void app.attach();
