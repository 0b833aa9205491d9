import { demangleCpp } from './cpp';
import { UNREADABLE } from './name-reader';
import { demangleLegacyRust, demangleRust } from './rust';

/** A C++ or Rust symbol as its source names it, without parameters or hashes. Any other comes back as it is. */
export function demangle(name: string): string {
  try {
    if (name.startsWith('_R')) return demangleRust(name);
    if (name.startsWith('_Z')) return demangleLegacyRust(name) ?? demangleCpp(name);
  } catch (error) {
    if (error !== UNREADABLE) throw error;
  }
  return name;
}
