import path from 'node:path';
import { BrowserWindow, nativeImage, nativeTheme, screen } from 'electron';
import { type Appearance, themeChoice } from '../protocol/shell-requests';
import { builtPaths } from '../services/create-workbench';
import type { Settings } from '../services/shell/settings';
import { type Placement, placeWindow, smallest } from './placement';

/** Opens the window where it was left, and follows it from there. */
export async function createWindow(settings: Settings): Promise<BrowserWindow> {
  const { theme, placement } = await settings.general();
  nativeTheme.themeSource = themeChoice.catch('system').parse(theme);
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const { bounds, maximised } = placeWindow(placement, screens);
  const window = new BrowserWindow({
    title: 'Tailchain',
    icon: nativeImage.createFromPath(path.join(__dirname, '../../resources/icons/icon.png')),
    ...bounds,
    minWidth: smallest.width,
    minHeight: smallest.height,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101318' : '#e9ecf0',
    webPreferences: {
      preload: builtPaths.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximised) window.maximize();

  function remember() {
    if (window.isFullScreen() || window.isMinimized()) return;
    void settings.set('placement', {
      ...window.getNormalBounds(),
      maximised: window.isMaximized(),
    } satisfies Placement);
  }
  window.on('resize', remember).on('move', remember).on('close', remember);
  return window;
}

/** Returns the function that makes the window look as the page asks. */
export function dresser(window: BrowserWindow): (appearance: Appearance) => void {
  /** How the window was, while it is presenting. */
  let before: { fullScreen: boolean } | undefined;
  return ({ theme, zoom, presenting }) => {
    nativeTheme.themeSource = theme;
    window.webContents.setZoomFactor(zoom);
    if (presenting === (before !== undefined)) return;
    const fullScreen = before?.fullScreen ?? true;
    before = presenting ? { fullScreen: window.isFullScreen() } : undefined;
    window.setFullScreen(fullScreen);
    window.setMenuBarVisibility(!presenting);
  };
}
