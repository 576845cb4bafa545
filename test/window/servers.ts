import assert from 'node:assert/strict'
import {once} from 'node:events'
import {createServer, type AddressInfo, type Socket} from 'node:net'
import {setVariables, type Variables} from '../../src/vulkan/environment.js'
import {afterTest, eventually, listWindows, spawnProgram} from '../support/index.js'

export function useVariables(variables: Variables) {
  afterTest(setVariables(variables))
}

/** X gives the next window the same id, so openbox must have let go of the last one first. */
export function untilNoWindow() {
  return eventually(async () => assert.deepEqual(await listWindows(), []))
}

/** An X server of this test's own, with no window manager, to stop or to end. */
export async function privateXServer(...args: string[]) {
  const {child, output, printed, exited} = spawnProgram('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', ...args])
  const end = async () => {
    child.kill('SIGCONT')
    child.kill()
    await exited
  }
  afterTest(end)
  await printed(/^\d+$/m)
  return {DISPLAY: `:${output.stdout.trim()}`, freeze: () => child.kill('SIGSTOP'), end}
}

/** A TCP server on this machine, and the value of `DISPLAY` that leads to it. */
export async function tcpDisplay(serve: (client: Socket) => void) {
  const server = createServer((client) => {
    afterTest(() => client.destroy())
    serve(client.on('error', () => client.destroy()))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  afterTest(() => server.close())
  const number = (server.address() as AddressInfo).port - 6000
  return {DISPLAY: `127.0.0.1:${number}`, number, server}
}

/** The display of a server that has just gone. */
export async function goneDisplay() {
  const {DISPLAY, server} = await tcpDisplay(() => undefined)
  await once(server.close(), 'close')
  return DISPLAY
}
