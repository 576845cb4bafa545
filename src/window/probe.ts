import {existsSync, readFileSync} from 'node:fs'
import {connect, type NetConnectOpts, type Socket} from 'node:net'
import {greeting, parseDisplay} from './x11/greeting.js'

export interface DeadDisplay {
  variable: string
  value: string
  /** Such as `DISPLAY is ":99", but no X server answers there`. */
  problem: string
}

const PATIENCE_MS = 2000
/** An X server that is resetting hangs up on whoever has just connected. */
const ATTEMPTS = 3
const SOCKET_TABLE = '/proc/net/unix'

type Outcome = 'answered' | 'absent' | 'hung-up' | 'silent'

// A bare X server resets when its last client leaves, and drops the next one. Staying connected prevents that.
let held: Socket | undefined

function knock(address: NetConnectOpts, greet: (socket: Socket) => Buffer): Promise<Outcome> {
  return new Promise((resolve) => {
    let failure: Outcome = 'absent'
    const socket = connect(address, () => {
      failure = 'hung-up'
      socket.write(greet(socket))
    })
    socket.setTimeout(PATIENCE_MS, () => {
      failure = 'silent'
      socket.destroy()
    })
    socket.on('error', () => socket.destroy())
    socket.on('close', () => resolve(failure))
    socket.once('data', () => {
      held?.destroy()
      held = socket.setTimeout(0).unref()
      resolve('answered')
    })
  })
}

/** Node 20 cannot reach Linux's abstract sockets, and inside a container a server may have no other. */
function isAbstractListener(address: NetConnectOpts): boolean {
  if (!('path' in address) || !address.path.startsWith('\0') || !existsSync(SOCKET_TABLE)) return false
  return readFileSync(SOCKET_TABLE, 'utf8').includes(` @${address.path.slice(1)}\n`)
}

async function answers(addresses: NetConnectOpts[], greet: (socket: Socket) => Buffer): Promise<boolean> {
  for (const address of addresses) {
    let outcome: Outcome = 'hung-up'
    for (let attempt = 0; attempt < ATTEMPTS && outcome === 'hung-up'; attempt++) outcome = await knock(address, greet)
    if (outcome !== 'absent') return outcome === 'answered'
  }
  return addresses.some(isAbstractListener)
}

/** Asks with a time limit, which libxcb has not: it waits for ever on a server that is stopped, and so do drivers. */
export async function probeDisplay(): Promise<DeadDisplay | undefined> {
  const value = process.env.DISPLAY
  if (!value || process.platform === 'win32' || process.platform === 'darwin') return undefined
  const display = parseDisplay(value)
  if (display && (await answers(display.addresses, (socket) => greeting(display.number, socket.remoteAddress)))) {
    return undefined
  }
  return {variable: 'DISPLAY', value, problem: `DISPLAY is ${JSON.stringify(value)}, but no X server answers there`}
}
