import assert from 'node:assert/strict'
import {readFileSync} from 'node:fs'
import {runBaseline, withSwapchain, type BaselineOptions} from '../../src/mistakes/baseline.js'
import {MISTAKES} from '../../src/mistakes/catalogue/index.js'
import {commit, type Committed} from '../../src/mistakes/commit.js'
import {packagePath} from '../../src/paths.js'
import {STAGE_NAMES} from '../../src/session/choice.js'
import {Wishes} from '../../src/session/wishes.js'
import {BUNDLED_MANIFEST, onlyDriver} from '../../src/vulkan/bundled-driver.js'
import {setVariables, type Variables} from '../../src/vulkan/environment.js'
import {afterTest, assertTriangle, bareMachineEnv, bundledDriver, display, displayEnv} from '../support/index.js'
import {lavapipe, lavapipeEnv, listWindows, needs, systemLoader, validationLayer} from '../support/index.js'

/** The rule of the specification that each one breaks, or else what becomes of it. */
const EXPECTED: Record<string, RegExp | string> = {
  'leaked-messenger': /vkDestroyInstance-instance-00629/,
  'wrong-stype': /VkApplicationInfo-sType-sType/,
  'misplaced-extension': 'error',
  'old-api-version': /API-Version-Violation/,
  'leaked-surface': /vkDestroyInstance-instance-00629/,
  'missing-extension': 'error',
  'feature-not-enabled': /polygonMode-01(413|507)/,
  'repeated-queue-family': /VkDeviceCreateInfo-queueFamilyIndex-02802/,
  'image-count': /VkSwapchainCreateInfoKHR-(minImageCount|presentMode)/,
  'unorm-for-srgb': 'wrong-picture',
  'leaked-image-view': /vkDestroyDevice-device/,
  'wrong-final-layout': /VkPresentInfoKHR-pImageIndices/,
  'missing-dependency': /SYNC-HAZARD-WRITE-AFTER-READ/,
  'format-mismatch': /VkFramebufferCreateInfo-pAttachments-00880/,
  'wrong-winding': 'wrong-picture',
  'no-color-write-mask': 'wrong-picture',
  'zero-line-width': /pDynamicStates-00749/,
  'dynamic-state-unset': /vkCmdDraw-.*-(02701|07831)/,
  'no-pipeline-bound': /vkCmdDraw-None-(02700|08606)/,
  'zero-instances': 'wrong-picture',
  'reset-in-use': /vkResetCommandBuffer-commandBuffer-00045/,
  'unsignalled-fence': 'hang',
  'fence-not-reset': /vkQueueSubmit-fence-00063/,
  'semaphore-not-awaited': /vkAcquireNextImageKHR-semaphore|SYNC-HAZARD/,
  'destroy-in-use': /vkFreeMemory-memory-00677|vkDestroyFence-fence-01120/,
}

/** Every mistake against one run of the right program. Some hang by chance, and the time limit is for those. */
async function commitAll(env: Variables, mistakes = MISTAKES) {
  afterTest(setVariables(env))
  const options: BaselineOptions = {wishes: new Wishes(() => undefined), validate: 'if-installed', timeout: 10}
  const plain = await runBaseline(options)
  const presenting = await withSwapchain(plain, options)
  for (const {messages, drawn} of [plain, presenting]) {
    assert.deepEqual(messages, [])
    assertTriangle(drawn.picture)
  }
  const results = new Map<string, Committed>()
  for (const mistake of mistakes) {
    results.set(mistake.name, await commit(mistake, mistake.needsSwapchain ? presenting : plain, options))
  }
  return results
}

function assertAllNoticed(results: Map<string, Committed>) {
  for (const [name, {outcome, messages, call}] of results) {
    const expected = EXPECTED[name]
    assert.equal(outcome, typeof expected === 'string' ? expected : 'validation', name)
    if (typeof expected !== 'string') assert.match(messages.map(({id}) => id).join(), expected, name)
    assert.ok(call, `${name} has no call to show`)
    assert.notDeepEqual(call.wrong?.args, call.right.args, name)
  }
}

describe('the classic mistakes', function () {
  this.timeout(400_000)

  it('cover every stage in order, and each is in the manual', () => {
    assert.deepEqual([...new Set(MISTAKES.map(({stage}) => stage))], STAGE_NAMES)
    const manual = readFileSync(packagePath('docs/mistakes.md'), 'utf8')
    for (const {name, stage} of MISTAKES) assert.ok(manual.includes(`| ${stage} | \`${name}\` |`), name)
  })

  it('are all noticed with the layer and no display', async () => {
    needs(lavapipe, validationLayer, bundledDriver)
    const results = await commitAll(lavapipeEnv())
    assertAllNoticed(results)
    const unorm = results.get('unorm-for-srgb')?.wrong.drawn ?? assert.fail()
    assertTriangle(unorm.picture, {encoding: 'linear'})
  })

  it('are all noticed with the layer on a display, with no window shown', async () => {
    needs(lavapipe, validationLayer, display)
    const env = {...lavapipeEnv(), ...(await displayEnv())}
    const shown: string[] = []
    const watch = setInterval(() => void listWindows().then((windows) => shown.push(...windows)), 250)
    const results = await commitAll(env).finally(() => clearInterval(watch))
    assertAllNoticed(results)
    assert.ok([...results.values()].every(({right}) => right.setting.source === 'system'))
    assert.deepEqual(shown, [])
  })

  it('are not hidden by the wait for each frame that is copied into a window', async () => {
    needs(systemLoader, validationLayer, bundledDriver, display)
    const racing = MISTAKES.filter(({name}) => name.endsWith('-in-use'))
    assertAllNoticed(await commitAll({...onlyDriver(BUNDLED_MANIFEST), ...(await displayEnv())}, racing))
  })

  it('are all committed on a machine with nothing but Node, where no layer is claimed', async () => {
    needs(bundledDriver)
    const results = await commitAll(bareMachineEnv())
    for (const [name, {outcome, messages, call, right}] of results) {
      assert.deepEqual([right.setting.source, right.setting.isValidating, messages], ['bundled', false, []])
      assert.ok(call, `${name} has no call to show`)
      if (typeof EXPECTED[name] === 'string') assert.equal(outcome, EXPECTED[name], name)
    }
    assert.equal(results.get('leaked-messenger')?.outcome, 'unnoticed')
    assert.equal(results.get('image-count')?.outcome, 'hang')
  })
})
