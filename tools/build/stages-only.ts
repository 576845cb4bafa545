import type {Plugin} from 'esbuild'
import {STAGE_NAMES} from '../../src/session/choice.js'

/** These are timed against C programs, so they get a bundle of their own, half the size of the whole. */
const QUICK_COMMANDS: string[] = [...STAGE_NAMES, 'report/save']

/** Leaves out help and the other commands. `bin/run.js` starts this bundle only for a command that it has. */
export const stagesOnly: Plugin = {
  name: 'stages-only',
  setup(build) {
    build.onResolve({filter: /^\.\/.*\.js$/}, ({path, importer}) => {
      const isCommand = /commands[/\\]index\.ts$/.test(importer)
      const isLeftOut = isCommand ? !QUICK_COMMANDS.includes(path.slice(2, -3)) : path === './built-ins.js'
      return isLeftOut ? {path, external: true} : undefined
    })
  },
}
