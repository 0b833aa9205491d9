import { onPrivateBus, pieceAddress } from '../memory/default-map';
import { type AccessSize, sizeMask } from '../memory/device';
import { GRANULE_SHIFT, Layout } from '../memory/linear-memory';
import { AccessMode, readBit, writeBit } from '../memory/permissions';
import { Right } from '../system/mpu';
import { openToUnprivileged } from '../system/private-bus';
import { unalignedStall } from '../timing/dynamic';
import { type Core, Setting } from './core';

/** What `tryRead` and `tryWrite` give when they fail. Values that are read are never negative. */
export const MPU_FAULT = -1;
const BUS_FAULT = -2;

/** Bits of `DataAccess.detours`: what kept an access off the fast path. */
export const Detour = { slowPath: 1, unaligned: 2, waitStates: 4, eventful: 8, varied: 16 } as const;

export function swapBytes(value: number, size: AccessSize): number {
  const word = (value << 24) | ((value & 0xff00) << 8) | ((value >>> 8) & 0xff00) | (value >>> 24);
  return word >>> (32 - 8 * size);
}

/** The core's loads and stores: alignment, the MPU, privilege, byte order and the faults that come of them. */
export class DataAccess {
  /** Gathers `Detour` bits until the interpreter takes them, as advice for the translator. */
  detours = 0;
  /** Set while one of the core's stores is on the bus, for a device that must tell them from a debugger's. */
  storingAs: 'privileged' | 'unprivileged' | undefined = undefined;
  private readonly table: Uint8Array;
  private readonly guest: DataView;
  private readonly guestWords: Int32Array;
  private readable = 0;
  private writable = 0;

  constructor(private readonly core: Core) {
    this.table = core.linear.permissions;
    this.guest = core.linear.guest;
    this.guestWords = core.linear.words(Layout.guest, this.guest.byteLength / 4);
  }

  selectMode(): void {
    const { mode, permissions } = this.core;
    const trusted = mode === AccessMode.unprotected || !permissions.stale;
    this.readable = trusted ? readBit(mode) : 0;
    this.writable = trusted ? writeBit(mode) : 0;
  }

  /** Brings the permission bytes up to date for the present mode. */
  refreshPermissions(): void {
    const { mode, permissions } = this.core;
    if (mode === AccessMode.unprotected || !permissions.stale) return;
    permissions.refresh();
    this.selectMode();
  }

  /** The value comes zero-extended, or as a signed word. */
  load(address: number, size: AccessSize): number {
    if ((address & (size - 1)) !== 0 || (this.table[address >>> GRANULE_SHIFT] & this.readable) === 0) {
      return this.loadAs(address, size, this.core.cpu.privileged);
    }
    if (this.core.dataBus.isDraining) this.core.dataBus.awaitBuffer(address, false);
    if (size === 4) return this.guest.getInt32(address, true);
    return size === 2 ? this.guest.getUint16(address, true) : this.guest.getUint8(address);
  }

  store(address: number, size: AccessSize, value: number): void {
    if ((address & (size - 1)) !== 0 || (this.table[address >>> GRANULE_SHIFT] & this.writable) === 0) {
      return this.storeAs(address, size, value, this.core.cpu.privileged);
    }
    if (this.core.dataBus.isDraining) this.core.dataBus.awaitBuffer(address, true);
    if (size === 4) this.guest.setInt32(address, value, true);
    else if (size === 2) this.guest.setInt16(address, value, true);
    else this.guest.setInt8(address, value);
  }

  requireAligned(address: number, size: AccessSize): void {
    if (address & (size - 1)) this.core.faults.abort('UNALIGNED', address);
  }

