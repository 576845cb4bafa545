import {STAGE_NAMES} from '../session/choice.js'
import {heading, nextStep, paragraph, section, sections, style, table, type Block} from '../ui/index.js'
import {readManifest} from './manifest.js'

/** The stages in their order, where oclif would sort them by name. */
export function overview(): Block {
  const {version, description, commands} = readManifest()
  const width = Math.max(...commands.map(({name}) => name.length))
  const list = (areStages: boolean): Block => {
    const listed = commands.filter(({name}) => STAGE_NAMES.some((stage) => stage === name) === areStages)
    return table(
      listed.map(({name, summary}) => [style.code(name.padEnd(width)), summary]),
      {indent: 4},
    )
  }
  return sections(
    [heading(`vkcli ${version}`), paragraph(`${description}.`, 0)],
    'Usage: vkcli [COMMAND] [FLAGS]     With no command, it starts the tour.',
    section('The ten stages. Each performs those before it.', list(true)),
    section('Other commands', list(false)),
    nextStep('vkcli', ['or', 'vkcli COMMAND --help']),
  )
}
