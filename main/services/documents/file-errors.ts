import { messageOf } from '../../protocol/result';

const causes: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program is using it',
  EIO: 'the disk reported an error',
  ELOOP: 'its symbolic links go round in a circle',
  ENAMETOOLONG: 'its name is too long',
  ENOTDIR: 'a file is where its folder should be',
};

export const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

/** A clause that says why. `denied` is the one for a lack of permission, whose meaning depends on what was tried. */
export function causeOf(error: unknown, denied: string): string {
  const code = codeOf(error);
  return code === 'EACCES' || code === 'EPERM' ? denied : (causes[code] ?? messageOf(error).replace(/\.$/, ''));
}
