import { expect, it } from 'vitest';
import { TraceLog } from './trace-log';

function logOf(positions: number[], log = new TraceLog(4)): TraceLog {
  for (const position of positions) log.add(position, position, 0, position, 0);
  return log;
}
const cyclesIn = (log: TraceLog) => log.read(10).entries.map(({ cycle }) => cycle);

it('keeps the latest entries, by their numbers', () => {
  const log = logOf([10, 20, 30, 40, 50, 60]);
  expect([log.first, log.end, cyclesIn(log)]).toEqual([2, 6, [30, 40, 50, 60]]);
  expect(log.read(2, 3)).toMatchObject({ from: 3, entries: [{ cycle: 40 }, { cycle: 50 }] });
  expect(log.read(1, 0).from).toBe(2);
});

it('goes back, even beyond what it has kept, and then records afresh', () => {
  const log = logOf([10, 20, 30, 40, 50]);
  log.dropAfter(30);
  expect(cyclesIn(logOf([35], log))).toEqual([20, 30, 35]);
  log.dropAfter(5);
  expect(cyclesIn(logOf([10], log))).toEqual([10]);
});
