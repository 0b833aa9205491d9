import { version } from '../../../package.json';
import type { Handlers } from '../../protocol/bridge';
import type { shellRequests } from '../../protocol/shell-requests';
import type { ServiceContext } from '../context';
import { Settings } from './settings';

function describeRuntime({ electron, chrome, node } = process.versions): string {
  const engines = electron ? [`Electron ${electron}`, `Chromium ${chrome}`] : [];
  return [...engines, `Node ${node}`, `${process.platform} ${process.arch}`].join(', ');
}

/** Settings, the native window's menus and looks, and news of the app's own troubles. */
export class ShellService {
  readonly settings: Settings;
  /** Problems wait here while no page is listening. */
  private untold: string[] | undefined = [];

  readonly handlers: Handlers<typeof shellRequests> = {
    'settings.read': async () => {
      this.untold ??= [];
      const places = await this.settings.all();
      const problems = this.untold ?? [];
      this.untold = undefined;
      return { places, problems };
    },
    'settings.write': ({ place, key, json }) => {
      const value: unknown = json === undefined ? undefined : JSON.parse(json);
      return place === '' ? this.settings.set(key, value) : this.settings.setAt(place, key, value);
    },
    'shell.menus': (menus) => this.context.client()?.showMenus?.(menus),
    'shell.appearance': (appearance) => this.context.client()?.setAppearance?.(appearance),
    'shell.about': () => ({ version, runtime: describeRuntime(), dataFolder: this.context.store.folder }),
  };

  constructor(private readonly context: ServiceContext) {
    this.settings = new Settings(context.store);
    context.store.onProblem = (text) => this.tell(text);
  }

  /** The page is about to be loaded again, and will be told why. */
  pageDied(cause: string): void {
    (this.untold ??= []).push(`The window stopped (${cause}) and has been loaded again. The run was not disturbed.`);
  }

  async close(): Promise<void> {
    await this.context.store.close();
  }

  private tell(text: string): void {
    if (this.untold) this.untold.push(text);
    else this.context.client()?.send('shell.problem', { text });
  }
}
