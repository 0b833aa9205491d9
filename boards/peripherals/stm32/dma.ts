import type { BusMaster } from '../../wiring/bus-master';
import { peripheral } from '../peripheral';
import { DMA_LAYOUT, flagShift, streamRegisters, STREAMS } from './dma-layout';
import { DmaStream } from './dma-stream';
import { BLOCK_SIZE } from './fields';

const CHANNELS = 8;
const APB1 = { base: 0x4000_0000, end: 0x4000_8000 };

function withinApb1(bus: BusMaster): BusMaster {
  const reaches = (address: number) => address >= APB1.base && address < APB1.end;
  return {
    read: (address, size) => (reaches(address) ? bus.read(address, size) : undefined),
    write: (address, size, value) => reaches(address) && bus.write(address, size, value),
  };
}

const dma = (peripheralPortOn: (bus: BusMaster) => BusMaster) =>
  peripheral(
    {
      title: 'DMA controller',
      size: BLOCK_SIZE,
      irqs: Array.from({ length: STREAMS }, (_, stream) => `stream ${stream}`),
      registers: DMA_LAYOUT,
    },
    (r, context) => {
      const { name, state, clock, irqs } = context;
      /** The stream that has the peripheral port, or -1, and how many items its turn is for. */
      const arbiter = state.record(`${name}.arbiter`, { granted: -1, items: 0 });

      /** Among equal priorities, the lowest number wins. */
      const mostUrgent = () => {
        let winner = -1;
        for (let index = 0; index < STREAMS; index++) {
          if (streams[index].ready && (winner < 0 || streams[index].priority > streams[winner].priority))
            winner = index;
        }
        return winner;
      };
      // A copy takes many items in a turn only to save events, and gives way after the burst in hand.
      const shortenTurn = ({ burstItems, itemTicks }: DmaStream) => {
        if (arbiter.items <= burstItems || turnEnd.tick === Infinity || mostUrgent() === arbiter.granted) return;
        const unbegun = Math.min(arbiter.items - 1, Math.floor((turnEnd.tick - clock.now()) / itemTicks));
        const kept = Math.min(arbiter.items, burstItems * Math.ceil((arbiter.items - unbegun) / burstItems));
        turnEnd.at(turnEnd.tick - (arbiter.items - kept) * itemTicks);
        arbiter.items = kept;
      };
      const arbitrate = () => {
        if (arbiter.granted >= 0) return shortenTurn(streams[arbiter.granted]);
        arbiter.granted = mostUrgent();
        if (arbiter.granted < 0) return;
        const { turnItems, itemTicks } = streams[arbiter.granted];
        arbiter.items = turnItems;
        turnEnd.after(turnItems * itemTicks);
      };
      const turnEnd = clock.alarm(`${name}.turn`, () => {
        if (streams[arbiter.granted].ready) streams[arbiter.granted].serve(arbiter.items);
        arbiter.granted = -1;
        arbitrate();
      });

      const wired = context.dmaRequests();
      const peripheralPort = peripheralPortOn(context.busMaster);
      const streams: DmaStream[] = irqs.map((irq, index) => {
        const requests = Array.from({ length: CHANNELS }, (_, channel) =>
          wired.filter((wire) => wire.stream === index && wire.channel === channel).map(({ request }) => request),
        );
        const wiring = { peripheralPort, requests, irq, wake: arbitrate };
        return new DmaStream(index, streamRegisters(r, index), wiring, context);
      });

      for (const [status, clear, group] of [
        [r.LISR, r.LIFCR, streams.slice(0, 4)],
        [r.HISR, r.HIFCR, streams.slice(4)],
      ] as const) {
        status.bind({ read: () => group.reduce((all, { flags }, index) => all | (flags << flagShift(index)), 0) });
        status.holdsSteady();
        clear.bind({ write: (mask) => group.forEach((stream, index) => stream.clearFlags(mask >>> flagShift(index))) });
      }
    },
  );

/** DMA1's peripheral port is wired to APB1 alone, which is why it cannot copy within memory. */
export const stm32Dma1 = dma(withinApb1);
export const stm32Dma2 = dma((bus) => bus);
