import type {Plugin} from 'esbuild'
import {readFile} from 'node:fs/promises'
import {join} from 'node:path'

/** As TypeScript compiles an import: `const config_1 = require("./config");` */
const COMPILED_IMPORT = /^(?:const|var) (\w+) = ((?:__import\w+\()?require\(["'][^"']+["']\)\)?);$/gm

/** It would create Node's stream as oclif loads. `src/ui/streams.ts` sees to failed writes. */
const STDOUT_LISTENER = /^process\.stdout\.on\('error'.*?^\}\);$/ms

/** Moves each import of a module that TypeScript compiled to CommonJS to its first use. */
export function deferRequires(source: string): string {
  let deferred = source
  for (const [statement, name = '', load = ''] of source.matchAll(COMPILED_IMPORT)) {
    const rest = deferred.replace(statement, '')
    // Passed around whole, a module must be there already.
    if (new RegExp(`(?<![\\w.$'"/-])${name}(?![\\w.])`).test(rest.replaceAll(/^\s*(\/\/|\/?\*).*$/gm, ''))) continue
    deferred = deferred
      .replace(statement, () => `var ${name}; function ${name}$() { return (${name} ??= ${load}); }`)
      .replaceAll(new RegExp(`(?<![\\w.$])${name}\\.(?=\\w)`, 'g'), () => `(${name}$()).`)
  }
  return deferred
}

/**
 * oclif's `Command` imports its plugin loader, help, templates and globbing, and wrap-ansi a table of colours. A plain
 * run uses none of them.
 */
export const lazyRequires: Plugin = {
  name: 'lazy-requires',
  setup(build) {
    build.onLoad({filter: /(@oclif[/\\]core[/\\]lib[/\\].*|wrap-ansi[/\\]index)\.js$/}, async ({path}) => ({
      contents: deferRequires((await readFile(path, 'utf8')).replace(STDOUT_LISTENER, '')),
    }))
    // We decide on colour ourselves, and chalk's own test would load Node's terminal support.
    build.onResolve({filter: /^#supports-color$/}, ({resolveDir}) => ({
      path: join(resolveDir, 'vendor/supports-color/browser.js'),
    }))
  },
}