  loadAs(address: number, size: AccessSize, privileged: boolean): number {
    const { dataBus, mode } = this.core;
    const onlyWaits = mode === AccessMode.unprotected && (address & (size - 1)) === 0 && dataBus.isSlowPage(address);
    if (onlyWaits) this.detours |= Detour.waitStates;
    else this.begin(address, size);
    let value = 0;
    for (let done = 0; done < size;) {
      const piece = pieceSize(address + done, size - done);
      const source = pieceAddress(address >>> 0, done, this.core.options.bitBand);
      if (source !== undefined) dataBus.read(source);
      const result = source === undefined ? BUS_FAULT : this.readPiece(source, piece, privileged);
      if (result < 0) this.fail(result, (address + done) >>> 0, address);
      else value |= result << (8 * done);
      done += piece;
    }
    if (this.core.fpb.patchesLiterals) value = this.core.fpb.patchLiteral(address >>> 0, size, value);
    value = this.inDataOrder(value, size, address) | 0;
    if (this.core.accessWatch.isActive) this.core.accessWatch.report(address >>> 0, size, value, false);
    return value;
  }

  storeAs(address: number, size: AccessSize, value: number, privileged: boolean): void {
    this.begin(address, size);
    const bytes = this.inDataOrder(value & sizeMask(size), size, address);
    for (let done = 0; done < size;) {
      const piece = pieceSize(address + done, size - done);
      const target = (address + done) >>> 0;
      const routed = pieceAddress(address >>> 0, done, this.core.options.bitBand);
      if (routed !== undefined) this.core.dataBus.write(routed, this.isBuffered(target));
      const result =
        routed === undefined ? BUS_FAULT : this.writePiece(routed, piece, bytes >>> (8 * done), privileged);
      if (result === BUS_FAULT && this.isBuffered(target)) this.core.faults.raiseImprecise(target);
      else if (result < 0) this.fail(result, target, address);
      done += piece;
    }
    if (this.core.accessWatch.isActive) this.core.accessWatch.report(address >>> 0, size, value, true);
  }

  /** Aligned words, for the core's own stacking. Gives 0, or the way in which one failed; it raises no fault. */
  tryRead(address: number, words: Int32Array, privileged: boolean): number {
    const { accessWatch, mode } = this.core;
    const protect = mode !== AccessMode.unprotected;
    if (this.allow(readBit(this.modeFor(privileged, protect)), address, words.length)) {
      const { guestWords } = this;
      for (let index = 0; index < words.length; index++) words[index] = guestWords[(address >>> 2) + index];
      return 0;
    }
    for (let index = 0; index < words.length; index++) {
      const at = (address + 4 * index) >>> 0;
      const result = this.readPiece(at, 4, privileged, protect);
      if (result < 0) return result;
      words[index] = this.inDataOrder(result, 4, at);
      if (accessWatch.isActive) accessWatch.report(at, 4, words[index], false);
    }
    return 0;
  }

  /** A vector is fetched like code, so the FPB can patch it and no watch sees it. The MPU does not apply. */
  readVector(original: number): number {
    const address = this.core.fpb.sourceOfCode(original);
    if (this.table[address >>> GRANULE_SHIFT] & readBit(AccessMode.unprotected)) {
      return this.guest.getUint32(address, true);
    }
    const result = this.readPiece(address, 4, true, false);
    return result < 0 ? result : this.inDataOrder(result, 4, address);
  }

  tryWrite(
    address: number,
    words: Int32Array,
    privileged: boolean,
    protect = this.core.mode !== AccessMode.unprotected,
  ) {
    const { accessWatch } = this.core;
    if (this.allow(writeBit(this.modeFor(privileged, protect)), address, words.length)) {
      const { guestWords } = this;
      for (let index = 0; index < words.length; index++) guestWords[(address >>> 2) + index] = words[index];
      return 0;
    }
    for (let index = 0; index < words.length; index++) {
      const at = (address + 4 * index) >>> 0;
      const failure = this.writePiece(at, 4, this.inDataOrder(words[index], 4, at), privileged, protect);
      if (failure) return failure;
      if (accessWatch.isActive) accessWatch.report(at, 4, words[index], true);
    }
    return 0;
  }

