import {join} from 'node:path'

/** A file that ships with vkcli. This module and the bundle in `dist/` both sit one folder below the package's root. */
export function packagePath(...parts: string[]): string {
  return join(import.meta.dirname, '..', ...parts)
}
