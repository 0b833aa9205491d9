import { z } from 'zod';

export const nothing = z.strictObject({});
export const name = z.string().min(1).max(1024);
/** A file as the main process has named it. Whether the window may reach it is for `FileAccess` to say. */
export const filePath = z.string().min(1).max(32_768);
export const word = z.int().min(0).max(0xffffffff);
export const byte = z.int().min(0).max(255);
export const seconds = z.number().min(0).max(1e12);
export const bytes = (limit: number) =>
  z.instanceof(Uint8Array).refine(({ length }) => length <= limit, 'Too many bytes');
