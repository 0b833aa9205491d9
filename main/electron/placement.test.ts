import { expect, it } from 'vitest';
import { placeWindow } from './placement';

const main = { x: 0, y: 0, width: 1920, height: 1040 };
const left = { x: -1280, y: 0, width: 1280, height: 720 };

it.each([undefined, 'junk', { x: 1 }])('starts at 1440 × 900 from %j, or fills a smaller screen', (saved) => {
  expect(placeWindow(saved, [main])).toMatchObject({ bounds: { width: 1440, height: 900 }, maximised: false });
  expect(placeWindow(saved, [left])).toMatchObject({ bounds: { width: 1280 }, maximised: true });
});

it('goes back to its screen, or to the main one if that has gone', () => {
  const bounds = { x: -1200, y: 20, width: 1000, height: 650 };
  expect(placeWindow({ ...bounds, maximised: true }, [main, left])).toEqual({ bounds, maximised: true });
  expect(placeWindow({ ...bounds, maximised: false }, [main]).bounds).toEqual({ ...bounds, x: 0 });
});

it('shrinks to a screen that has shrunk', () => {
  expect(placeWindow({ x: 100, y: 100, width: 3000, height: 2000, maximised: false }, [main]).bounds).toEqual(main);
});
