// `bin/run.js` runs this before it loads anything else, so it is a bundle of its own and must stay small.
import {packagePath} from '../paths.js'
import {leave} from '../vulkan/leave.js'
import {asksForHelp} from './argv.js'
import {loadBundle} from './code-cache.js'
import {giveDriversAHeadStart} from './head-start.js'
import type * as Main from './main.js'
import {QUICK_COMMANDS} from './quick-commands.js'

export async function launch(argv: string[]): Promise<void> {
  const words = argv.slice(0, argv[0] === 'report' ? 2 : 1).filter((word) => /^[a-z]+$/.test(word))
  const isHelp = asksForHelp(argv)
  const isQuick = !isHelp && QUICK_COMMANDS.includes(words.join(' '))
  const headStart = isQuick ? giveDriversAHeadStart(argv) : Promise.resolve()

  const use = ['vkcli', ...words, ...(isHelp ? ['help'] : [])].join('-')
  const bundle = loadBundle(packagePath('dist', isQuick ? 'stages.cjs' : 'main.cjs'), use)
  await (bundle.exports as typeof Main).runProcess(argv, headStart, bundle.keep)
  // Help is over before V8 begins to compile anything, and so is spared the loading of koffi.
  if (!isHelp) await leave()
}
