import {once} from '../lazy.js'
import {loadLibrary} from '../vulkan/native.js'
import {bindFunctions} from './bind.js'

type Libc = Record<'socket' | 'connect' | 'send' | 'poll' | 'close', (...args: (number | Buffer)[]) => number>

const AF_UNIX = 1
const NON_BLOCKING_STREAM = 0x1 | 0x800 | 0x80000
const MSG_NOSIGNAL = 0x4000
const POLLIN = 1
const LONGEST_PATH = 107
const PATIENCE_MS = 50

const libc = once(() => {
  const loaded = process.platform === 'linux' ? loadLibrary(['libc.so.6']) : undefined
  const prototypes = {
    socket: 'int socket(int domain, int type, int protocol)',
    connect: 'int connect(int socket, const void *address, uint32_t size)',
    send: 'int64_t send(int socket, const void *bytes, size_t size, int flags)',
    poll: 'int poll(void *descriptors, uint64_t count, int milliseconds)',
    close: 'int close(int descriptor)',
  }
  return loaded && bindFunctions<Libc>(loaded.library, prototypes)
})

/**
 * Greets a local server through libc, which spares a healthy machine the loading of Node's networking. Returns what
 * hangs up if the server answers at once. Nothing follows from no answer.
 */
export function knockQuickly(path: string, greeting: Buffer): (() => void) | undefined {
  const c = libc()
  const address = Buffer.concat([Buffer.from(Uint16Array.of(AF_UNIX).buffer), Buffer.from(path)])
  const socket = c && address.length <= LONGEST_PATH ? c.socket(AF_UNIX, NON_BLOCKING_STREAM, 0) : -1
  if (!c || socket < 0) return undefined
  // A struct pollfd: the descriptor, the events that we wait for, and those that came.
  const wait = Buffer.from(Int32Array.of(socket, POLLIN).buffer)
  const hasAnswered =
    c.connect(socket, address, address.length) === 0 &&
    c.send(socket, greeting, greeting.length, MSG_NOSIGNAL) === greeting.length &&
    c.poll(wait, 1, PATIENCE_MS) === 1 &&
    wait.readInt16LE(6) === POLLIN
  if (hasAnswered) return () => c.close(socket)
  c.close(socket)
  return undefined
}
