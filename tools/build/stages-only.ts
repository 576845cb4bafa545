import type {Plugin} from 'esbuild'
import {QUICK_COMMANDS} from '../../src/cli/quick-commands.js'

/** oclif needs these only for help, plugins and its own spinners. */
const UNUSED_PACKAGES = /^(cli-spinners|ejs|lilconfig|minimatch|tinyglobby|wsl-utils)$/

/** Leaves out help and the other commands. `src/cli/launch.ts` starts this bundle only for a command that it has. */
export const stagesOnly: Plugin = {
  name: 'stages-only',
  setup(build) {
    build.onResolve({filter: UNUSED_PACKAGES}, ({path}) => ({path, external: true}))
    build.onResolve({filter: /^\.\/.*\.js$/}, ({path, importer}) => {
      const isCommand = /commands[/\\]index\.ts$/.test(importer)
      const id = path.slice('./'.length, -'.js'.length).replace('/', ' ')
      const isLeftOut = isCommand ? !QUICK_COMMANDS.includes(id) : path === './built-ins.js'
      return isLeftOut ? {path, external: true} : undefined
    })
  },
}
