import assert from 'node:assert/strict'
import {registry} from '../../src/vulkan/index.js'

describe('the registry', () => {
  it('finds every name of every table, and nothing between them', () => {
    for (const table of Object.values(registry)) {
      for (const name of table.names()) assert.equal(table.entry(name)?.name, name)
      for (const name of ['', '!', '~', 'VkExtent', 'vkCmdDraw!', 'é']) assert.equal(table.entry(name), undefined)
    }
  })

  it('follows an alias to its definition', () => {
    assert.equal(registry.structs.get('VkPhysicalDeviceFeatures2KHR').name, 'VkPhysicalDeviceFeatures2')
  })

  it('leaves out what only Vulkan SC has', () => {
    assert.equal(registry.commands.entry('vkGetFaultData'), undefined)
  })

  it('names the core version of a command, not the part of it that the registry files it under', () => {
    assert.deepEqual(registry.commands.get('vkCmdDraw').providedBy, ['VK_VERSION_1_0'])
  })

  it('keeps a flag above 2^53 exact', () => {
    const large = registry.values.all().filter(({value}) => Number(value) > 2 ** 53)
    assert.ok(large.length > 5)
    assert.deepEqual(
      large.filter(({value}) => typeof value !== 'string'),
      [],
    )
  })
})
