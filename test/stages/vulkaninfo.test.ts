import assert from 'node:assert/strict'
import {assertExit, needs, program, runJson, runProgram} from '../support/index.js'
import {WINDOW} from './targets.js'

interface Device {
  [field: string]: unknown
  extensions: {name: string; specVersion: number}[]
  families: {count: number; flags: string[]; present: boolean}[]
  memory: {heaps: {size: number}[]; types: {propertyFlags: string[]}[]}
}

interface Swapchain {
  presentModes: string[]
  formats: {format: string; colorSpace: string}[]
  capabilities: Record<string, number | string | string[] | {width: number; height: number}>
}

/** The lines that are indented under a heading, or that follow an underlined one. */
function section(text: string, heading: string): string {
  const pattern = new RegExp(`^(\\t*)${heading}.*\\n(?:\\t*[-=]+\\n)?((?:\\1\\t.*\\n)+)`, 'm')
  return pattern.exec(text)?.[2] ?? assert.fail(`vulkaninfo printed no ${heading}`)
}

const valuesOf = (text: string, key: string) =>
  [...text.matchAll(new RegExp(`^\\s*${key} += (.*)$`, 'gm'))].map((match) => match[1])
const firstWord = (text: string, key: string) => valuesOf(text, key)[0].split(' ')[0]

/** vulkaninfo leaves out the prefix of each value. */
const namesIn = (text: string) => (text.match(/\b[A-Z]+_\w+/g) ?? []).map((name) => `VK_${name}`)

describe('beside vulkaninfo', () => {
  needs(program('vulkaninfo'), ...WINDOW.needs)

  async function reference() {
    await WINDOW.enter()
    const outcome = await runProgram('vulkaninfo', [])
    assertExit(outcome, 0)
    return outcome.stdout
  }

  it('devices reports the same GPU', async () => {
    const all = await reference()
    const text = all.slice(all.indexOf('VkPhysicalDeviceProperties:'))
    const [{extensions, families, memory, ...device}] = (await runJson<{devices: Device[]}>(['devices'])).devices
    const expected = {
      name: valuesOf(text, 'deviceName')[0],
      type: `VK_${firstWord(text, 'deviceType')}`,
      vendorID: Number(firstWord(text, 'vendorID')),
      deviceID: Number(firstWord(text, 'deviceID')),
      apiVersion: /\d+\.\d+\.\d+/.exec(valuesOf(text, 'apiVersion')[0])?.[0],
      driverVersion: firstWord(text, 'driverVersion'),
      driverInfo: valuesOf(text, 'driverInfo')[0],
      uuid: firstWord(text, 'deviceUUID'),
    }
    assert.deepEqual(device, {...device, ...expected})
    assert.deepEqual(
      extensions.map(({name, specVersion}) => `${name} ${specVersion}`).sort(),
      [...section(text, 'Device Extensions').matchAll(/(VK_\w+) +: extension revision (\d+)/g)]
        .map(([, name, revision]) => `${name} ${revision}`)
        .sort(),
    )
    assert.deepEqual(
      families.map(({count, flags, present}) => [
        String(count),
        flags.map((flag) => flag.replace(/_BIT$/, '')),
        String(present),
      ]),
      valuesOf(text, 'queueCount').map((count, index) => [
        count,
        namesIn(valuesOf(text, 'queueFlags')[index].replaceAll('_BIT', '')),
        valuesOf(text, 'present support')[index],
      ]),
    )
    assert.deepEqual(
      memory.heaps.map(({size}) => size),
      valuesOf(section(text, 'memoryHeaps:'), 'size').map((size) => Number.parseInt(size)),
    )
    assert.deepEqual(
      memory.types.flatMap(({propertyFlags}) => propertyFlags),
      namesIn(section(text, 'memoryTypes:')).filter((name) => name.startsWith('VK_MEMORY_PROPERTY')),
    )
  })

  it('swapchain reports the same surface', async () => {
    const text = section(await reference(), 'GPU id : 0')
    const size = `${firstWord(text, 'width')}x${firstWord(text, 'height')}`
    const {presentModes, formats, capabilities} = await runJson<Swapchain>(['swapchain', '--size', size])
    assert.deepEqual(presentModes, namesIn(section(text, 'Present Modes')))
    assert.deepEqual(
      formats.flatMap(({format, colorSpace}) => [format, colorSpace]),
      namesIn(section(text, 'Formats')),
    )
    assert.equal(Object.keys(capabilities).length, 10)
    for (const [key, value] of Object.entries(capabilities)) {
      if (Array.isArray(value)) assert.deepEqual(value, namesIn(section(text, key)), key)
      else if (typeof value === 'object')
        assert.deepEqual([value.width, value.height], section(text, key).match(/\d+/g)?.map(Number), key)
      else assert.equal(String(value).replace(/^VK_/, ''), firstWord(text, key), key)
    }
  })
})
