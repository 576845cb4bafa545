import {at} from '../at.js'
import type {Session} from '../session/session.js'
import type {Stage} from '../session/stage.js'
import {drawFrames, STAGES, surfaceStage} from '../stages/index.js'
import {colourLevel, paragraph, picture, print, rows, type Block} from '../ui/index.js'
import {asidesOf} from './asides.js'
import {askMove, type Move} from './menu.js'
import {applyChange, goBack, performOrRelent} from './navigate.js'
import {lessonOf, sameAs} from './screens.js'
import {summaryOf} from './summaries.js'
import {whileDrawing} from './while-drawing.js'

const IN_THE_WINDOW = 'The frame loop is running in the window. Resize it, or close it to finish.'

// The heading, the lesson and the menu of the last step.
const ROWS_BESIDE_PICTURE = 14
const TALLEST_PICTURE = 18

function isDrawingInWindow(session: Session, {name}: Stage): boolean {
  return name === 'draw' && session.get(surfaceStage).plan.target === 'window'
}

async function resultOf(session: Session, stage: Stage): Promise<Block> {
  if (stage.name !== 'draw') return summaryOf(session, stage.name)
  if (isDrawingInWindow(session, stage)) return paragraph(IN_THE_WINDOW)
  const {picture: pixels} = await drawFrames(session)
  const height = Math.min(TALLEST_PICTURE, rows() - ROWS_BESIDE_PICTURE - (colourLevel() > 0 ? 0 : 2))
  return pixels && picture(pixels, {rows: Math.max(6, height)})
}

async function nextMove(session: Session, stage: Stage): Promise<Move> {
  const ask = (signal?: AbortSignal): Promise<Move> => askMove(session, stage, asidesOf(session, stage), signal)
  if (!isDrawingInWindow(session, stage)) return ask(session.signal)
  return (await whileDrawing(session, ask)).answer ?? {kind: 'forward'}
}

/** Goes from stage to stage as a person says, and returns with all ten alive. */
export async function walk(session: Session, sessionFile?: string): Promise<void> {
  let news: Block
  let isJustChanged = false
  for (let place = 0; place < STAGES.length;) {
    const stage = at(STAGES, place)
    await performOrRelent(session, stage)
    if (!isJustChanged) print(lessonOf(session, stage))
    print('', await resultOf(session, stage), sameAs(session, stage, sessionFile), news || '')

    const move = await nextMove(session, stage)
    isJustChanged = move.kind === 'change'
    news = undefined
    if (move.kind === 'change') news = await applyChange(session, stage, move)
    if (move.kind === 'back') news = goBack(session, stage)
    if (move.kind === 'back') place--
    if (move.kind === 'forward') place++
  }
}