  /** The words of guest memory, if so many aligned ones from this address have a fast path and nothing to wait for. */
  directWords(address: number, count: number, writes: boolean): Int32Array | undefined {
    const isDirect = (address & 3) === 0 && this.allow(writes ? this.writable : this.readable, address, count);
    return isDirect && !this.core.dataBus.isDraining ? this.guestWords : undefined;
  }

  private allow(bit: number, address: number, words: number): boolean {
    const { table } = this;
    const last = ((address >>> 2) + words - 1) >>> (GRANULE_SHIFT - 2);
    for (let granule = address >>> GRANULE_SHIFT; granule <= last; granule++) if (!(table[granule] & bit)) return false;
    return true;
  }

  private modeFor(privileged: boolean, protect: boolean): AccessMode {
    if (!protect) return AccessMode.unprotected;
    if (this.core.permissions.stale) this.core.permissions.refresh();
    this.selectMode();
    return privileged ? AccessMode.privileged : AccessMode.unprivileged;
  }

  private begin(address: number, size: AccessSize): void {
    const { core } = this;
    if (address & (size - 1)) {
      if (core.settings & Setting.trapUnaligned) core.faults.abort('UNALIGNED', address);
      core.spend(unalignedStall(address, size), 'lsu');
      this.detours |= Detour.unaligned;
      if (this.table[address >>> GRANULE_SHIFT] & this.writable) return;
    }
    this.detours |= Detour.slowPath;
    // Not for the MPU's own registers: several are written in a row, and only the outcome matters.
    if (!onPrivateBus(address >>> 0)) this.refreshPermissions();
  }

  private inDataOrder(value: number, size: AccessSize, address: number): number {
    return this.core.options.bigEndian && !onPrivateBus(address >>> 0) ? swapBytes(value, size) : value;
  }

  private refusal(address: number, right: number, privileged: boolean, protect: boolean): number {
    if (onPrivateBus(address)) return privileged || openToUnprivileged(this.core, address) ? 0 : BUS_FAULT;
    return protect && (this.core.mpu.rights(address, privileged) & right) === 0 ? MPU_FAULT : 0;
  }

  private readPiece(address: number, size: AccessSize, privileged: boolean, protect = this.core.mode !== 0): number {
    return this.refusal(address, Right.read, privileged, protect) || (this.core.bus.read(address, size) ?? BUS_FAULT);
  }

  private writePiece(
    address: number,
    size: AccessSize,
    value: number,
    privileged: boolean,
    protect = this.core.mode !== 0,
  ) {
    this.storingAs = privileged ? 'privileged' : 'unprivileged';
    const failure =
      this.refusal(address, Right.write, privileged, protect) ||
      (this.core.bus.write(address, size, value) ? 0 : BUS_FAULT);
    this.storingAs = undefined;
    return failure;
  }

  private isBuffered(address: number): boolean {
    const { mode, mpu, scb } = this.core;
    if (onPrivateBus(address)) return false;
    return (mode === AccessMode.unprotected ? undefined : mpu.bufferable(address)) ?? scb.ACTLR.DISDEFWBUF === 0;
  }

  /** MMFAR gets the piece that was refused, and BFAR the address that the instruction asked for. */
  private fail(result: number, piece: number, address: number): void {
    const { core } = this;
    if (result === MPU_FAULT) core.faults.abort('DACCVIOL', piece);
    if (core.scb.CCR.BFHFNMIGN && core.executionPriority() < 0) core.faults.record('PRECISERR', address);
    else core.faults.abort('PRECISERR', address);
  }
}

/** The largest aligned transfer that starts at `address` and fits in what is left. */
function pieceSize(address: number, left: number): AccessSize {
  if (address & 1 || left === 1) return 1;
  return address & 2 || left < 4 ? 2 : 4;
}
