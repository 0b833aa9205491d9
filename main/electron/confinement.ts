import { app, protocol, session } from 'electron';
import { securityHeaders } from '../services/content-policy';
import type { WindowFile } from '../services/window-files';

const scheme = 'tailchain';
export const windowUrl = `${scheme}://window/`;
/** The one permission that the page has. It cannot read the clipboard. */
const copying = 'clipboard-sanitized-write';

/** Keeps every page where it is. Must run before the app is ready. */
export function confinePages(): void {
  protocol.registerSchemesAsPrivileged([{ scheme, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    // WebRTC is the one way out that a content policy does not cover.
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  });
}

/** Serves the window's own files, and refuses all other requests, downloads and other permissions. */
export function serveOnly(files: Map<string, WindowFile>): void {
  protocol.handle(scheme, ({ url }) => {
    const file = url.startsWith(windowUrl) ? files.get(new URL(url).pathname) : undefined;
    if (!file) return new Response('Not found', { status: 404 });
    return new Response(file.bytes, { headers: { ...securityHeaders(), 'Content-Type': file.type } });
  });

  const browser = session.defaultSession;
  browser.webRequest.onBeforeRequest(({ url }, decide) => {
    decide({ cancel: !url.startsWith(windowUrl) && !url.startsWith('devtools://') });
  });
  browser.setPermissionRequestHandler((_contents, permission, decide) => decide(permission === copying));
  browser.setPermissionCheckHandler((_contents, permission) => permission === copying);
  browser.setDevicePermissionHandler(() => false);
  browser.on('will-download', (event) => event.preventDefault());
  // The spell checker would fetch dictionaries.
  browser.setSpellCheckerEnabled(false);
  browser.setSpellCheckerLanguages([]);
}
