import assert from 'node:assert/strict'
import {readdirSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {runInNewContext} from 'node:vm'
import {deferRequires} from '../../tools/build/lazy-requires.js'
import {compiler, driver, faulty, stage} from '../startup/staging.js'
import {anyDriver, assertExit, bundledDriver, CLI, lavapipe, lavapipeEnv, needs, program} from '../support/index.js'
import {runCli, runProgram, spawnCli, tempFolder} from '../support/index.js'

// It stalls only once the output has begun, however late that is.
const SLOW_READER = '(dd bs=1 count=1 2>/dev/null; sleep 1; cat)'

function bundleOf(hash: string, answer: string) {
  return `// ${hash.repeat(64)}\n(function (module) { module.exports.answer = () => '${answer}' })`
}

async function answerOf(folder: string) {
  const script =
    `const {loadBundle} = await import(${JSON.stringify(import.meta.resolve('../../src/cli/code-cache.js'))});` +
    'const bundle = loadBundle(process.argv[1], "use"); console.log(bundle.exports.answer()); bundle.keep()'
  const node = ['--import', import.meta.resolve('tsx'), '--input-type=module', '-e', script]
  const outcome = await runProgram(process.execPath, [...node, join(folder, 'main.cjs')])
  assertExit(outcome, 0)
  return outcome.stdout.trim()
}

describe('the code cache', () => {
  it('never runs the code of an older bundle of the same length', async () => {
    const folder = tempFolder({'main.cjs': bundleOf('a', 'old')})
    assert.equal(await answerOf(folder), 'old')
    assert.equal(readdirSync(join(folder, 'cache')).length, 1)
    writeFileSync(join(folder, 'main.cjs'), bundleOf('b', 'new'))
    assert.equal(await answerOf(folder), 'new')
  })

  it('runs when the cache is of another Node, or cannot be written', async () => {
    const foreign = {[`cache/${'a'.repeat(16)}-use.bin`]: 'x'.repeat(100)}
    assert.equal(await answerOf(tempFolder({'main.cjs': bundleOf('a', 'yes'), ...foreign})), 'yes')
    assert.equal(await answerOf(tempFolder({'main.cjs': bundleOf('a', 'yes'), cache: 'a file in the way'})), 'yes')
  })
})

describe('deferred imports', () => {
  it('load a module at its first use and once, unless it is passed around whole', () => {
    const source = [
      'const late_1 = require("late");',
      'const whole = require("whole");',
      'exports.whole = whole;',
      'exports.make = () => new late_1.Thing();',
    ].join('\n')
    const loaded: string[] = []
    const exports = {} as {make: () => unknown}
    const require = (name: string) => loaded.push(name) && {Thing: Date}
    runInNewContext(deferRequires(source), {exports, require})
    assert.deepEqual(loaded, ['whole'])
    assert.ok(exports.make() instanceof Date && exports.make() instanceof Date)
    assert.deepEqual(loaded, ['whole', 'late'])
  })
})

describe('a quick start and a quick end', () => {
  it('delivers all of a long output to a reader that stalls', async () => {
    needs(anyDriver, program('sh'))
    const script = `"$0" "$1" devices --all --json | ${SLOW_READER}`
    const {stdout} = await runProgram('sh', ['-c', script, process.execPath, CLI])
    assert.ok(stdout.length > 2 ** 17, 'it must be more than a pipe holds')
    assert.doesNotThrow(() => JSON.parse(stdout) as unknown)
  })

  it('leaves a pipe blocking for the next program that writes to it', async () => {
    needs(anyDriver, program('sh'))
    const script = '("$0" "$1" instance; grep flags /proc/self/fdinfo/1) | tail -n 1'
    const {stdout} = await runProgram('sh', ['-c', script, process.execPath, CLI])
    // O_WRONLY and no more, in octal.
    assert.match(stdout, /^flags:\s+01\n$/)
  })

  it('refuses a mistyped flag while a driver hangs as it loads', async () => {
    needs(lavapipe, compiler)
    const {env} = stage({'icd.d/bad.json': driver(faulty('HANG_ON_LOAD'))})
    assertExit(await runCli(['draw', '--bogus'], {env}), 2)
  })

  it('can be ended by a signal while a driver hangs', async () => {
    needs(lavapipe, compiler)
    const {env} = stage({'icd.d/bad.json': driver(faulty('HANG'))})
    const {child, printed, exited} = spawnCli(['devices', '--trace'], {env})
    await printed(/vkEnumerateInstanceExtensionProperties/)
    child.kill('SIGINT')
    assert.equal((await exited).signal, 'SIGINT')
  })

  it("loads none of the system's drivers when a flag or the session asks for the bundled one", async () => {
    needs(bundledDriver, lavapipe)
    const loadsLavapipe = async (...args: string[]) => {
      const outcome = await runCli(args, {env: {...lavapipeEnv(), LD_DEBUG: 'files'}})
      return outcome.stderr.includes('libvulkan_lvp')
    }
    assert.equal(await loadsLavapipe('devices'), true)
    assert.equal(await loadsLavapipe('instance', '--driver', 'bundled'), false)
    assert.equal(await loadsLavapipe('devices'), false)
  })
})

describe('output to a pipe that another program made non-blocking', () => {
  it('arrives whole', async () => {
    needs(anyDriver, program('sh'))
    // Killed, since Node would put the pipe back as it found it.
    const meddler = 'process.stdout._handle.setBlocking(false); process.kill(process.pid, "SIGKILL")'
    const script = `("$0" -e '${meddler}'; "$0" "$1" devices --all --json) | ${SLOW_READER}`
    const {stdout} = await runProgram('sh', ['-c', script, process.execPath, CLI])
    assert.doesNotThrow(() => JSON.parse(stdout) as unknown)
  })
})
